//! What a theory and its caller have in common.

use std::collections::VecDeque;
use std::fmt::{self, Display};

use quilt_term::{Op, Term, TermMap, TermStore};

use crate::clausify::Clausifier;
use crate::{Budget, Exchange, Lit, Tracer, Var};

/// The budget and the tracer that a procedure runs under.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Monitor {
    /// Limits on a check.
    pub budget: Budget,
    /// Where steps are reported.
    pub tracer: Tracer,
}

/// Whether the search may delete a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Retention {
    /// It stays for as long as its variables do.
    Permanent,
    /// It only speeds the search up.
    Redundant,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    formula: Option<Term>,
    /// Whether clauses define it, as opposed to an atom, a constant or a bare variable.
    is_gate: bool,
    is_auxiliary: bool,
    /// For a connective, whether each literal (positive first) is known to imply what it stands for.
    pub defined: [bool; 2],
}

/// A point in the life of a context, to [`truncate`](Context::truncate) to.
#[derive(Clone, Copy, Debug)]
pub struct ContextMark {
    variables: usize,
    literals: usize,
    watched: usize,
}

/// The terms, the literals that stand for formulas, and the requests that wait for the caller.
///
/// After each call to a theory, the caller takes the new atoms, clauses, propagations and splits.
#[derive(Debug)]
pub struct Context {
    /// The terms.
    pub terms: TermStore,
    /// The budget and the tracer.
    pub monitor: Monitor,
    /// Whether explanations should carry certificates.
    pub wants_certificates: bool,
    /// Where the search trades clauses with those of other threads.
    pub exchange: Option<Exchange>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) clausifier: Clausifier,
    literals: TermMap<Lit>,
    watched: TermMap<()>,
    new_atoms: VecDeque<(Term, Lit)>,
    clause_literals: VecDeque<Lit>,
    clauses: VecDeque<(u32, Retention)>,
    propagations: VecDeque<(Lit, u32)>,
    splits: VecDeque<Lit>,
    suggests_restart: bool,
    /// By variable, its value at the last final check, if a theory has asked for that.
    assignment: Option<Vec<bool>>,
}

impl Default for Context {
    fn default() -> Self {
        Context::new(TermStore::new())
    }
}

impl Context {
    /// A context over `terms`, whose only variable is that of [`Lit::TRUE`].
    pub fn new(terms: TermStore) -> Context {
        let mut cx = Context {
            terms,
            monitor: Monitor::default(),
            wants_certificates: false,
            exchange: None,
            variables: Vec::new(),
            clausifier: Clausifier::default(),
            literals: TermMap::default(),
            watched: TermMap::default(),
            new_atoms: VecDeque::new(),
            clause_literals: VecDeque::new(),
            clauses: VecDeque::new(),
            propagations: VecDeque::new(),
            splits: VecDeque::new(),
            suggests_restart: false,
            assignment: None,
        };
        cx.variable_for(Term::TRUE);
        cx.literals.insert(Term::FALSE, Lit::FALSE);
        cx
    }

    /// How many variables there are.
    #[inline]
    pub fn var_count(&self) -> usize {
        self.variables.len()
    }

    /// The positive literal of a new variable that stands for no formula.
    pub fn fresh_literal(&mut self) -> Lit {
        self.variables.push(Variable {
            formula: None,
            is_gate: false,
            is_auxiliary: false,
            defined: [false; 2],
        });
        Var::from_index(self.variables.len() - 1).literal(true)
    }

    /// The literal of a formula that is not a negation, made if need be. Declared Boolean constants
    /// and connectives are the search's own business; anything else is an atom.
    pub(crate) fn variable_for(&mut self, formula: Term) -> Lit {
        if let Some(&lit) = self.literals.get(formula) {
            return lit;
        }
        let lit = self.fresh_literal();
        let is_gate = self.terms.is_connective(formula);
        self.variables[lit.var().index()] =
            Variable { formula: Some(formula), is_gate, is_auxiliary: false, defined: [false; 2] };
        self.literals.insert(formula, lit);
        if !is_gate && !self.terms.is_constant(formula) {
            self.new_atoms.push_back((formula, lit));
        }
        lit
    }

