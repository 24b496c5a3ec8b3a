//! The convergent system as rules between terms.

use quilt_term::{Op, PostOrder, Term, TermStore};
use quilt_theory::{Monitor, Reason, Unsupported};
use rustc_hash::FxHashMap;

use super::NAME;
use super::completion::Completion;
use super::equation::{Constant, Flat};
use crate::fragment;

/// A convergent ground rewrite system, made by abstract congruence closure: two terms have the
/// same normal form exactly when the equations imply that they are equal.
///
/// The rules mention new constants `c!0`, `c!1` and so on, one for each subterm of the equations.
/// `Bool` is a sort like any other here; [`RewriteClosure`](crate::RewriteClosure) knows that it
/// has two values.
///
/// ```
/// use quilt_euf::RewriteSystem;
/// use quilt_term::{Op, TermStore};
/// use quilt_theory::Monitor;
///
/// let mut terms = TermStore::new();
/// let sort = terms.declare_sort("U");
/// let a = terms.declare_constant("a", sort);
/// let f = Op::Apply(terms.declare_function("f", &[sort], sort));
/// let fa = terms.apply(f, &[a])?;
/// let ffa = terms.apply(f, &[fa])?;
///
/// let system = RewriteSystem::complete(&mut terms, &mut Monitor::default(), &[(fa, a)])?;
/// assert_eq!(system.normal_form(&mut terms, ffa), system.normal_form(&mut terms, a));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RewriteSystem {
    rules: Vec<(Term, Term)>,
    right_sides: FxHashMap<Term, Term>,
}

impl RewriteSystem {
    /// Completes `equations`, whose sides are made of declared functions and constants.
    ///
    /// # Errors
    /// [`Reason::Incomplete`] names a term with another operator or a numeric sort, or the right
    /// side of an equation between two sorts. Any other reason is the budget's.
    pub fn complete(
        terms: &mut TermStore,
        monitor: &mut Monitor,
        equations: &[(Term, Term)],
    ) -> Result<RewriteSystem, Reason> {
        let mut completion = Completion::new(terms, monitor);
        for (position, &(left, right)) in equations.iter().enumerate() {
            if terms.sort(left) != terms.sort(right) {
                let why = "it is equated with a term of another sort";
                return Err(Unsupported::new(NAME, terms, right, why).into());
            }
            completion.equate(left, right, position)?;
        }
        let named: Vec<Term> = completion.named_terms().collect();
        for &term in &named {
            fragment::check_root(NAME, terms, term)?;
            if !matches!(terms.op(term), Op::Apply(_) | Op::True | Op::False) {
                let why = "its operator is not a declared function";
                return Err(Unsupported::new(NAME, terms, term, why).into());
            }
        }
        completion.saturate()?;
        let d_rules: Vec<_> = completion.d_rules().cloned().collect();
        let c_rules: Vec<_> = completion.c_rules().cloned().collect();

        let declare = |(number, &term)| {
            terms.declare_constant(&Constant(number).to_string(), terms.sort(term))
        };
        let constants: Vec<Term> = (0..).zip(&named).map(declare).collect();
        let term_of = |constant: &Constant| constants[constant.index()];
        let d_rules = d_rules.iter().map(|rule| {
            let left = match &rule.left {
                Flat::Leaf(term) => *term,
                Flat::Application(op, args) => {
                    terms.build(*op, &args.iter().map(term_of).collect::<Vec<_>>())
                }
            };
            (left, term_of(&rule.right))
        });
        let c_rules = c_rules.iter().map(|rule| (term_of(&rule.left), term_of(&rule.right)));
        let rules: Vec<_> = d_rules.chain(c_rules).collect();
        Ok(RewriteSystem { right_sides: rules.iter().copied().collect(), rules })
    }

    /// The rules, as left and right sides: the D-rules `f(c1, ..., cn) → c`, then the C-rules
    /// `c → d`. No rule applies to a side of another.
    pub fn rules(&self) -> &[(Term, Term)] {
        &self.rules
    }

    /// `term`, rewritten until no rule applies. It need not occur in the equations.
    pub fn normal_form(&self, terms: &mut TermStore, term: Term) -> Term {
        let mut forms = FxHashMap::<Term, Term>::default();
        let mut walk = PostOrder::new(term);
        while let Some(next) = walk.next(terms, |term| forms.contains_key(&term)) {
            let args: Vec<Term> = terms.args(next).iter().map(|arg| forms[arg]).collect();
            let reduced = if args.is_empty() { next } else { terms.build(terms.op(next), &args) };
            forms.insert(next, *self.right_sides.get(&reduced).unwrap_or(&reduced));
        }
        forms[&term]
    }
}
