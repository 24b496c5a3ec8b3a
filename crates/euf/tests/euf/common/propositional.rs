//! A naive propositional solver.

use quilt_term::{Model, Term, TermStore, Value};
use quilt_theory::{Context, Lit};

/// A model of propositional `formulas`. Free choices follow `random`, so that models vary.
pub(crate) fn solve(
    terms: &TermStore,
    formulas: &[Term],
    random: &mut fastrand::Rng,
) -> Option<Model> {
    let mut cx = Context::new(terms.clone());
    formulas.iter().for_each(|&formula| cx.add_formula(Lit::TRUE, formula));
    assert!(cx.next_atom().is_none(), "the formulas are not propositional");
    let (mut clauses, mut clause) = (vec![vec![Lit::TRUE]], Vec::new());
    while cx.next_clause(&mut clause).is_some() {
        clauses.push(clause.clone());
    }
    let mut model = Model::new();
    for lit in satisfy(&clauses, &mut vec![None; cx.var_count()], random)? {
        if let Some(constant) = cx.formula(lit.var()).filter(|&term| cx.terms.is_constant(term)) {
            model.assign(terms, constant, Value::Bool(lit.is_positive()));
        }
    }
    Some(model)
}

/// Splits on a literal of the clause that has the fewest left.
fn satisfy(
    clauses: &[Vec<Lit>],
    values: &mut [Option<Lit>],
    random: &mut fastrand::Rng,
) -> Option<Vec<Lit>> {
    let is_free = |lit: &&Lit| values[lit.var().index()].is_none();
    let holds = |&lit: &Lit| values[lit.var().index()] == Some(lit);
    let open = clauses.iter().filter(|clause| !clause.iter().any(holds));
    let Some(tightest) = open.min_by_key(|clause| clause.iter().filter(is_free).count()) else {
        return Some(values.iter().flatten().copied().collect());
    };
    let lit = tightest.iter().find(is_free)?.signed(random.bool());
    let found = [lit, !lit].into_iter().find_map(|lit| {
        values[lit.var().index()] = Some(lit);
        satisfy(clauses, values, random)
    });
    values[lit.var().index()] = None;
    found
}
