//! Which member hears of which atoms. An equality goes to each member that knows both sides.

mod vocabulary;

use quilt_term::{Op, Term, TermStore};
use quilt_theory::{Context, Lit, Statistics, Unsupported};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Members, NAME};
use vocabulary::{Introductions, Vocabulary, is_large};

type MemberList = SmallVec<[u32; 2]>;

#[derive(Clone, Default)]
struct Route {
    listeners: MemberList,
    is_asserted: bool,
}

struct Equality {
    atom: Term,
    sides: [Term; 2],
    lit: Lit,
    /// The members that have been given it.
    holders: MemberList,
}

struct Scope {
    vocabularies: Vec<[usize; 3]>,
    equalities: usize,
    adoptions: usize,
}

#[derive(Default)]
pub(super) struct Interface {
    pub vocabularies: Vec<Vocabulary>,
    /// By variable.
    routes: Vec<Route>,
    asserted: Vec<Lit>,
    equalities: Vec<Equality>,
    /// By term, the equalities that have it as a side.
    occurrences: FxHashMap<Term, SmallVec<[u32; 2]>>,
    /// The equalities that gained a holder, with whether it listens to the same literal.
    adoptions: Vec<(u32, bool)>,
    /// Literals of restated equalities that are yet to be registered, with the member that wants each.
    restated: FxHashMap<Lit, usize>,
    scopes: Vec<Scope>,
}

impl Interface {
    pub(super) fn new(members: usize) -> Interface {
        let vocabularies = (0..members).map(|_| Vocabulary::default()).collect();
        Interface { vocabularies, ..Interface::default() }
    }

    #[inline]
    pub(super) fn listeners(&self, lit: Lit) -> &[u32] {
        self.routes.get(lit.var().index()).map_or(&[], |route| &route.listeners)
    }

    pub(super) fn is_asserted(&self, lit: Lit) -> bool {
        self.routes.get(lit.var().index()).is_some_and(|route| route.is_asserted)
    }

    #[inline]
    pub(super) fn note_asserted(&mut self, lit: Lit) {
        self.routes[lit.var().index()].is_asserted = true;
        self.asserted.push(lit);
    }

    pub(super) fn asserted_count(&self) -> usize {
        self.asserted.len()
    }

    /// Keeps the first `count` assertions.
    pub(super) fn retract(&mut self, count: usize) {
        for lit in self.asserted.drain(count..) {
            self.routes[lit.var().index()].is_asserted = false;
        }
    }

    pub(super) fn register(
        &mut self,
        cx: &mut Context,
        members: &mut Members,
        atom: Term,
        lit: Lit,
    ) -> Result<(), Unsupported> {
        self.routes.resize(self.routes.len().max(cx.var_count()), Route::default());
        // The variable may have been that of another atom, in a scope that has closed.
        self.routes[lit.var().index()] = Route::default();
        if let Some(member) = self.restated.remove(&lit) {
            _ = self.give(cx, members, member, atom, lit);
            return Ok(());
        }
        let (op, args) = (cx.terms.op(atom), cx.terms.args(atom));
        let mut work = Introductions::default();
        // A formula is equated only with `true`, for the members that have it as an argument.
        let owner = match op {
            Op::Eq if args[1] == Term::TRUE => None,
            Op::Eq | Op::Distinct => Some(self.first_holder(&cx.terms, members, atom)),
            _ => Some(members.owner(&cx.terms, atom)),
        };
        let owner = owner.map(|owner| owner.ok_or_else(|| orphan(cx, atom))).transpose()?;
        match (op, owner) {
            (Op::Eq | Op::Distinct, Some(owner)) => {
                work.pending.extend(args.iter().map(|&a| (owner, a)));
            }
            (_, owner) => work.pending.extend(owner.map(|owner| (owner, atom))),
        }
        if let (Op::Eq, &[left, right]) = (op, args)
            && cx.terms.sort(left) == cx.terms.sort(right)
        {
            let id = self.equalities.len() as u32;
            let holders = owner.iter().map(|&owner| owner as u32).collect();
            self.equalities.push(Equality { atom, sides: [left, right], lit, holders });
            [left, right]
                .into_iter()
                .for_each(|side| self.occurrences.entry(side).or_default().push(id));
            (0..members.all.len()).for_each(|m| self.offer(&cx.terms, members, id, m, &mut work));
        }
        let introduced = self.introduce(cx, members, &mut work);
        let given =
            owner.map_or(Ok(()), |owner| self.give(cx, members, owner, atom, lit).map(drop));
        for (id, member) in work.adoptions {
            self.adopt(cx, members, id, member, lit);
        }
        introduced.and(given)
    }

    /// The member that is sure to get an equality or a `distinct`.
    fn first_holder(&self, terms: &TermStore, members: &Members, atom: Term) -> Option<usize> {
        let (sides, sort) = (terms.args(atom), terms.sort(terms.args(atom)[0]));
        let is_beyond_arithmetic = terms.op(atom) == Op::Distinct && sort.is_numeric();
        let owner = members.sort_owner(terms, sort)?;
        let is_name = |&side: &Term| {
            let is_owners = members.all[owner].theory.claims(terms, side)
                || self.vocabularies[owner].known.contains(side);
            terms.sort(side) == sort
                && (terms.is_literal(side) || !is_owners || is_beyond_arithmetic)
        };
        let host = members.all.iter().position(|member| member.is_parametric);
        host.filter(|_| is_large(terms, sort) && sides.iter().all(is_name)).or(Some(owner))
    }

