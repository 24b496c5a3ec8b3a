//! Checks that come with a proof.

mod minimize;
mod search;

use std::collections::BTreeSet;
use std::mem::take;

use quilt_proof::{Proof, Rule, Step, Verdict, axioms};
use quilt_prover::{Detail, Prover};
use quilt_term::{Model, Term};
use quilt_theory::{Context, Grounding, Outcome, Reason};

use crate::solver::verify;
use crate::{Answer, Core, Solver};

impl Solver {
    /// Like [`check_assuming`](Self::check_assuming), with a proof if the answer is `Unsat`. What
    /// could not be justified, or not within the limits, is a [hole](Proof::holes) in it.
    ///
    /// The proof is over the solver's [terms](Self::terms), for as long as those are not freed.
    ///
    /// ```
    /// use quilt_smt::{Answer, Op, Solver, Sort, Verdict};
    ///
    /// let mut solver = Solver::new();
    /// let x = solver.terms_mut().declare_constant("x", Sort::BOOL);
    /// let absurd = solver.terms_mut().build(Op::Xor, &[x, x]);
    /// let (answer, proof) = solver.check_with_proof(&[absurd]);
    /// assert_eq!(answer, Answer::Unsat);
    /// assert_eq!(solver.check_proof(&proof.unwrap(), &[absurd]), Verdict::Valid);
    /// ```
    ///
    /// # Panics
    /// If an assumption is not of sort `Bool`.
    #[track_caller]
    pub fn check_with_proof(&mut self, assumptions: &[Term]) -> (Answer, Option<Proof>) {
        let is_first = self.statistics.iter().all(|(name, _)| name != "checks");
        self.start_check(assumptions);
        let (outcome, proof) = self.decide_with_proof(assumptions, is_first);
        if let Some(proof) = &proof {
            self.statistics.add("proof-steps", proof.steps().len() as u64);
            self.statistics.add("proof-holes", proof.holes() as u64);
        }
        (self.end_check(outcome), proof)
    }

    /// Has the independent checker say whether `proof` refutes the assertions and `assumptions`.
    pub fn check_proof(&mut self, proof: &Proof, assumptions: &[Term]) -> Verdict {
        let formulas: Vec<Term> = self.assertions().chain(assumptions.iter().copied()).collect();
        quilt_proof::check(&mut self.cx.terms, &formulas, proof)
    }

    /// The prover starts afresh each time. So after the first check, and where it cannot say `sat`,
    /// it waits for the ordinary answer.
    fn decide_with_proof(
        &mut self,
        assumptions: &[Term],
        is_first: bool,
    ) -> (Outcome<Model, Core>, Option<Proof>) {
        let formulas: Vec<Term> = self.assertions().chain(assumptions.iter().copied()).collect();
        let is_plain = self.plugins.is_empty() && self.options().procedures.is_empty();
        let goes_first = is_first && is_plain && Prover::finds_models(&self.cx, &formulas);
        if goes_first {
            match self.run_prover(&formulas, &[], Detail::Full) {
                Outcome::Unsat(proof) => {
                    let core = self.core_of(&proof, &formulas);
                    return (Outcome::Unsat(core), Some(proof));
                }
                Outcome::Sat(model)
                    if verify(&self.cx.terms, &model, formulas.iter().copied()).is_ok() =>
                {
                    return (Outcome::Sat(model), None);
                }
                _ => {}
            }
        }
        let core = match self.decide(assumptions).unwrap_or_else(Outcome::Unknown) {
            Outcome::Unsat(core) => core,
            other => return (other, None),
        };
        let untracked =
            self.assertions.iter().filter(|each| !each.is_tracked).map(|each| each.formula);
        let needed: Vec<Term> =
            untracked.chain([&core.assertions[..], &core.assumptions].concat()).collect();
        let details = if goes_first { &[] } else { Prover::details(&self.cx, &needed) };
        #[cfg(feature = "quantifiers")]
        let groundings = self.find_groundings(&needed);
        #[cfg(not(feature = "quantifiers"))]
        let groundings = Vec::new();
        let prove = |&detail| self.run_prover(&needed, &groundings, detail).conflict();
        let proof = details.iter().find_map(prove);
        (Outcome::Unsat(core), Some(proof.unwrap_or_else(|| one_hole(&needed))))
    }

    /// What `proof` assumes of `formulas`, which are the assertions and then the assumptions.
    fn core_of(&mut self, proof: &Proof, formulas: &[Term]) -> Core {
        let mut core = Core::default();
        if formulas.len() == self.assertions.len()
            && !self.assertions.iter().any(|it| it.is_tracked)
        {
            return core;
        }
        let long_forms = axioms::written_out(&mut self.cx.terms, formulas);
        let mut unlisted: BTreeSet<Term> = proof.assumptions().collect();
        for (assertion, long_form) in self.assertions.iter().zip(&long_forms) {
            if unlisted.remove(long_form) && assertion.is_tracked {
                core.assertions.push(assertion.formula);
            }
        }
        let assumed = formulas.iter().zip(&long_forms).skip(self.assertions.len());
        core.assumptions.extend(assumed.filter(|each| unlisted.remove(each.1)).map(|each| each.0));
        core
    }

    /// Runs the prover in a context of its own, so that the pipeline's variables stay as they are.
    fn run_prover(
        &mut self,
        formulas: &[Term],
        groundings: &[Grounding],
        detail: Detail,
    ) -> Outcome<Model, Proof> {
        let mut cx = Context::new(take(&mut self.cx.terms));
        cx.monitor = take(&mut self.cx.monitor);
        let outcome: Result<_, Reason> =
            Prover::new(&mut cx, formulas, groundings, detail).map(|mut prover| {
                let (cx, vocabulary) = prover.vocabulary();
                let mut search = search::for_vocabulary(cx, vocabulary, self.options());
                let outcome = prover.run(&mut search);
                search.statistics(&mut self.statistics);
                outcome
            });
        (self.cx.terms, self.cx.monitor) = (cx.terms, cx.monitor);
        outcome.unwrap_or_else(Outcome::Unknown)
    }
}

/// The proof that only says which formulas were found to be contradictory.
fn one_hole(formulas: &[Term]) -> Proof {
    let mut proof = Proof::new();
    let assume =
        |&it| proof.push(Step { rule: Rule::Assume, clause: &[it], premises: &[], args: &[] });
    let premises: Vec<_> = formulas.iter().map(assume).collect();
    proof.push(Step { rule: Rule::Hole, clause: &[], premises: &premises, args: &[] });
    proof
}
