//! Deciding a formula, and checking the model against it.

use std::io::{self, BufWriter, Write};

use quilt_theory::{
    Context, Exchange, Lit, Monitor, Outcome, Reason, Retention, Statistics, Var, race,
};

use super::numbering::Numbering;
use super::proof::{write_drat, write_lrat};
use super::{Cnf, ProofFormat};
use crate::offline::solve_skeleton;
use crate::proof::Record;
use crate::{NoTheory, Search, Settings};

impl Cnf {
    /// Decides the formula within what is left of the monitor's budget, and adds the counters of
    /// the search to `statistics`.
    ///
    /// A model has been checked against the clauses. It lists the true literals by variable, and
    /// leaves out variables that no clause has only if they far outnumber the rest.
    pub fn solve(
        &self,
        settings: Settings,
        monitor: &mut Monitor,
        statistics: &mut Statistics,
    ) -> Outcome<Vec<i32>, ()> {
        self.solve_sharing(settings, None, monitor, statistics)
    }

    /// As [`solve`](Self::solve), by a [varied](Settings::varied) search on each further thread. They share
    /// short clauses. The trace and the counters are those of this thread.
    pub fn solve_on_threads(
        &self,
        settings: Settings,
        threads: usize,
        monitor: &mut Monitor,
        statistics: &mut Statistics,
    ) -> Outcome<Vec<i32>, ()> {
        let mut exchanges = Exchange::members();
        let own = exchanges.next().filter(|_| threads > 1);
        let rival = |(number, exchange): (usize, Exchange)| {
            let settings = settings.varied(number);
            move |budget| {
                let (mut monitor, mut counters) = (Monitor::default(), Statistics::default());
                monitor.budget = budget;
                let outcome =
                    self.solve_sharing(settings, Some(exchange), &mut monitor, &mut counters);
                (outcome.is_sat() || outcome.is_unsat()).then_some(outcome)
            }
        };
        let lead = |monitor: &mut Monitor| self.solve_sharing(settings, own, monitor, statistics);
        let rivals = (1..threads).zip(exchanges).map(rival);
        let (own, other) = race(monitor, |monitor| &mut monitor.budget, lead, rivals);
        other.unwrap_or(own)
    }

    fn solve_sharing(
        &self,
        settings: Settings,
        mut exchange: Option<Exchange>,
        monitor: &mut Monitor,
        statistics: &mut Statistics,
    ) -> Outcome<Vec<i32>, ()> {
        self.in_context(monitor, |cx, numbering| {
            let mut search = Search::new(NoTheory, settings);
            self.load(cx, numbering, |cx| search.absorb(cx))?;
            exchange.iter_mut().for_each(|exchange| exchange.agree(0, cx.var_count()));
            cx.exchange = exchange;
            let outcome = search.solve(cx, &[]);
            search.statistics(statistics);
            Ok(outcome)
        })
    }

    /// As [`solve`](Self::solve), and writes a proof, which is complete if the answer is `Unsat`.
    /// The search is the same, with all its simplifications.
    pub fn solve_with_proof(
        &self,
        settings: Settings,
        monitor: &mut Monitor,
        statistics: &mut Statistics,
        format: ProofFormat,
        output: impl Write,
    ) -> io::Result<Outcome<Vec<i32>, ()>> {
        let (mut output, mut written) = (BufWriter::new(output), Ok(()));
        let outcome = self.in_context(monitor, |cx, numbering| {
            let mut search = Search::new(NoTheory, settings);
            *search.record() = Record::started(false);
            self.load(cx, numbering, |cx| search.absorb(cx))?;
            let mut drain = |record: &mut Record| {
                if format == ProofFormat::Drat && written.is_ok() {
                    written = write_drat(&mut output, numbering, record);
                }
                if written.is_ok() { Ok(()) } else { Err(Reason::Interrupted) }
            };
            let outcome = search.solve_and_drain(cx, &[], &mut drain);
            search.statistics(statistics);
            drain(search.record())?;
            if format == ProofFormat::Lrat && outcome.is_unsat() {
                let log = search.take_log(&mut cx.monitor.budget)?;
                written = write_lrat(&mut output, numbering, &log, self.clauses().count() as u64);
            }
            Ok(outcome)
        });
        written.and_then(|()| output.flush()).map(|()| outcome)
    }

    /// As [`solve`](Self::solve), but by varisat.
    pub fn solve_on_varisat(&self, monitor: &mut Monitor) -> Outcome<Vec<i32>, ()> {
        self.in_context(monitor, |cx, numbering| {
            self.load(cx, numbering, |_| {})?;
            solve_skeleton(cx)
        })
    }

    fn in_context(
        &self,
        monitor: &mut Monitor,
        decide: impl FnOnce(&mut Context, &Numbering) -> Result<Outcome<(), Vec<Lit>>, Reason>,
    ) -> Outcome<Vec<i32>, ()> {
        let mut cx = Context::default();
        cx.request_assignment();
        let numbering = Numbering::new(self, &mut cx);
        std::mem::swap(monitor, &mut cx.monitor);
        let outcome = decide(&mut cx, &numbering).unwrap_or_else(Outcome::Unknown);
        std::mem::swap(monitor, &mut cx.monitor);

        let holds = |lit: &i32| cx.holds(numbering.literal(*lit));
        if outcome.is_sat()
            && let Some(at) = self.clauses().position(|clause| !clause.iter().any(holds))
        {
            return Outcome::Unknown(Reason::Internal(format!(
                "the model fails clause {}",
                at + 1
            )));
        }
        let numbers =
            (1..cx.var_count()).map(|index| numbering.number(Var::from_index(index).literal(true)));
        outcome.map(|()| numbers.map(|var| if holds(&var) { var } else { -var }).collect(), drop)
    }

    /// Has each clause taken at once, so that the formula never waits in the context as a whole.
    fn load(
        &self,
        cx: &mut Context,
        numbering: &Numbering,
        mut take: impl FnMut(&mut Context),
    ) -> Result<(), Reason> {
        let mut literals = Vec::new();
        for clause in self.clauses() {
            cx.monitor.budget.poll()?;
            literals.clear();
            literals.extend(clause.iter().map(|&lit| numbering.literal(lit)));
            cx.add_clause(&literals, Retention::Permanent);
            take(cx);
        }
        Ok(())
    }
}
