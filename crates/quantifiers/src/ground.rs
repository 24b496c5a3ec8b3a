//! The ground problem. A Boolean constant, its proxy, stands for each closed quantified formula.
//!
//! Where a formula may have to hold by a witness, it gets Skolem constants. One within an instance is
//! closed by then, so no Skolem function is needed.

use quilt_term::{Op, PostOrder, Sort, SortKind, Term, TermMap, TermStore};
use quilt_theory::{Grounding, Subsolver};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Env;
use crate::axiom::name_of;
use crate::event::Event;
use crate::nonlinear::Nonlinear;
use crate::simplify::{self, signed};

pub(crate) struct Ground {
    pub solver: Box<dyn Subsolver>,
    pub nonlinear: Nonlinear,
    /// Whether something was asserted since the solver was last asked.
    pub has_news: bool,
    images: TermMap<Term>,
    /// By term, the length of the shortest chain of instances that made it.
    generations: TermMap<u32>,
    /// By proxy, its formula.
    formulas: FxHashMap<Term, Term>,
    /// By proxy, what holds of the Skolem constants; by equation of arrays, that they differ at one.
    witnesses: FxHashMap<Term, Term>,
    /// By proxy, its witness with no proxies or stand-ins.
    claims: FxHashMap<Term, Term>,
    /// The steps that made the witnesses.
    pub steps: Vec<Grounding>,
}

impl Ground {
    pub(crate) fn new(terms: &mut TermStore, solver: Box<dyn Subsolver>) -> Ground {
        let (images, generations, formulas, witnesses, claims, steps) = Default::default();
        let nonlinear = Nonlinear::new(terms);
        Ground {
            solver,
            nonlinear,
            has_news: false,
            images,
            generations,
            formulas,
            witnesses,
            claims,
            steps,
        }
    }

    pub(crate) fn generation(&self, term: Term) -> u32 {
        self.generations.get(term).copied().unwrap_or(0)
    }

    /// The formula that `term` stands for, if it is a proxy.
    pub(crate) fn formula(&self, term: Term) -> Option<Term> {
        self.formulas.get(&term).copied()
    }

    /// The Skolem constants and the equations of arrays that have a witness.
    pub(crate) fn witness_count(&self) -> usize {
        self.witnesses.len()
    }

    pub(crate) fn assert(&mut self, formula: Term) {
        if formula != Term::TRUE {
            self.solver.assert(formula);
            self.has_news = true;
        }
    }

    pub(crate) fn assert_if(&mut self, terms: &mut TermStore, guard: Term, formula: Term) {
        let unless = terms.negate(guard);
        self.assert(simplify::build(terms, Op::Or, &[unless, formula]));
    }

    /// The ground form of a formula that may come to hold, whose witnesses this asserts.
    pub(crate) fn admit(&mut self, env: &mut Env<'_>, formula: Term, generation: u32) -> Term {
        let image = self.lower(env.terms, formula, generation);
        let (mut pending, mut seen) = (vec![(formula, true)], FxHashSet::default());
        while let Some((term, positive)) = pending.pop() {
            if !env.terms.is_quantified(term) || !seen.insert((term, positive)) {
                continue;
            }
            let (op, args) = (env.terms.op(term), env.terms.args(term));
            match op {
                Op::Forall(_) | Op::Exists(_) if positive == matches!(op, Op::Exists(_)) => {
                    pending.extend(self.skolemize(env, term, generation).map(|body| (body, true)));
                }
                Op::Forall(_) | Op::Exists(_) => {}
                Op::Not | Op::And | Op::Or | Op::Implies => {
                    let flips = |at| op == Op::Not || op == Op::Implies && at + 1 < args.len();
                    pending.extend((0..args.len()).map(|at| (args[at], positive != flips(at))));
                }
                _ => pending.extend(args.iter().flat_map(|&arg| [(arg, true), (arg, false)])),
            }
        }
        image
    }

