//! Formulas with their nonlinear operators left uninterpreted. Every model of a formula is one of its
//! abstraction.

use std::collections::{BTreeMap, BTreeSet};

use quilt_term::{Elementary, Function, Op, Rational, Sort, Term, TermStore};

/// The image of each subterm of `formulas`.
pub(super) fn images(terms: &mut TermStore, formulas: &[Term]) -> BTreeMap<Term, Term> {
    let (mut images, mut numbers) = (BTreeMap::new(), BTreeSet::new());
    let mut functions: Vec<(Op, Function)> = Vec::new();
    for term in terms.subterms(formulas) {
        let (op, sort, args) = (terms.op(term), terms.sort(term), terms.args(term));
        let open = |args: &[Term]| args.iter().filter(|&arg| !numbers.contains(arg)).count();
        let is_nonlinear = match op {
            Op::Power | Op::Elementary(_) => true,
            Op::Mul => open(args) > 1,
            Op::Div | Op::IntDiv | Op::Mod => open(&args[1..]) > 0,
            _ => false,
        };
        if matches!(op, Op::Number(_) | Op::Add | Op::Sub | Op::Mul | Op::Div) && open(args) == 0 {
            numbers.insert(term);
        }
        let args: Vec<_> = args.iter().map(|arg| images[arg]).collect();
        let image = match terms.quantifier(term) {
            Some(_) if terms.is_transcendental(term) => terms.fresh_constant("quantifier", sort),
            Some(_) => term,
            None if is_nonlinear => {
                let domain: Vec<Sort> = args.iter().map(|&arg| terms.sort(arg)).collect();
                let fits = |&&(other, function): &&(Op, Function)| {
                    other == op && terms.domain(function) == domain && terms.range(function) == sort
                };
                let function = functions.iter().find(fits).map(|it| it.1).unwrap_or_else(|| {
                    let function = terms.declare_function(op.name().unwrap_or("f"), &domain, sort);
                    functions.push((op, function));
                    function
                });
                terms.build(Op::Apply(function), &args)
            }
            None if args == terms.args(term) => term,
            None => terms.build(op, &args),
        };
        images.insert(term, image);
    }
    images
}

/// A linear fact about the `image` of `term` that holds whatever its arguments are.
pub(super) fn fact(terms: &mut TermStore, term: Term, image: Term) -> Option<Term> {
    let is_even = |exponent| {
        terms.number(exponent).and_then(Rational::to_i64).is_some_and(|n| n >= 0 && n % 2 == 0)
    };
    let (op, lower, upper) = match (terms.op(term), terms.args(term)) {
        (Op::Elementary(Elementary::Exp), _) => (Op::Lt, 0, None),
        (Op::Elementary(Elementary::Sin | Elementary::Cos), _) => (Op::Le, -10_000, Some(10_000)),
        (Op::Elementary(Elementary::Arctan), _) => (Op::Lt, -15_708, Some(15_708)),
        (Op::Elementary(Elementary::Pi), _) => (Op::Lt, 31_415, Some(31_416)),
        (Op::Mul, [left, right]) if left == right => (Op::Le, 0, None),
        (Op::Power, &[_, exponent]) if is_even(exponent) => (Op::Le, 0, None),
        _ => return None,
    };
    let mut bound = |value: i64| terms.real(Rational::new(value, 10_000));
    let chain: Vec<_> = [bound(lower), image].into_iter().chain(upper.map(bound)).collect();
    Some(terms.build(op, &chain))
}
