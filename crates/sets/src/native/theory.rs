//! Sets beside integer arithmetic. The two share nothing but cardinalities and multiplicities, so
//! this is all the combination that the native API needs.

use quilt_lia::Lia;
use quilt_term::{LinearSum, Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Effort, Explanation, Lit, Properties, Theory, Unsupported, Verdict};

use crate::{NAME, Sets};

const ARITHMETIC: usize = 0;
const SETS: usize = 1;

#[derive(Debug, Default)]
pub(super) struct CountedSets {
    arithmetic: Lia,
    sets: Sets,
    /// By variable, whether each member hears of it.
    listeners: Vec<[bool; 2]>,
    /// For each cause that the caller was given, the member and its own cause.
    causes: Vec<(usize, u32)>,
    levels: Vec<usize>,
}

impl CountedSets {
    fn members(&mut self) -> [&mut dyn Theory; 2] {
        [&mut self.arithmetic, &mut self.sets]
    }

    /// Makes a call to a member, so that what it propagates can be explained.
    fn call<R>(
        &mut self,
        cx: &mut Context,
        member: usize,
        call: impl FnOnce(&mut dyn Theory, &mut Context) -> R,
    ) -> R {
        let members: [&mut dyn Theory; 2] = [&mut self.arithmetic, &mut self.sets];
        cx.relay(member, &mut self.causes, |cx| call(members[member], cx))
    }
}

impl Theory for CountedSets {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        Properties::default()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        self.sets.claims(terms, term) || self.arithmetic.claims(terms, term)
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        sort == Sort::INT || self.sets.claims_sort(terms, sort)
    }

    /// Only the closure makes equalities of numbers, between terms that it has.
    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        let (op, args) = (cx.terms.op(atom), cx.terms.args(atom));
        let is_numeric = cx.terms.sort(args[0]) == Sort::INT;
        let mut shared = if is_numeric && op == Op::Eq { args.to_vec() } else { Vec::new() };
        if is_numeric {
            let sum = LinearSum::difference(&cx.terms, args[0], args[1]);
            let leaves = sum.monomials().iter().map(|monomial| monomial.0);
            shared.extend(leaves.filter(|&leaf| !cx.terms.is_constant(leaf)));
        }
        shared.into_iter().try_for_each(|term| self.share(cx, term))?;
        self.listeners.resize(self.listeners.len().max(cx.var_count()), [false; 2]);
        for (member, takes) in [(ARITHMETIC, is_numeric), (SETS, !is_numeric || op == Op::Eq)] {
            if takes {
                self.call(cx, member, |theory, cx| theory.register(cx, atom, lit))?;
            }
            self.listeners[lit.var().index()][member] =
                takes && self.members()[member].observes(lit);
        }
        Ok(())
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        self.call(cx, ARITHMETIC, |theory, cx| theory.share(cx, term))?;
        self.call(cx, SETS, |theory, cx| theory.share(cx, term))
    }

    fn assert(&mut self, cx: &mut Context, lit: Lit) {
        for member in [ARITHMETIC, SETS] {
            if self.listeners[lit.var().index()][member] {
                self.call(cx, member, |theory, cx| theory.assert(cx, lit));
            }
        }
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        for (member, effort) in [(SETS, Effort::Cheap), (ARITHMETIC, effort)] {
            let verdict = self.call(cx, member, |theory, cx| theory.check(cx, effort));
            if verdict != Verdict::Consistent {
                return verdict;
            }
        }
        if effort != Effort::Final || cx.has_requests() {
            return Verdict::Consistent;
        }
        let mut values = TermMap::default();
        self.arithmetic.model(cx, &mut values);
        let verdict = self.call(cx, SETS, |theory, cx| theory.check_against(cx, &values));
        verdict.expect("the closure takes the values of other theories")
    }

    fn explain(&mut self, cx: &mut Context, lit: Lit, cause: u32, explanation: &mut Explanation) {
        let (member, cause) = self.causes[cause as usize];
        self.members()[member].explain(cx, lit, cause, explanation);
    }

    fn push(&mut self) {
        self.levels.push(self.causes.len());
        self.members().into_iter().for_each(Theory::push);
    }

    fn pop(&mut self, levels: usize) {
        let first = self.levels.drain(self.levels.len() - levels..).next();
        self.causes.truncate(first.unwrap_or(self.causes.len()));
        self.members().into_iter().for_each(|member| member.pop(levels));
    }

    fn open_scope(&mut self) {
        self.levels.push(self.causes.len());
        self.members().into_iter().for_each(Theory::open_scope);
    }

    fn close_scope(&mut self) {
        self.causes.truncate(self.levels.pop().expect("a scope is open"));
        self.members().into_iter().for_each(Theory::close_scope);
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        self.members().into_iter().for_each(|member| member.model(cx, values));
    }

    fn polarity(&mut self, lit: Lit) -> Option<bool> {
        let is_numeric = self.listeners.get(lit.var().index())?[ARITHMETIC];
        is_numeric.then(|| self.arithmetic.polarity(lit)).flatten()
    }
}
