//! An under-approximation, after Borralleras and others: some variables take only a few values or a
//! few binary digits, so that every product is a choice among linear terms.

use quilt_num::{Integer, Rational};
use quilt_term::{LinearSum, Op, Sort, Term, TermMap, TermStore};
use quilt_theory::{Context, Var};

use super::NAME;
use super::atoms::Comparison;
use super::event::Event;
use super::products::{is_monomial, linearizing_set, monomial};

/// What a variable may be, from the narrowest on.
const DOMAINS: [Domain; 9] = [
    Domain::Halves(&[0, 2]),
    Domain::Halves(&[0, 2, -2]),
    Domain::Halves(&[0, 2, -2, 4, 1]),
    Domain::Halves(&[0, 2, -2, 4, 1, -4, -1, 6, 8]),
    Domain::Digits { whole: 5, fraction: 1 },
    Domain::Digits { whole: 8, fraction: 3 },
    Domain::Digits { whole: 12, fraction: 6 },
    Domain::Digits { whole: 20, fraction: 10 },
    Domain::Digits { whole: 34, fraction: 16 },
];

#[derive(Clone, Copy)]
enum Domain {
    /// The halves of these numbers. An integer takes those that are whole.
    Halves(&'static [i64]),
    /// Two's complement, with this many digits on each side of the point.
    Digits { whole: u32, fraction: u32 },
}

/// Restrictions under which the products of a problem are linear, each as wide as unsat cores ask.
/// A model under them is a model. Their failure proves nothing.
#[derive(Debug)]
pub struct Narrowing {
    /// By restricted variable, its place among the domains. Past the last, it is not restricted.
    widths: TermMap<usize>,
    /// By restricted variable, the monomials that it makes simpler, each with its other factor.
    multiples: TermMap<Vec<[Term; 2]>>,
}

impl Narrowing {
    /// The narrowest restrictions for the atoms of `cx`. Where either of two variables would do, it
    /// restricts the one in more products if `prefers_frequent`, else the other.
    pub fn new(cx: &mut Context, prefers_frequent: bool) -> Narrowing {
        let (mut seen, mut counts) = (TermMap::default(), TermMap::<i64>::default());
        let atoms = (0..cx.var_count()).filter_map(|at| cx.formula(Var::from_index(at)));
        for Comparison { sum, .. } in atoms.filter_map(|atom| Comparison::of(&cx.terms, atom)) {
            let leaves = sum.monomials().iter().map(|each| each.0);
            let is_product = |&it: &Term| cx.terms.op(it) == Op::Mul && is_monomial(&cx.terms, it);
            leaves.filter(is_product).for_each(|product| seen.insert(product, ()));
        }
        let (terms, mut pending) = (&mut cx.terms, seen.keys().to_vec());
        for &variable in pending.iter().flat_map(|&product| terms.args(product)) {
            counts.insert(variable, counts.get(variable).unwrap_or(&0) + 1);
        }
        let rank = |it: Term| if prefers_frequent { counts[it] } else { -counts[it] };
        let chosen = linearizing_set(terms, &pending, rank);
        let (mut widths, mut multiples) = (TermMap::default(), TermMap::default());
        for &variable in chosen.keys() {
            widths.insert(variable, 0);
            multiples.insert(variable, Vec::new());
        }
        while let Some(product) = pending.pop() {
            let mut variables = terms.args(product).to_vec();
            let at = variables.iter().position(|&it| chosen.contains(it)).expect("one is chosen");
            let (variable, rest) = (variables.remove(at), monomial(terms, &variables));
            multiples.get_mut(variable).expect("it is chosen").push([product, rest]);
            if variables.len() > 1 && !seen.contains(rest) {
                seen.insert(rest, ());
                pending.push(rest);
            }
        }
        Narrowing { widths, multiples }
    }

