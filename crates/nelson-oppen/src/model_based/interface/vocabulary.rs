//! Which member knows which terms.
//!
//! The owner of a sort knows every term of it that any member does, so it alone answers for the size
//! of the sort. The exception is a term of a large sort that only a parametric member has a use for:
//! integers that are merely names never reach arithmetic.

use quilt_term::{Sort, Term, TermMap, TermStore};
use quilt_theory::{Context, Unsupported};

use super::{Interface, orphan};
use crate::model_based::event::Event;
use crate::model_based::{Members, NAME};

/// The terms of one member.
#[derive(Default)]
pub(crate) struct Vocabulary {
    pub(super) known: TermMap<()>,
    /// Those that another member knows too.
    pub shared: TermMap<()>,
    /// The sorts of shared terms that another member owns, with that member.
    pub foreign_sorts: Vec<(Sort, usize)>,
}

/// What follows from members getting to know terms.
#[derive(Default)]
pub(super) struct Introductions {
    pub pending: Vec<(usize, Term)>,
    pub shares: Vec<(Term, usize)>,
    pub adoptions: Vec<(u32, usize)>,
}

/// Whether `sort` has no structure, and more values than a store has terms.
pub(super) fn is_large(terms: &TermStore, sort: Sort) -> bool {
    sort.is_numeric() || terms.is_uninterpreted(sort) || terms.width(sort) >= Some(u32::BITS)
}

impl Interface {
    /// Makes members know the pending terms, and shares what several know, arguments first.
    pub(super) fn introduce(
        &mut self,
        cx: &mut Context,
        members: &mut Members,
        work: &mut Introductions,
    ) -> Result<(), Unsupported> {
        let mut result = Ok(());
        while let Some((member, term)) = work.pending.pop() {
            if !self.vocabularies[member].known.contains(term)
                && !self.learn(&cx.terms, members, member, term, work)
            {
                result = result.and(Err(orphan(cx, term)));
            }
        }
        work.shares.sort_unstable();
        work.shares.dedup();
        for group in work.shares.chunk_by(|a, b| a.0 == b.0) {
            let term = group[0].0;
            let sort = cx.terms.sort(term);
            let owner = members.sort_owner(&cx.terms, sort);
            for &(_, member) in group {
                let Vocabulary { shared, foreign_sorts, .. } = &mut self.vocabularies[member];
                shared.insert(term, ());
                let foreign = owner.filter(|&owner| owner != member).map(|owner| (sort, owner));
                foreign_sorts.extend(foreign.filter(|entry| !foreign_sorts.contains(entry)));
                members.all[member].is_unchecked = true;
                result = result.and(members.call(cx, member, |theory, cx| theory.share(cx, term)));
            }
            cx.monitor.tracer.emit(NAME, || {
                let holders = members.theories().zip(&self.vocabularies);
                let holders = holders.filter(|(_, vocabulary)| vocabulary.shared.contains(term));
                let theories = holders.map(|(theory, _)| theory.name()).collect();
                Event::Share { term: cx.terms.display(term).to_string(), theories }
            });
        }
        result
    }

    /// Adds `term` to what `member` knows, and says whether some member can give it its meaning.
    fn learn(
        &mut self,
        terms: &TermStore,
        members: &Members,
        member: usize,
        term: Term,
        work: &mut Introductions,
    ) -> bool {
        self.vocabularies[member].known.insert(term, ());
        // A member that makes circuits of formulas meets the terms in their atoms.
        let may_open = terms.is_connective(term) && !members.all[member].is_parametric;
        if may_open || members.all[member].theory.claims(terms, term) {
            work.pending.extend(terms.args(term).iter().map(|&arg| (member, arg)));
        }
        if term != Term::TRUE {
            for &id in self.occurrences.get(&term).into_iter().flatten() {
                self.offer(terms, members, id, member, work);
            }
        }
        // The caller decides a formula, and its atoms find their own way here.
        if terms.sort(term) == Sort::BOOL {
            return true;
        }
        let knowers =
            self.vocabularies.iter().enumerate().filter(|(_, each)| each.known.contains(term));
        let is_shared = knowers.clone().count() > 1;
        if is_shared {
            let unaware = knowers.filter(|(_, each)| !each.shared.contains(term));
            work.shares.extend(unaware.map(|(knower, _)| (term, knower)));
        }
        let is_variable = terms.args(term).is_empty();
        let owner = if is_variable { None } else { members.owner(terms, term) };
        let sort_owner = members.sort_owner(terms, terms.sort(term));
        let is_private = !is_shared
            && members.all[member].is_parametric
            && is_large(terms, terms.sort(term))
            && !terms.is_literal(term);
        let told = sort_owner.filter(|_| !is_private);
        work.pending.extend([owner, told].into_iter().flatten().map(|each| (each, term)));
        if is_variable { sort_owner.is_some() } else { owner.is_some() }
    }
}
