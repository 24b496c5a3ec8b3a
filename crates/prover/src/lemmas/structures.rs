//! The axioms of arrays and datatypes, on the [closure](super::closure).

use quilt_proof::{Rule, StepId, axioms};
use quilt_term::{Op, Sort, SortKind, Term};
use rustc_hash::FxHashMap;

use super::Attempt;
use super::closure::Closure;
use crate::literal::Literal;
use crate::steps::Steps;

impl Steps<'_> {
    /// That the arrays of `equality` are equal or differ at `witness`, with the equality of the reads.
    pub(crate) fn extensionality(&mut self, equality: Term, witness: Term) -> (Term, StepId) {
        let terms = &mut self.cx.terms;
        let reads = [0, 1].map(|at| terms.build(Op::Select, &[terms.args(equality)[at], witness]));
        let reads = terms.build(Op::Eq, &reads);
        let differ = self.signed(reads, false);
        (reads, self.axiom(Rule::ArrayWitness, &[equality, differ], &[]))
    }
}

impl Closure {
    fn arg(&self, node: usize, at: usize) -> usize {
        self.args[self.nodes[node].args.start + at]
    }

    fn merge_by(&mut self, steps: &mut Steps<'_>, rule: Rule, op: Op, args: &[Term], value: Term) {
        let sides = [steps.cx.terms.build(op, args), value];
        let (equality, step) = steps.equation(rule, sides);
        self.premises.push(step);
        self.merge(steps, equality);
    }

    /// Adds the instances that apply, also to the terms that those bring. Says whether there were any.
    pub(super) fn apply_axioms(&mut self, steps: &mut Steps<'_>) -> bool {
        let before = self.instances.len();
        // By node, its class at the start; and by class, the stores and constant arrays next to it.
        let classes: Vec<usize> = self.nodes.iter().map(|node| node.root).collect();
        let mut arrays = FxHashMap::<usize, Vec<usize>>::default();
        for (node, &class) in classes.iter().enumerate() {
            let below = match steps.cx.terms.op(self.nodes[node].term) {
                Op::Store => Some(classes[self.arg(node, 0)]),
                Op::ConstArray(_) => None,
                _ => continue,
            };
            below
                .into_iter()
                .chain([class])
                .for_each(|it| arrays.entry(it).or_default().push(node));
        }
        self.wanted = None;
        let mut node = 0;
        while let Some(term) = self.nodes.get(node).map(|node| node.term) {
            if steps.cx.monitor.budget.heed(1).is_err() {
                return true;
            }
            let terms = &steps.cx.terms;
            match (terms.op(term), terms.args(term)) {
                (Op::Select, _) if !self.own_reads.contains(&node) => {
                    let near = classes.get(self.arg(node, 0)).and_then(|class| arrays.get(class));
                    near.into_iter().flatten().for_each(|&array| self.read(steps, node, array));
                }
                (Op::Store, &[_, index, value]) if self.instances.insert((node, node)) => {
                    let first_new = self.nodes.len();
                    self.merge_by(steps, Rule::ArrayWrite, Op::Select, &[term, index], value);
                    self.own_reads.extend(first_new..self.nodes.len());
                }
                (Op::ConstArray(_), _) if self.instances.insert((node, node)) => {
                    self.read_everywhere(steps, term);
                }
                (Op::Construct(each), [_, ..]) if self.instances.insert((node, node)) => {
                    let fields: Vec<_> =
                        terms.selectors(each).zip(terms.args(term).to_vec()).collect();
                    for (selector, value) in fields {
                        self.merge_by(steps, Rule::DataField, Op::Field(selector), &[term], value);
                    }
                }
                (Op::Ite, &[condition, ..])
                    if matches!(terms.kind(terms.sort(term)), SortKind::Array { .. })
                        && let Some(holds) = self.truth(Literal::of(terms, condition))
                        && self.instances.insert((node, node)) =>
                {
                    let ((definition, step), case) =
                        (steps.define_choice(term), usize::from(!holds));
                    self.premises
                        .extend([step, steps.gate_clause(Literal::plain(definition), case)]);
                    self.merge(steps, steps.cx.terms.args(definition)[1 + case]);
                }
                _ => {}
            }
            node += 1;
        }
        self.instances.len() > before || !std::mem::take(&mut self.own_reads).is_empty()
    }

    /// Reads `array` at each index, if those are few. Two constant arrays may then be equal by writes alone.
    fn read_everywhere(&mut self, steps: &mut Steps<'_>, array: Term) -> Option<()> {
        const MOST_INDICES: u64 = 8;
        let terms = &steps.cx.terms;
        let SortKind::Array { index: sort, .. } = terms.kind(terms.sort(array)) else {
            return None;
        };
        for n in 0..terms.cardinality(sort).filter(|&count| count <= MOST_INDICES)? {
            let terms = &mut steps.cx.terms;
            let index = terms.value_term(&terms.nth_value(sort, n)?, sort)?;
            let read = terms.build(Op::Select, &[array, index]);
            self.node(steps, read);
        }
        Some(())
    }

