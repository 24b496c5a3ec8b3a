//! Checking a model against the abstract operations, and excluding it if it gets one wrong.

use quilt_term::BitVector;
use quilt_theory::{Context, Lit, Reason};
use rustc_hash::FxHashMap;

use super::lemmas::{self, Lemma, equal_if};
use super::{Kind, Progress, stages};
use crate::blast::Blaster;
use crate::event::Event;
use crate::word::Word;

/// An operation that the model gets wrong, with the values of its operands.
struct Mistake {
    at: usize,
    values: [BitVector; 2],
}

/// By kind and the values of the operands, an operation that the model gets right, or else any.
type Witnesses = FxHashMap<(Kind, [BitVector; 2]), usize>;

impl Blaster {
    /// Adds lemmas that the model violates, and says whether there were any. If not, the outputs
    /// that no clause speaks of now have their right values.
    pub(crate) fn refine(&mut self, cx: &mut Context) -> Result<bool, Reason> {
        self.simulator.reset();
        let (mistakes, witnesses) = self.find_mistakes(cx)?;
        // Encoding makes variables that the model does not have, so all is chosen first.
        let mut refinements = Vec::new();
        for mistake in &mistakes {
            refinements.push((mistake.at, self.choose_lemmas(cx, mistake, &witnesses)?));
        }
        for (at, (lemmas, progress)) in refinements {
            let abstractions = &mut self.abstractions;
            let operation = &mut abstractions.operations[at];
            for (lemma, gate) in lemmas {
                let event =
                    || Event::Refine { term: cx.terms.display(operation.term).to_string(), lemma };
                cx.monitor.tracer.emit(self.strategy.name(), event);
                self.encoder.require(&self.graph, cx, Lit::TRUE, gate)?;
                abstractions.lemmas += 1;
            }
            abstractions.blasted += u64::from(progress.precision == operation.operands[0].len());
            let earlier = std::mem::replace(&mut operation.progress, progress);
            if !abstractions.scopes.is_empty() {
                abstractions.trail.push((at, earlier));
            }
        }
        Ok(!mistakes.is_empty())
    }

    fn find_mistakes(&mut self, cx: &mut Context) -> Result<(Vec<Mistake>, Witnesses), Reason> {
        let Blaster { graph, encoder, simulator, abstractions, strategy, .. } = self;
        let (mut mistakes, mut witnesses) = (Vec::new(), Witnesses::default());
        for (at, operation) in abstractions.operations.iter().enumerate() {
            let width = operation.operands[0].len();
            if operation.progress.precision == width {
                continue;
            }
            cx.monitor.budget.spend(1 + (width * width / 4096) as u64)?;
            let values =
                operation.operands.each_ref().map(|it| simulator.word((graph, encoder), cx, it));
            let expected = operation.kind.outputs_at(&values[0], &values[1]);
            for (bit, &output) in (0..).zip(&operation.outputs) {
                graph.set_idle_value(output, expected.bit(bit));
            }
            let found = simulator.word((graph, encoder), cx, &operation.outputs);
            if found == expected {
                witnesses.insert((operation.kind, values), at);
                continue;
            }
            cx.monitor.tracer.emit(strategy.name(), || Event::Spurious {
                term: cx.terms.display(operation.term).to_string(),
                operands: values.each_ref().map(ToString::to_string),
                value: match operation.kind {
                    Kind::Product => found.to_string(),
                    Kind::Division => {
                        let [quotient, remainder] =
                            [0, width].map(|low| found.slice(low as u32, width as u32));
                        format!("{quotient} remainder {remainder}")
                    }
                },
            });
            witnesses.entry((operation.kind, values.clone())).or_insert(at);
            mistakes.push(Mistake { at, values });
        }
        Ok((mistakes, witnesses))
    }

    /// The cheap lemmas that the model violates, or else the stages up to one that it does.
    fn choose_lemmas(
        &mut self,
        cx: &mut Context,
        Mistake { at, values }: &Mistake,
        witnesses: &Witnesses,
    ) -> Result<(Vec<Lemma>, Progress), Reason> {
        const GATES_PER_BIT: usize = 40;
        let Blaster { graph, encoder, simulator, abstractions, .. } = self;
        let operation = &abstractions.operations[*at];
        graph.afford(&mut cx.monitor.budget, GATES_PER_BIT * operation.operands[0].len())?;
        let mut lemmas = lemmas::cheap(graph, operation);
        // Wide words make each of these passes long.
        let width = operation.operands[0].len() as u64;
        cx.monitor.budget.heed(width)?;
        let other = &abstractions.operations[witnesses[&(operation.kind, values.clone())]];
        let agree = graph.equal(&operation.operands.concat(), &other.operands.concat());
        let congruence = equal_if(graph, agree, &operation.outputs, &other.outputs);
        lemmas.push(("equal operands give equal results".into(), congruence));
        cx.monitor.budget.heed(width)?;
        lemmas.retain(|lemma| !simulator.bit((graph, encoder), cx, lemma.1));
        let (mut progress, mut is_excluded) = (operation.progress, !lemmas.is_empty());
        while !is_excluded {
            let lemma =
                stages::next(graph, &mut cx.monitor.budget, operation, values, &mut progress)?;
            is_excluded = !simulator.bit((graph, encoder), cx, lemma.1);
            // The division of short operands shares no gates with a longer one.
            if is_excluded || operation.kind == Kind::Product {
                lemmas.push(lemma);
            }
        }
        Ok((lemmas, progress))
    }
}
