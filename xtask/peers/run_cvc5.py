"""Runs an SMT-LIB file on cvc5's Python module, which ships no binary."""

import sys

import cvc5  # type: ignore[import-not-found, import-untyped, unused-ignore]


def main(argument: str) -> None:
    if argument == "--version":
        print("cvc5", cvc5.__version__)
        return
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "true" if "--incremental" in sys.argv else "false")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, argument)
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, parser.getSymbolManager()), end="", flush=True)


main(sys.argv[-1])