    /// For each restricted variable, itself and the formula that restricts it and defines its
    /// multiples. There are none once a variable has outgrown the widest domain.
    pub fn restrictions(&self, cx: &mut Context) -> Vec<(Term, Term)> {
        let variables = self.widths.keys();
        if variables.iter().any(|&each| self.widths[each] >= DOMAINS.len()) {
            return Vec::new();
        }
        let restrict = |&variable: &Term| {
            let (multiples, terms) = (&self.multiples[variable], &mut cx.terms);
            let (formula, values) = match DOMAINS[self.widths[variable]] {
                Domain::Halves(numbers) => by_cases(terms, variable, multiples, numbers),
                Domain::Digits { whole, fraction } => {
                    by_digits(terms, variable, multiples, whole, fraction)
                }
            };
            let event = || Event::Narrow { variable: terms.display(variable).to_string(), values };
            cx.monitor.tracer.emit(NAME, event);
            (variable, formula)
        };
        variables.iter().map(restrict).collect()
    }

    /// Gives a restricted variable its next domain.
    pub fn widen(&mut self, variable: Term) {
        self.widths.get_mut(variable).into_iter().for_each(|width| *width += 1);
    }
}

/// `sum = 0` as two bounds, whose negations need no split.
fn is_zero(terms: &mut TermStore, sum: &LinearSum) -> [Term; 2] {
    [sum, &LinearSum::default().minus(sum)].map(|side| super::atoms::at_most_zero(terms, side))
}

fn multiple(term: Term, factor: &Rational) -> LinearSum {
    LinearSum::new(vec![(term, factor.clone())], Rational::ZERO)
}

fn by_cases(
    terms: &mut TermStore,
    variable: Term,
    multiples: &[[Term; 2]],
    halves: &[i64],
) -> (Term, String) {
    let mut values: Vec<Rational> = halves.iter().map(|&it| Rational::new(it, 2)).collect();
    values.retain(|value| value.is_integer() || terms.sort(variable) == Sort::REAL);
    let case = |value: &Rational| {
        let mut parts =
            is_zero(terms, &LinearSum::from(variable).minus(&value.clone().into())).to_vec();
        for &[product, rest] in multiples {
            parts.extend(is_zero(terms, &LinearSum::from(product).minus(&multiple(rest, value))));
        }
        terms.build(Op::And, &parts)
    };
    let cases: Vec<Term> = values.iter().map(case).collect();
    let shown: Vec<String> = values.iter().map(Rational::to_string).collect();
    (terms.build(Op::Or, &cases), format!("{{{}}}", shown.join(", ")))
}

fn by_digits(
    terms: &mut TermStore,
    variable: Term,
    multiples: &[[Term; 2]],
    whole: u32,
    fraction: u32,
) -> (Term, String) {
    let fraction = if terms.sort(variable) == Sort::INT { 0 } else { fraction };
    let (two, count) = (Integer::from(2), whole + fraction);
    let weight = |at| {
        Rational::new(two.pow(at), two.pow(fraction))
            * Rational::from(if at + 1 == count { -1 } else { 1 })
    };
    let digits: Vec<Term> = (0..count).map(|_| terms.fresh_constant("digit", Sort::BOOL)).collect();
    let own = (variable, LinearSum::from(Rational::ONE));
    let mut parts = Vec::new();
    for (product, rest) in multiples.iter().map(|it| (it[0], it[1].into())).chain([own]) {
        let mut total = LinearSum::from(product);
        for (at, &digit) in (0..).zip(&digits) {
            let part = terms.fresh_constant("partial", Sort::REAL);
            let [on, off] = [LinearSum::from(part).minus(&rest), part.into()].map(|sum| {
                let bounds = is_zero(terms, &sum);
                terms.build(Op::And, &bounds)
            });
            parts.push(terms.build(Op::Ite, &[digit, on, off]));
            total = total.minus(&multiple(part, &weight(at)));
        }
        parts.extend(is_zero(terms, &total));
    }
    (terms.build(Op::And, &parts), format!("{count} binary digits"))
}