    /// The literal of `formula`, which is not a negation. If it is new, it is an atom whatever its
    /// shape: a theory gets it whole, and no clause defines it.
    pub fn atom(&mut self, formula: Term) -> Lit {
        self.find_literal(formula).unwrap_or_else(|| {
            let lit = self.new_atom(formula);
            self.literals.insert(formula, lit);
            lit
        })
    }

    /// A new literal for an atom that only a theory's own lemmas have. No formula will share it, so the
    /// theory's models need not agree with it.
    pub fn auxiliary_atom(&mut self, atom: Term) -> Lit {
        let lit = self.new_atom(atom);
        self.variables[lit.var().index()].is_auxiliary = true;
        lit
    }

    /// Whether `var` is that of an [auxiliary atom](Self::auxiliary_atom).
    pub fn is_auxiliary(&self, var: Var) -> bool {
        self.variables[var.index()].is_auxiliary
    }

    fn new_atom(&mut self, atom: Term) -> Lit {
        let lit = self.fresh_literal();
        self.variables[lit.var().index()] = Variable {
            formula: Some(atom),
            is_gate: false,
            is_auxiliary: false,
            defined: [true; 2],
        };
        self.new_atoms.push_back((atom, lit));
        lit
    }

    /// Has the caller tell the theory the truth value of any formula, such as an argument of a
    /// function, through the new atom `(= formula true)`. Asking again changes nothing.
    pub fn watch(&mut self, formula: Term) {
        if matches!(formula, Term::TRUE | Term::FALSE) || self.watched.contains(formula) {
            return;
        }
        self.watched.insert(formula, ());
        let atom = self.terms.build(Op::Eq, &[formula, Term::TRUE]);
        let truth = self.literal(formula);
        self.restate(atom, truth);
    }

    /// Has the caller register `atom` anew, with a new literal that is equivalent to `truth`. This is
    /// how a theory hears of an atom that may have been asserted before it mattered.
    pub fn restate(&mut self, atom: Term, truth: Lit) -> Lit {
        let lit = self.new_atom(atom);
        self.add_clause(&[!lit, truth], Retention::Permanent);
        self.add_clause(&[lit, !truth], Retention::Permanent);
        lit
    }

    /// Asks the caller to give every variable a value before each final check from now on, for
    /// [`holds`](Self::holds) to read. A theory that encodes its terms in clauses needs that.
    pub fn request_assignment(&mut self) {
        self.assignment.get_or_insert_default();
    }

    /// Whether a theory has [asked](Self::request_assignment) for the assignment.
    #[inline]
    pub fn wants_assignment(&self) -> bool {
        self.assignment.is_some()
    }

    /// Records an assignment that satisfies all clauses, if one is wanted. The caller does so before
    /// a final check.
    pub fn record_assignment(&mut self, holds: impl Fn(Lit) -> bool) {
        if let Some(assignment) = &mut self.assignment {
            let literals = (0..self.variables.len()).map(|at| Var::from_index(at).literal(true));
            assignment.clear();
            assignment.extend(literals.map(holds));
        }
    }

