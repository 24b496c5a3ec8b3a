"""Solves a few problems through pySMT's generic wrapper.

The arguments are the solver's command line. Each model is read back, and then
checked by pySMT's own evaluator.
"""

import sys
from collections.abc import Iterator

from pysmt import logics
from pysmt import shortcuts as smt
from pysmt.fnode import FNode
from pysmt.solvers.solver import Solver
from pysmt.typing import BV8, INT, REAL, ArrayType, FunctionType

Problem = tuple[str, logics.Logic, FNode, FNode]


def problems() -> Iterator[Problem]:
    """Gives a name, a logic, a satisfiable formula and one that contradicts it."""
    m, n = smt.Symbol("m", INT), smt.Symbol("an n", INT)
    coins = smt.And(smt.Equals(7 * m + 11 * n, smt.Int(-3)), m > 0)
    yield "integers", logics.QF_LIA, coins, n >= 0

    x, y = smt.Symbol("x", REAL), smt.Symbol("y", REAL)
    yield "reals", logics.QF_LRA, smt.And(smt.Equals(3 * x, y - 1), y < 0), x >= 0

    word = smt.Symbol("word", BV8)
    square = smt.Equals(smt.BVMul(word, word), smt.BV(49, 8))
    is_even = smt.Equals(smt.BVExtract(word, 0, 0), smt.BV(0, 1))
    yield "bit-vectors", logics.QF_BV, square, is_even

    table = smt.Symbol("table", ArrayType(INT, INT))
    rises = smt.Select(table, m) < smt.Select(table, n)
    yield "arrays", logics.QF_AUFLIA, rises, smt.Equals(m, n)

    f = smt.Symbol("f", FunctionType(INT, [INT]))
    yield "functions", logics.QF_UFLIA, m <= n, smt.And(n <= m, f(m) < f(n))


def verdict(solver: Solver, formula: FNode | None = None) -> str:
    """Checks the assertions, and the model against `formula`."""
    if not solver.solve():
        return "unsat"
    holds = formula is None or solver.get_model().get_value(formula).is_true()
    return "sat" if holds else "sat with a wrong model"


def main() -> None:
    """Prints a line for each problem."""
    factory = smt.get_env().factory
    factory.add_generic_solver("subject", sys.argv[1:], list(logics.PYSMT_LOGICS))
    for name, logic, formula, contradiction in problems():
        with smt.Solver("subject", logic=logic, random_seed=7) as solver:
            solver.add_assertion(formula)
            solver.push()
            solver.add_assertion(contradiction)
            verdicts = [verdict(solver)]
            solver.pop()
            verdicts.append(verdict(solver))
            solver.reset_assertions()
            solver.add_assertion(formula)
            verdicts.append(verdict(solver, formula))
        print(f"{name}: {', '.join(verdicts)}")


if __name__ == "__main__":
    smt.get_env().enable_infix_notation = True
    main()
