//! From formulas to clauses, and from the search's log back to steps.

use quilt_proof::{Proof, Rule, StepId, axioms};
use quilt_sat::{ClauseLog, Origin, Search};
use quilt_term::{Model, Rational, Sort, Term};
use quilt_theory::{Certificate, Context, Grounding, Lit, Outcome, Reason, Theory};

use crate::census::{Census, is_heavy};
use crate::clauses::{Clauses, Source};
use crate::hints::hints;
use crate::instances::instances;
use crate::literal::Literal;
use crate::steps::Steps;

/// What the theories will be given, for the caller to choose them by.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Vocabulary {
    /// The atoms.
    pub atoms: Vec<Term>,
    /// The terms with arguments whose operator is neither Boolean nor arithmetic.
    pub applications: Vec<Term>,
}

/// How much of the problem the search gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Wide products and quotients of bit-vectors are left free. A refutation often needs none.
    Coarse,
    /// All that the prover can define.
    Full,
}

/// One attempt to refute some formulas.
#[derive(Debug)]
pub struct Prover<'a> {
    steps: Steps<'a>,
    clauses: Clauses,
}

impl<'a> Prover<'a> {
    /// Whether the search decides `formulas`, so that it is worth running before their answer is known.
    /// With bit-vectors or quantifiers it can only refute.
    pub fn finds_models(cx: &Context, formulas: &[Term]) -> bool {
        !formulas.iter().any(|&formula| cx.terms.is_quantified(formula))
            && !Census::take(&cx.terms, formulas).has_bit_vectors
    }

    /// The details that are worth trying for `formulas`, in order.
    pub fn details(cx: &Context, formulas: &[Term]) -> &'static [Detail] {
        let has_heavy =
            Census::take(&cx.terms, formulas).terms().iter().any(|&it| is_heavy(&cx.terms, it));
        if has_heavy { &[Detail::Coarse, Detail::Full] } else { &[Detail::Full] }
    }

    /// Puts the clauses of `formulas` in `cx`, which must have had none. The proof will assume them
    /// [written out](axioms::written_out). Of quantifiers it knows only `groundings`.
    ///
    /// # Errors
    /// If the context's budget runs out.
    pub fn new(
        cx: &'a mut Context,
        formulas: &[Term],
        groundings: &[Grounding],
        detail: Detail,
    ) -> Result<Prover<'a>, Reason> {
        let (mut census, mut formulas) = (Census::take(&cx.terms, formulas), formulas.to_vec());
        if census.has_shorthands {
            formulas = axioms::written_out(&mut cx.terms, &formulas);
            census = Census::take(&cx.terms, &formulas);
        }
        let mut steps = Steps::new(cx);
        let assumed = formulas.iter().map(|&formula| steps.axiom(Rule::Assume, &[formula], &[]));
        let mut sources: Vec<Source> = assumed.map(Source::Step).collect();
        let grounded = steps.ground(&formulas, groundings)?;
        if !grounded.is_empty() {
            formulas.extend(grounded.iter().flat_map(|&id| steps.proof.step(id).clause));
            census = Census::take(&steps.cx.terms, &formulas);
            sources.extend(grounded.into_iter().map(Source::Step));
        }
        sources.extend(hints(&mut steps, &census).into_iter().map(Source::Step));
        if census.has_bit_vectors {
            sources.extend(instances(&mut steps, &census)?);
        }
        let mut clauses = Clauses::new(census, detail == Detail::Coarse);
        clauses.load(&mut steps, sources)?;
        Ok(Prover { steps, clauses })
    }

    /// The context, and what the theories will be given.
    pub fn vocabulary(&mut self) -> (&mut Context, &Vocabulary) {
        (self.steps.cx, &self.clauses.lowering.vocabulary)
    }

    /// Runs a new `search`. A model is one of the clauses: the caller must check it against the
    /// formulas, since what the prover cannot define it leaves free.
    pub fn run<T: Theory>(mut self, search: &mut Search<T>) -> Outcome<Model, Proof> {
        let cx = &mut *self.steps.cx;
        search.start_log();
        match search.solve(cx, &[]) {
            Outcome::Unknown(reason) => Outcome::Unknown(reason),
            Outcome::Sat(()) => {
                let values = search.model(cx);
                Outcome::Sat(Model::from_values(&cx.terms, &values))
            }
            Outcome::Unsat(_) => (search.take_log(&mut cx.monitor.budget))
                .and_then(|log| self.replay(&log))
                .map_or_else(Outcome::Unknown, Outcome::Unsat),
        }
    }

    fn replay(&mut self, log: &ClauseLog) -> Result<Proof, Reason> {
        let mut proved: Vec<StepId> = Vec::with_capacity(log.len());
        let (mut clause, mut premises) = (Vec::new(), Vec::new());
        for id in 0..log.len() as u32 {
            self.steps.cx.monitor.budget.poll()?;
            clause.clear();
            clause.extend(log.literals(id).iter().map(|&lit| self.meaning(lit)));
            let steps = &mut self.steps;
            let step = match log.origin(id) {
                Origin::Given(position) => self.clauses.prove(steps, position as usize),
                Origin::Derived(antecedents) => {
                    premises.clear();
                    premises.extend(antecedents.iter().map(|&id| proved[id as usize]));
                    Some(steps.derive(&clause, &premises, &[]))
                }
                Origin::Theory(Some(Certificate::Farkas(weights))) => {
                    self.weighted_sum(log.literals(id), &clause, weights)
                }
                _ => None,
            };
            let lemmas = &mut self.clauses.links.lemmas;
            proved.push(step.unwrap_or_else(|| lemmas.prove(&mut self.steps, &clause)));
        }
        let last = self.steps.derive(&[], &proved[proved.len().saturating_sub(1)..], &[]);
        Ok(self.steps.proof.trimmed(last))
    }

    /// The step for a certificate. The theory may have had an equation the other way round.
    fn weighted_sum(
        &mut self,
        lits: &[Lit],
        clause: &[Literal],
        weights: &[Rational],
    ) -> Option<StepId> {
        let (cx, mut parts) = (&mut *self.steps.cx, Vec::new());
        for ((lit, &literal), weight) in lits.iter().zip(clause).zip(weights) {
            let left = *cx.terms.args(cx.formula(lit.var())?).first()?;
            let left = self.clauses.lowering.lift(&mut cx.terms, left, drop);
            let is_turned = cx.terms.args(literal.atom).first() != Some(&left);
            parts.push((!literal, if is_turned { -weight } else { weight.clone() }));
        }
        self.clauses.links.lemmas.sums.add_up(&mut self.steps, &parts)
    }

    /// What a literal of the search says of the user's terms.
    fn meaning(&mut self, lit: Lit) -> Literal {
        if let Some(Some(meaning)) = self.clauses.meanings.get(lit.var().index()) {
            return meaning.signed(lit.is_positive());
        }
        let Steps { cx, proof, .. } = &mut self.steps;
        let formula =
            cx.formula(lit.var()).unwrap_or_else(|| cx.terms.fresh_constant("b", Sort::BOOL));
        let formula = self.clauses.lowering.lift(&mut cx.terms, formula, |witness| {
            proof.declare_witness(witness);
            self.clauses.links.lemmas.unclaimed.insert(witness);
        });
        let meaning = Literal::of(&cx.terms, formula).signed(lit.is_positive());
        self.clauses.set_meaning(lit, meaning);
        meaning
    }
}
