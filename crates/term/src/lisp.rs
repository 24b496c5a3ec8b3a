//! The meaning of Lisp lists. They have no finite model, so a model has tables for some cells, and an
//! evaluator adds cells as it needs them.

use rustc_hash::FxHashSet;

use crate::{LispOp, Model, Op, Sort, TermStore, Value};

/// An evaluator's additions to the tables of a model. A value that no table mentions is an atom.
#[derive(Clone, Debug, Default)]
pub(crate) struct Heap {
    added: Model,
    /// Values that have been arguments or results, and so cannot become new cells.
    used: FxHashSet<Value>,
    next_candidate: u64,
}

impl Heap {
    pub(crate) fn apply(
        &mut self,
        terms: &TermStore,
        model: &Model,
        (op, sort): (LispOp, Sort),
        args: &[Value],
    ) -> Value {
        if self.used.is_empty() {
            let rows = model.lisp_rows().flat_map(|(_, _, args, value)| args.iter().chain([value]));
            self.used.extend(rows.cloned());
        }
        self.used.extend(args.iter().cloned());
        let known =
            [model, &self.added].into_iter().find_map(|m| m.lookup(Op::Lisp(op, sort), args));
        match (known, op) {
            (Some(value), _) => value.clone(),
            (None, LispOp::Atom) => Value::Bool(true),
            (None, LispOp::Car | LispOp::Cdr) => terms.default_value(sort).clone(),
            (None, LispOp::Cons) => self.add_cell(terms, sort, args),
        }
    }

    pub(crate) fn record(&self, model: &mut Model) {
        for (op, sort, args, value) in self.added.lisp_rows() {
            model.define(Op::Lisp(op, sort), args.to_vec(), value.clone());
        }
    }

    fn add_cell(&mut self, terms: &TermStore, sort: Sort, parts: &[Value]) -> Value {
        let cell = loop {
            self.next_candidate += 1;
            let value = terms.nth_value(sort, self.next_candidate).expect("the sort is infinite");
            if self.used.insert(value.clone()) {
                break value;
            }
        };
        self.added.define(Op::Lisp(LispOp::Cons, sort), parts.to_vec(), cell.clone());
        for (op, value) in cell_rows(parts) {
            self.added.define(Op::Lisp(op, sort), vec![cell.clone()], value);
        }
        cell
    }
}

fn cell_rows(parts: &[Value]) -> [(LispOp, Value); 3] {
    let [car, cdr] = [0, 1].map(|at| parts[at].clone());
    [(LispOp::Car, car), (LispOp::Cdr, cdr), (LispOp::Atom, Value::Bool(false))]
}

impl Model {
    fn lisp_rows(&self) -> impl Iterator<Item = (LispOp, Sort, &[Value], &Value)> {
        let tables = self.tables.iter().filter_map(|(&op, table)| match op {
            Op::Lisp(op, sort) => Some((op, sort, table)),
            _ => None,
        });
        tables.flat_map(|(op, sort, table)| {
            table.iter().map(move |row| (op, sort, &row.0[..], row.1))
        })
    }

    /// Whether the tables of the Lisp operators obey the axioms, and have all four rows of each value
    /// that they do not leave an atom. Such tables extend to a model of the axioms.
    pub fn obeys_lisp_axioms(&self) -> bool {
        self.lisp_rows().all(|(op, sort, args, value)| {
            let row = |op, args: &[Value]| self.lookup(Op::Lisp(op, sort), args).cloned();
            match op {
                LispOp::Cons => cell_rows(args)
                    .into_iter()
                    .all(|(op, part)| row(op, std::slice::from_ref(value)) == Some(part)),
                LispOp::Atom if *value == Value::Bool(false) => {
                    let parts = row(LispOp::Car, args).zip(row(LispOp::Cdr, args));
                    parts.and_then(|(car, cdr)| row(LispOp::Cons, &[car, cdr])).as_ref()
                        == args.first()
                }
                _ => true,
            }
        })
    }
}