    /// Shares `term` with a theory outside this combination.
    pub(super) fn share(
        &mut self,
        cx: &mut Context,
        members: &mut Members,
        term: Term,
    ) -> Result<(), Unsupported> {
        let owner = members.sort_owner(&cx.terms, cx.terms.sort(term));
        let owner =
            owner.or_else(|| members.owner(&cx.terms, term)).ok_or_else(|| orphan(cx, term))?;
        let mut work = Introductions { pending: vec![(owner, term)], ..Introductions::default() };
        work.shares.push((term, owner));
        let introduced = self.introduce(cx, members, &mut work);
        for (id, member) in work.adoptions {
            self.adopt(cx, members, id, member, Lit::TRUE);
        }
        introduced
    }

    fn give(
        &mut self,
        cx: &mut Context,
        members: &mut Members,
        member: usize,
        atom: Term,
        lit: Lit,
    ) -> Result<bool, Unsupported> {
        members.call(cx, member, |theory, cx| theory.register(cx, atom, lit))?;
        members.all[member].is_unchecked = true;
        let listens = members.all[member].theory.observes(lit);
        self.routes[lit.var().index()].listeners.extend(listens.then_some(member as u32));
        Ok(listens)
    }

    /// Gives an equality to one more member, which may refuse it. If it is older than the atom of
    /// `newest`, the member may have missed its assertion or its scope, and then gets a new literal.
    fn adopt(
        &mut self,
        cx: &mut Context,
        members: &mut Members,
        id: u32,
        member: usize,
        newest: Lit,
    ) {
        let Equality { atom, lit, ref mut holders, .. } = self.equalities[id as usize];
        if holders.contains(&(member as u32)) {
            return;
        }
        holders.push(member as u32);
        let is_outer = self.scopes.last().is_some_and(|scope| (id as usize) < scope.equalities);
        let is_missed = is_outer || self.is_asserted(lit) || self.listeners(lit).is_empty();
        let listens = if lit == newest || !is_missed {
            self.give(cx, members, member, atom, lit) == Ok(true)
        } else {
            self.restated.insert(cx.restate(atom, lit), member);
            false
        };
        self.adoptions.push((id, listens));
    }

    /// Plans for `member` to get an equality if it knows both sides. A parametric member and the owner
    /// of the sort need know only one, so that each follows chains of equalities by itself.
    fn offer(
        &self,
        terms: &TermStore,
        members: &Members,
        id: u32,
        member: usize,
        work: &mut Introductions,
    ) {
        let Equality { sides, ref holders, .. } = self.equalities[id as usize];
        let knows =
            |side: Term| side == Term::TRUE || self.vocabularies[member].known.contains(side);
        let leads_on = |side: Term| {
            knows(side)
                && !terms.is_literal(side)
                && (members.all[member].is_parametric
                    || members.sort_owner(terms, terms.sort(side)) == Some(member))
        };
        if !holders.contains(&(member as u32))
            && (sides.into_iter().all(knows) || sides.into_iter().any(leads_on))
        {
            work.pending.extend(sides.map(|side| (member, side)));
            work.adoptions.push((id, member));
        }
    }

    pub(super) fn open_scope(&mut self) {
        let sizes = |each: &Vocabulary| {
            [each.known.keys().len(), each.shared.keys().len(), each.foreign_sorts.len()]
        };
        self.scopes.push(Scope {
            vocabularies: self.vocabularies.iter().map(sizes).collect(),
            equalities: self.equalities.len(),
            adoptions: self.adoptions.len(),
        });
    }

    pub(super) fn close_scope(&mut self) {
        let scope = self.scopes.pop().expect("a scope is open");
        for (each, [known, shared, sorts]) in self.vocabularies.iter_mut().zip(scope.vocabularies) {
            each.known.truncate(known);
            each.shared.truncate(shared);
            each.foreign_sorts.truncate(sorts);
        }
        for (id, listens) in self.adoptions.drain(scope.adoptions..).rev() {
            let equality = &mut self.equalities[id as usize];
            equality.holders.pop();
            if listens {
                self.routes[equality.lit.var().index()].listeners.pop();
            }
        }
        for side in self.equalities.drain(scope.equalities..).flat_map(|equality| equality.sides) {
            let ids = self.occurrences.get_mut(&side).expect("a side has its equalities");
            ids.pop();
            if ids.is_empty() {
                self.occurrences.remove(&side);
            }
        }
        self.restated.clear();
    }

    pub(super) fn statistics(&self, statistics: &mut Statistics) {
        let most = self.vocabularies.iter().map(|each| each.shared.keys().len()).max();
        statistics.add("shared-terms", most.unwrap_or(0) as u64);
        statistics.add("shared-equalities", self.adoptions.len() as u64);
    }
}

fn orphan(cx: &Context, term: Term) -> Unsupported {
    Unsupported::new(NAME, &cx.terms, term, "no theory of the combination claims it")
}
