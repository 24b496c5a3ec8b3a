//! Model-based combination (de Moura and Bjørner).
//!
//! The members work side by side under the caller's search, on the terms as they are: a subterm that
//! a member does not claim is a variable to it. They tell each other of equalities through atoms
//! alone, so every conflict is one member's, and is already in the caller's literals. An equality
//! that no atom speaks of is split on only if the members' models disagree about it.

mod event;
mod interface;
mod reconcile;

use std::fmt;

use quilt_term::{Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Properties, Statistics, Theory, Unsupported, Verdict,
};

use interface::Interface;

const NAME: &str = "model-based";

struct Member {
    theory: Box<dyn Theory + Send>,
    is_parametric: bool,
    /// Whether it has been told something since its last check.
    is_unchecked: bool,
}

/// The members, and the propagations that they have made.
struct Members {
    all: Vec<Member>,
    /// For each cause that the caller was given, the member and its own cause.
    causes: Vec<(usize, u32)>,
}

impl Members {
    /// Makes any call to a member, so that what it propagates can be explained.
    #[inline]
    fn call<R>(
        &mut self,
        cx: &mut Context,
        member: usize,
        call: impl FnOnce(&mut dyn Theory, &mut Context) -> R,
    ) -> R {
        cx.relay(member, &mut self.causes, |cx| call(self.all[member].theory.as_mut(), cx))
    }

    fn theories(&self) -> impl Iterator<Item = &(dyn Theory + Send)> {
        self.all.iter().map(|member| member.theory.as_ref())
    }

    fn owner(&self, terms: &TermStore, term: Term) -> Option<usize> {
        self.theories().position(|theory| theory.claims(terms, term))
    }

    /// Numerals are integers even in a problem over the reals.
    fn sort_owner(&self, terms: &TermStore, sort: Sort) -> Option<usize> {
        let owner = |sort| self.theories().position(|theory| theory.claims_sort(terms, sort));
        match sort {
            Sort::BOOL => None,
            Sort::INT => owner(sort).or_else(|| owner(Sort::REAL)),
            _ => owner(sort),
        }
    }
}

/// Any number of theories as one. The first that claims a symbol or a sort owns it.
pub struct ModelBased {
    members: Members,
    interface: Interface,
    /// For each level and scope, the numbers of causes and of asserted atoms before it.
    levels: Vec<[usize; 2]>,
    /// The members in the order of the last final check, with whether each took the others' values.
    order: Vec<(usize, bool)>,
    final_checks: u64,
}

impl fmt::Debug for ModelBased {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.members.theories().map(|theory| theory.name())).finish()
    }
}

impl ModelBased {
    /// The combination of `members`, which have no atoms yet.
    pub fn new(members: Vec<Box<dyn Theory + Send>>) -> ModelBased {
        let interface = Interface::new(members.len());
        let member = |theory: Box<dyn Theory + Send>| Member {
            is_parametric: theory.properties().parametric,
            theory,
            is_unchecked: false,
        };
        let all = members.into_iter().map(member).collect();
        let members = Members { all, causes: Vec::new() };
        ModelBased { members, interface, levels: Vec::new(), order: Vec::new(), final_checks: 0 }
    }

    fn mark(&mut self) {
        self.levels.push([self.members.causes.len(), self.interface.asserted_count()]);
    }

    fn undo(&mut self, levels: usize) {
        if let Some([causes, asserted]) = self.levels.drain(self.levels.len() - levels..).next() {
            self.members.causes.truncate(causes);
            self.interface.retract(asserted);
        }
        self.members.all.iter_mut().for_each(|member| member.is_unchecked = true);
    }
}

impl Theory for ModelBased {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        let mut common = Properties::default().convex().polite();
        for properties in self.members.theories().map(|theory| theory.properties()) {
            common.convex &= properties.convex;
            common.stably_infinite &= properties.stably_infinite;
            common.polite &= properties.polite;
        }
        common
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        self.members.owner(terms, term).is_some()
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        self.members.sort_owner(terms, sort).is_some()
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        self.interface.register(cx, &mut self.members, atom, lit)
    }

    fn observes(&self, lit: Lit) -> bool {
        !self.interface.listeners(lit).is_empty()
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        self.interface.share(cx, &mut self.members, term)
    }

    #[inline]
    fn assert(&mut self, cx: &mut Context, lit: Lit) {
        self.interface.note_asserted(lit);
        for &member in self.interface.listeners(lit) {
            self.members.all[member as usize].is_unchecked = true;
            self.members.call(cx, member as usize, |theory, cx| theory.assert(cx, lit));
        }
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        for member in 0..self.members.all.len() {
            if self.members.all[member].is_unchecked {
                match self.members.call(cx, member, |theory, cx| theory.check(cx, Effort::Cheap)) {
                    Verdict::Consistent => self.members.all[member].is_unchecked = false,
                    verdict => return verdict,
                }
            }
        }
        if effort == Effort::Final { self.reconcile(cx) } else { Verdict::Consistent }
    }

    fn explain(&mut self, cx: &mut Context, lit: Lit, cause: u32, explanation: &mut Explanation) {
        let (member, cause) = self.members.causes[cause as usize];
        self.members.all[member].theory.explain(cx, lit, cause, explanation);
    }

    fn push(&mut self) {
        self.mark();
        self.members.all.iter_mut().for_each(|member| member.theory.push());
    }

    fn pop(&mut self, levels: usize) {
        self.undo(levels);
        self.members.all.iter_mut().for_each(|member| member.theory.pop(levels));
    }

    fn open_scope(&mut self) {
        self.mark();
        self.interface.open_scope();
        self.members.all.iter_mut().for_each(|member| member.theory.open_scope());
    }

    fn close_scope(&mut self) {
        self.undo(1);
        self.interface.close_scope();
        self.members.all.iter_mut().for_each(|member| member.theory.close_scope());
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        self.compose_models(cx, values);
    }

    fn polarity(&mut self, lit: Lit) -> Option<bool> {
        let mut listeners = self.interface.listeners(lit).iter();
        listeners.find_map(|&member| self.members.all[member as usize].theory.polarity(lit))
    }

    fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("final-checks", self.final_checks);
        self.interface.statistics(statistics);
        self.members.theories().for_each(|theory| theory.statistics(statistics));
    }
}