    /// Whether `lit` holds in the recorded assignment.
    ///
    /// # Panics
    /// If none was requested, or the variable is newer than it.
    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        let assignment = self.assignment.as_ref().expect("the assignment was requested");
        assignment[lit.var().index()] == lit.is_positive()
    }

    /// The literal of `formula`, if it has one.
    pub fn find_literal(&self, formula: Term) -> Option<Lit> {
        let (formula, positive) = self.terms.strip_negations(formula);
        self.literals.get(formula).map(|lit| lit.signed(positive))
    }

    /// The formula that `var` stands for.
    pub fn formula(&self, var: Var) -> Option<Term> {
        self.variables[var.index()].formula
    }

    /// `lit` in the user's words. A variable for a connective, or for nothing, goes by its number.
    pub fn display(&self, lit: Lit) -> impl Display + '_ {
        fmt::from_fn(move |f| match self.formula(lit.var()) {
            Some(Term::TRUE) => write!(f, "{}", lit.is_positive()),
            Some(atom) if !self.variables[lit.var().index()].is_gate => {
                write!(
                    f,
                    "{}{}",
                    if lit.is_positive() { "" } else { "¬" },
                    self.terms.display(atom)
                )
            }
            _ => write!(f, "{lit:?}"),
        })
    }

    /// Asks the caller to make `clause` hold from now on. From a theory, it must be valid, for
    /// some values of the constants that the theory has declared.
    pub fn add_clause(&mut self, clause: &[Lit], retention: Retention) {
        self.clause_literals.extend(clause);
        self.clauses.push_back((clause.len() as u32, retention));
    }

    /// Reports that the asserted literals imply `lit`, which belongs to a registered atom. `cause`
    /// is the theory's own note, handed back if it is asked to [explain](crate::Theory::explain).
    #[inline]
    pub fn propagate(&mut self, lit: Lit, cause: u32) {
        self.propagations.push_back((lit, cause));
    }

    /// Asks the caller to decide `lit`, which is not yet asserted either way, trying it true first.
    pub fn split(&mut self, lit: Lit) {
        self.splits.push_back(lit);
    }

    /// Advises the caller to take its decisions afresh, since the theory would now choose other
    /// polarities. The caller need not follow. To let a search end, advise this ever more rarely.
    pub fn suggest_restart(&mut self) {
        self.suggests_restart = true;
    }

    /// Takes that advice, if it was given.
    #[inline]
    pub fn take_restart(&mut self) -> bool {
        std::mem::take(&mut self.suggests_restart)
    }

    /// Whether atoms or clauses are waiting.
    #[inline]
    pub fn has_additions(&self) -> bool {
        !self.new_atoms.is_empty() || !self.clauses.is_empty()
    }

    /// Whether atoms, clauses or splits are waiting, so that a final check has not found a model.
    pub fn has_requests(&self) -> bool {
        self.has_additions() || !self.splits.is_empty()
    }

    /// Makes a combiner's `call` to one of its members. The cause of each new propagation goes to
    /// `causes` with that member, and its position there takes its place.
    #[inline]
    pub fn relay<R>(
        &mut self,
        member: usize,
        causes: &mut Vec<(usize, u32)>,
        call: impl FnOnce(&mut Context) -> R,
    ) -> R {
        let first = self.propagations.len();
        let result = call(self);
        if self.propagations.len() > first {
            for (_, cause) in self.propagations.range_mut(first..) {
                causes.push((member, *cause));
                *cause = causes.len() as u32 - 1;
            }
        }
        result
    }

    /// Takes the oldest atom that is not yet registered, with its literal.
    pub fn next_atom(&mut self) -> Option<(Term, Lit)> {
        self.new_atoms.pop_front()
    }

    /// Takes the oldest waiting clause into `clause`.
    pub fn next_clause(&mut self, clause: &mut Vec<Lit>) -> Option<Retention> {
        let (length, retention) = self.clauses.pop_front()?;
        clause.clear();
        clause.extend(self.clause_literals.drain(..length as usize));
        Some(retention)
    }

    /// Takes the oldest waiting propagation, with its cause.
    #[inline]
    pub fn next_propagation(&mut self) -> Option<(Lit, u32)> {
        self.propagations.pop_front()
    }

    /// Takes the oldest waiting split.
    #[inline]
    pub fn next_split(&mut self) -> Option<Lit> {
        self.splits.pop_front()
    }

    /// Drops the waiting propagations and splits, as the caller must when it backtracks.
    #[inline]
    pub fn discard_consequences(&mut self) {
        self.propagations.clear();
        self.splits.clear();
    }

    /// As [`Monitor::within_steps`], for work that needs the whole context.
    pub fn within_steps<T>(&mut self, steps: u64, work: impl FnOnce(&mut Context) -> T) -> T {
        Monitor::limit(self, |cx| &mut cx.monitor, steps, work)
    }

    /// The present point, to [`truncate`](Self::truncate) to later. Nothing may be waiting.
    pub fn mark(&self) -> ContextMark {
        debug_assert!(!self.has_additions());
        let (literals, watched) = (self.literals.keys().len(), self.watched.keys().len());
        ContextMark { variables: self.variables.len(), literals, watched }
    }

    /// Frees the variables made since `mark`, and drops all that is waiting. The terms stay.
    pub fn truncate(&mut self, mark: ContextMark) {
        self.variables.truncate(mark.variables);
        self.literals.truncate(mark.literals);
        self.watched.truncate(mark.watched);
        self.new_atoms.clear();
        self.clause_literals.clear();
        self.clauses.clear();
        self.discard_consequences();
    }
}
