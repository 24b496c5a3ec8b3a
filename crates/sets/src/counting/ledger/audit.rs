//! What one final check of a ledger has at hand.

use quilt_euf::Graph;
use quilt_term::{Integer, TermMap, Value};
use quilt_theory::{Context, Lit};

use crate::counting::Counters;
use crate::counting::components::Component;
use crate::counting::cone::Cut;
use crate::counting::shape::Bound;
use crate::event::{self, Event};
use crate::members::Member;

pub(super) struct Audit<'a> {
    pub cx: &'a mut Context,
    pub graph: &'a mut Graph,
    pub component: &'a Component,
    /// By link of the component.
    pub links: Vec<Bound>,
    pub members: Vec<&'a Member>,
    pub values: &'a TermMap<Value>,
    pub capacity: Option<Integer>,
    pub counters: &'a mut Counters,
}

impl Audit<'_> {
    /// The assertions that imply the links at these positions.
    pub(super) fn explain(&mut self, links: &[usize]) -> Vec<Lit> {
        let reasons: Vec<_> = links.iter().map(|&at| self.component.links[at].reason).collect();
        let mut premises = Vec::new();
        self.graph.explain(&reasons, &mut premises);
        premises.sort_unstable();
        premises.dedup();
        premises
    }

    pub(super) fn trace_cut(&mut self, cut: &Cut, premises: &[Lit]) {
        if !self.cx.monitor.tracer.is_on() {
            return;
        }
        let given = premises.iter().map(|&lit| self.cx.display(lit).to_string()).collect();
        let terms = &self.cx.terms;
        let name = |row: usize| match self.component.cardinalities.get(row) {
            Some(&size) => format!("|{}|", terms.display(terms.args(size)[0])),
            None => "|the sort|".into(),
        };
        let [low, high] = [Integer::is_negative, Integer::is_positive].map(|is_wanted| {
            let rows = cut.weights.iter().enumerate().filter(|row| is_wanted(row.1));
            let part = |(row, weight): (usize, &Integer)| match weight.abs() {
                size if size.is_one() => name(row),
                size => format!("{size} {}", name(row)),
            };
            rows.map(part).reduce(|sum, next| format!("{sum} + {next}")).unwrap_or("0".into())
        });
        event::emit(self.cx, |_| Event::Cut { inequality: format!("{low} <= {high}"), given });
    }
}