    /// Carries `read` over `array`, a store or a constant array, if it is of a class next to that.
    fn read(&mut self, steps: &mut Steps<'_>, read: usize, array: usize) {
        let (source, index, below) = (self.arg(read, 0), self.arg(read, 1), self.arg(array, 0));
        let [top, at, bottom] = [array, index, below].map(|node| self.nodes[node].term);
        let is_store = steps.cx.terms.op(top) == Op::Store;
        let is_near = self.are_equal(source, array) || is_store && self.are_equal(source, below);
        // The pair of a node with itself is taken, and an array is never its own index.
        if !is_near || self.instances.contains(&(array, index)) {
            return;
        } else if !is_store {
            self.instances.insert((array, index));
            return self.merge_by(steps, Rule::ArrayConst, Op::Select, &[top, at], bottom);
        } else if self.are_equal(self.arg(array, 1), index) {
            return;
        }
        let terms = &mut steps.cx.terms;
        let same_index = terms.build(Op::Eq, &[terms.args(top)[1], at]);
        if !self.deny(steps, same_index) {
            self.wanted.get_or_insert(same_index);
            return;
        }
        let reads = [top, bottom].map(|array| steps.cx.terms.build(Op::Select, &[array, at]));
        let same_value = steps.cx.terms.build(Op::Eq, &reads);
        self.premises.push(steps.axiom(Rule::ArrayOther, &[same_index, same_value], &[]));
        self.instances.insert((array, index));
        self.merge(steps, same_value);
    }

    /// Derives that `equality`, whose sides are of two classes, is false, if those are known to differ.
    fn deny(&mut self, steps: &mut Steps<'_>, equality: Term) -> bool {
        let [a, b] = self.sides(steps, equality);
        let mut known = (0..self.denied.len()).find_map(|at| {
            let [x, y] = self.sides(steps, self.denied[at]);
            let is_between = |a, b| self.are_equal(a, x) && self.are_equal(b, y);
            (is_between(a, b) || is_between(b, a)).then_some(self.denied[at])
        });
        if known.is_none() {
            let [xs, ys] = [a, b].map(|side| [self.values_of(side), vec![side]].concat());
            known = xs.iter().find_map(|&x| ys.iter().find_map(|&y| self.tell_apart(steps, x, y)));
        }
        let Some(known) = known else { return false };
        let [x, y] = self.sides(steps, known);
        let (a, b) = if self.are_equal(a, x) { (a, b) } else { (b, a) };
        self.chain(steps, &[&self.path(x, a)[..], &[equality], &self.path(b, y)].concat(), known);
        true
    }

    /// By class, a node of it that applies a constructor.
    fn cells(&self, steps: &Steps<'_>) -> FxHashMap<usize, usize> {
        let is_cell =
            |node: &usize| matches!(steps.cx.terms.op(self.nodes[*node].term), Op::Construct(_));
        self.values
            .iter()
            .copied()
            .filter(is_cell)
            .map(|node| (self.nodes[node].root, node))
            .collect()
    }

    /// Refutes a tree that is a part of itself, if there is one.
    pub(super) fn has_cycle(&mut self, steps: &mut Steps<'_>) -> bool {
        let mut cells = self.cells(steps);
        let onward = |cells: &FxHashMap<usize, usize>, cell: usize| {
            let mut args = self.args[self.nodes[cell].args.clone()].iter().copied();
            args.find(|&arg| cells.contains_key(&self.nodes[arg].root))
        };
        let mut before = usize::MAX;
        while cells.len() < before {
            before = cells.len();
            for node in &self.values {
                let root = self.nodes[*node].root;
                if cells.get(&root).is_some_and(|&cell| onward(&cells, cell).is_none()) {
                    cells.remove(&root);
                }
            }
        }
        // From each cell that is left there is a way on, so a walk comes round.
        let (mut next, mut walk) = (cells.values().min().copied(), Vec::<(usize, usize)>::new());
        let mut places = FxHashMap::default();
        while let Some(node) = next {
            let cell = cells[&self.nodes[node].root];
            let start = places.insert(cell, walk.len());
            walk.push((node, cell));
            next = onward(&cells, cell).filter(|_| start.is_none());
            walk.drain(..start.map_or(0, |start| start + 1));
        }
        let mut clause = Vec::new();
        for (node, cell) in walk {
            let link =
                steps.cx.terms.build(Op::Eq, &[self.nodes[node].term, self.nodes[cell].term]);
            self.derive(steps, link);
            clause.push(steps.signed(link, false));
        }
        self.premises
            .extend((!clause.is_empty()).then(|| steps.axiom(Rule::DataCycle, &clause, &[])));
        !clause.is_empty()
    }

    /// Something undecided, for when the closure alone finds no conflict.
    pub(super) fn cases(&mut self, steps: &mut Steps<'_>) -> Attempt {
        let (cells, terms) = (self.cells(steps), &steps.cx.terms);
        let is_open = |node: &usize| !cells.contains_key(&self.nodes[*node].root);
        let (nodes, term) = (0..self.nodes.len(), |node: usize| self.nodes[node].term);
        let selections = nodes.clone().filter(|&node| matches!(terms.op(term(node)), Op::Field(_)));
        let taken_apart = selections.map(|node| self.arg(node, 0)).filter(is_open).map(term).max();
        let is_finite = |term: &Term| {
            terms.kind(terms.sort(*term)) == SortKind::Datatype
                && terms.cardinality(terms.sort(*term)).is_some()
        };
        let formulas = nodes.clone().map(term).filter(|&term| terms.sort(term) == Sort::BOOL);
        let undecided =
            formulas.map(|it| Literal::of(terms, it)).find(|&it| self.truth(it).is_none());
        if let Some(subject) =
            taken_apart.or_else(|| nodes.filter(is_open).map(term).find(is_finite))
        {
            let terms = &mut steps.cx.terms;
            let constructors: Vec<_> = terms.constructors(terms.sort(subject)).collect();
            let case = |constructor| {
                let instance = axioms::instance(terms, constructor, subject);
                terms.build(Op::Eq, &[subject, instance])
            };
            let clause: Vec<Term> = constructors.into_iter().map(case).collect();
            let step = steps.axiom(Rule::DataCases, &clause, &[]);
            return Attempt::Cases(clause.into_iter().map(Literal::plain).collect(), vec![step]);
        }
        undecided.map(|it| it.atom).or(self.wanted).map_or(Attempt::GivenUp, Attempt::either)
    }
}