    /// Gives a quantifier its witness, and returns that unless it had one.
    fn skolemize(&mut self, env: &mut Env<'_>, formula: Term, generation: u32) -> Option<Term> {
        let proxy = self.images[formula];
        let parts =
            env.terms.quantifier(formula).filter(|_| !self.witnesses.contains_key(&proxy))?;
        let (body, is_universal) = (parts.body, parts.is_universal);
        let pairs = simplify::copied_variables(env.terms, formula);
        let body = simplify::instantiate(env.terms, body, &pairs);
        let witnesses = pairs.iter().map(|pair| pair.1).collect();
        self.steps.push(Grounding::Skolem { formula, witnesses });
        let [body, guard] = [body, proxy].map(|each| signed(env.terms, each, !is_universal));
        env.emit(|terms| Event::Skolemize {
            quantifier: name_of(terms, formula),
            witness: terms.display(body).to_string(),
        });
        let witness = self.lower(env.terms, body, generation);
        self.assert_if(env.terms, guard, witness);
        self.witnesses.insert(proxy, witness);
        self.claims.insert(proxy, body);
        Some(body)
    }

    /// What holds if the formula of `proxy` is a true `exists` or a false `forall`.
    pub(crate) fn witness(&self, proxy: Term) -> Option<Term> {
        self.witnesses.get(&proxy).copied()
    }

    /// What the witness of `proxy` means, for a model that knows nothing of proxies.
    pub(crate) fn claim(&self, proxy: Term) -> Option<Term> {
        self.claims.get(&proxy).copied()
    }

    /// What holds if an `=` of arrays is false, or a `distinct` true. If it is new, it is only asserted.
    pub(crate) fn difference(&mut self, terms: &mut TermStore, atom: Term) -> Option<Term> {
        const MOST_ARRAYS: usize = 16;
        let (arrays, is_equation) = (terms.args(atom).to_vec(), terms.op(atom) == Op::Eq);
        let SortKind::Array { index, .. } = terms.kind(terms.sort(*arrays.first()?)) else {
            return None;
        };
        if self.witnesses.contains_key(&atom) || arrays.len() > MOST_ARRAYS {
            return self.witness(atom);
        }
        let mut differences = Vec::new();
        for pair in (0..arrays.len()).flat_map(|at| (0..at).map(move |earlier| [earlier, at])) {
            let place = terms.fresh_constant("difference", index);
            let arrays = pair.map(|at| arrays[at]);
            self.steps.push(Grounding::Difference { arrays, witness: place });
            let [left, right] = arrays.map(|array| terms.build(Op::Select, &[array, place]));
            let agree = terms.equality(left, right);
            differences.push(terms.negate(agree));
        }
        let witness =
            simplify::build(terms, if is_equation { Op::Or } else { Op::And }, &differences);
        let guard = signed(terms, atom, !is_equation);
        self.lower(terms, witness, self.generation(atom));
        self.assert_if(terms, guard, witness);
        self.witnesses.insert(atom, witness);
        None
    }

    /// `root` with proxies and stand-ins. Its parts are at most of `generation` from now on.
    pub(crate) fn lower(&mut self, terms: &mut TermStore, root: Term, generation: u32) -> Term {
        let (mut walk, mut args) = (PostOrder::new(root), Vec::new());
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            if !terms.is_quantified(term) || self.images.contains(term) {
            } else if terms.quantifier(term).is_some() {
                let proxy = terms.fresh_constant("quantifier", Sort::BOOL);
                self.images.insert(term, proxy);
                self.formulas.insert(proxy, term);
            } else if self.generations.get(term).is_none() {
                self.generations.insert(term, generation);
                pending.extend(terms.args(term));
            }
        }
        while let Some(term) = walk.next(terms, |term| self.images.contains(term)) {
            args.clear();
            args.extend(terms.args(term).iter().map(|&arg| self.images[arg]));
            let op = terms.op(term);
            let is_same =
                !matches!(op, Op::Mul | Op::Div | Op::IntDiv | Op::Mod) && args == terms.args(term);
            let image = if is_same { term } else { self.nonlinear.build(terms, op, &args) };
            self.images.insert(term, image);
        }
        pending.push(self.images[root]);
        while let Some(term) = pending.pop() {
            if self.generations.get(term).is_none_or(|&old| old > generation) {
                self.generations.insert(term, generation);
                pending.extend(terms.args(term));
            }
        }
        self.images[root]
    }
}
