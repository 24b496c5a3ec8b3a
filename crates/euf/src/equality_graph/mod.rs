//! Equality logic by equality graphs (Kroening and Strichman, after Bryant and Velev).
//!
//! The graph has a vertex for each variable, and an equality or a disequality edge for each literal
//! of the negation normal form. A set of literals is unsatisfiable exactly when it has a
//! *contradictory cycle*: one with a single disequality edge.

mod encoding;
mod event;
mod forest;
mod graph;
mod partition;

use quilt_term::{PostOrder, Term, TermMap, TermStore};
use quilt_theory::{Budget, Monitor, Reason};

use crate::Reduction;
use crate::ackermann::to_equality_logic;
use crate::reduction::fold::connect;
use crate::reduction::polarity::polarities;
use encoding::Encoding;
use event::Event;
use graph::Graph;
pub(crate) use partition::Partition;

const NAME: &str = "equality-graph";

/// Reduces QF_UF formulas to propositional logic: connectives and Boolean constants.
///
/// Functions go first, by [`ackermann`](crate::ackermann()). Then each literal that is on no simple
/// contradictory cycle of the equality graph becomes true, each other equation becomes a Boolean
/// constant, and the constraints make equality transitive on each triangle of a chordal completion.
///
/// ```
/// use quilt_term::TermStore;
/// use quilt_theory::Monitor;
///
/// let mut terms = TermStore::new();
/// let sort = terms.declare_sort("U");
/// let [x, y, z] = ["x", "y", "z"].map(|name| terms.declare_constant(name, sort));
/// let mut cycle = [terms.equality(x, y), terms.equality(y, z), terms.equality(z, x)];
/// cycle[2] = terms.negate(cycle[2]);
///
/// let reduction = quilt_euf::equality_graph(&mut terms, &mut Monitor::default(), &cycle)?;
/// assert_eq!(terms.display(reduction.formulas()[2]).to_string(), "(not e!3)");
/// assert_eq!(reduction.constraints().len(), 3);
/// # Ok::<(), quilt_theory::Reason>(())
/// ```
///
/// # Errors
/// [`Reason::Incomplete`] names a term outside QF_UF. Any other reason is the budget's.
pub fn equality_graph(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &[Term],
) -> Result<Reduction, Reason> {
    let Reduction { formulas: images, constraints, mut partition, tables } =
        to_equality_logic(NAME, terms, monitor, formulas)?;
    let mut all = [images, constraints].concat();
    let graph = simplify(terms, monitor, &mut all, &mut partition)?;
    graph.trace_contradictory_cycles(terms, monitor)?;

    let mut encoding = Encoding::new(terms, monitor, &graph)?;
    let mut encoders = TermMap::default();
    for edge in &graph.edges {
        let encoder = encoding.encoder(edge.ends);
        encoders.insert(edge.atom, encoder);
        if edge.polarity.positive {
            partition.join_if(edge.atom, encoder);
        }
    }
    let transitivity = encoding.transitivity()?;
    replace(terms, &mut monitor.budget, &mut all, encoders)?;
    let mut constraints = all.split_off(formulas.len());
    constraints.retain(|&constraint| constraint != Term::TRUE);
    constraints.extend(transitivity);
    Ok(Reduction { formulas: all, constraints, partition, tables })
}

/// Makes true the literals that are on no simple contradictory cycle, until the formulas lose no
/// more, and returns the last graph.
fn simplify(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &mut [Term],
    partition: &mut Partition,
) -> Result<Graph, Reason> {
    loop {
        let graph = Graph::new(terms, &polarities(terms, &mut monitor.budget, formulas)?);
        monitor.tracer.emit(NAME, || Event::graph(terms, &graph));
        partition.include(&graph.variables);
        let mut truths = TermMap::default();
        for edge in graph.harmless_edges() {
            let holds = edge.polarity.positive;
            let literal = || event::literal(terms, edge.atom, holds);
            monitor.tracer.emit(NAME, || Event::Simplify { literal: literal() });
            truths.insert(edge.atom, Term::from(holds));
            if holds {
                partition.join_if(edge.atom, Term::TRUE);
            }
        }
        if truths.keys().is_empty() {
            return Ok(graph);
        }
        replace(terms, &mut monitor.budget, formulas, truths)?;
    }
}

/// Replaces atoms by their `images`, folding the connectives above them.
fn replace(
    terms: &mut TermStore,
    budget: &mut Budget,
    formulas: &mut [Term],
    mut images: TermMap<Term>,
) -> Result<(), Reason> {
    let mut walk = PostOrder::default();
    for formula in formulas {
        walk.restart(*formula);
        while let Some(term) = walk.next(terms, |term| images.contains(term)) {
            budget.poll()?;
            let args: Vec<Term> = terms.args(term).iter().map(|&arg| images[arg]).collect();
            let is_same = args == terms.args(term);
            images.insert(term, if is_same { term } else { connect(terms, terms.op(term), &args) });
        }
        *formula = images[*formula];
    }
    Ok(())
}
