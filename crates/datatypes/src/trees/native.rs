//! Datatypes without terms or literals.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use quilt_euf::{Fact, Facts};
use quilt_term::{DatatypeDeclaration, Model, Op, Sort, TermStore};
use quilt_theory::{Monitor, Outcome};

use super::Datatypes;
use crate::expr::{Expr, terms_of};

/// The constructors of some datatypes, which may refer to each other. A sort that only fields name is
/// uninterpreted.
#[derive(Clone, Debug, Default)]
pub struct Signature(Vec<ConstructorNames>);

#[derive(Clone, Debug)]
struct ConstructorNames {
    sort: String,
    name: String,
    fields: Vec<(String, String)>,
}

impl Signature {
    /// This signature with one more constructor of `sort`. Each field is a selector and its sort.
    pub fn constructor(mut self, sort: &str, name: &str, fields: &[(&str, &str)]) -> Signature {
        let fields = fields.iter().map(|&(name, sort)| (name.into(), sort.into())).collect();
        self.0.push(ConstructorNames { sort: sort.into(), name: name.into(), fields });
        self
    }

    fn declare(&self, terms: &mut TermStore) -> Result<BTreeMap<String, Sort>, SignatureError> {
        let (mut sorts, mut declarations) = (BTreeMap::new(), BTreeMap::new());
        for ConstructorNames { sort, .. } in &self.0 {
            declarations.entry(sort).or_insert_with(|| {
                let symbol = terms.declare_sort_constructor(sort);
                sorts.insert(sort.clone(), terms.apply_sort(symbol, &[]));
                DatatypeDeclaration::new(symbol, &[])
            });
        }
        for ConstructorNames { sort, name, fields } in &self.0 {
            let mut sort_of = |name: &String| {
                *sorts.entry(name.clone()).or_insert_with(|| terms.declare_sort(name))
            };
            let fields: Vec<_> = fields.iter().map(|f| (f.0.as_str(), sort_of(&f.1))).collect();
            let declaration = declarations.remove(sort).expect("each sort was declared above");
            declarations.insert(sort, declaration.constructor(name, &fields));
        }
        let group = declarations.into_values().collect();
        terms.define_datatypes(group).map_err(SignatureError::new)?;
        Ok(sorts)
    }
}

/// A [`Signature`] that defines no datatypes, or an expression or a fact that does not fit it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureError(String);

impl SignatureError {
    fn new(complaint: impl Display) -> SignatureError {
        SignatureError(complaint.to_string())
    }
}

impl Display for SignatureError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SignatureError {}

/// A model: a tree for every expression. Read it with [`TreeSolver::display_value`].
#[derive(Clone, Debug)]
pub struct Valuation(Model);

/// Decides conjunctions of equalities, disequalities and testers over datatypes.
#[derive(Debug)]
pub struct TreeSolver {
    facts: Facts<Datatypes>,
    sorts: BTreeMap<String, Sort>,
    /// The constructors and the selectors.
    symbols: BTreeMap<String, Op>,
}

impl TreeSolver {
    /// A solver with no facts. Constructors and selectors must all have different names.
    pub fn new(signature: &Signature) -> Result<TreeSolver, SignatureError> {
        let (mut terms, mut symbols) = (TermStore::new(), BTreeMap::new());
        let sorts = signature.declare(&mut terms)?;
        for constructor in sorts.values().flat_map(|&sort| terms.constructors(sort)) {
            let own = (terms.constructor_name(constructor), Op::Construct(constructor));
            let fields =
                terms.selectors(constructor).map(|s| (terms.selector_name(s), Op::Field(s)));
            for (name, op) in fields.chain([own]) {
                if symbols.insert(name.to_owned(), op).is_some() {
                    return Err(SignatureError(format!("{name} is declared twice")));
                }
            }
        }
        Ok(TreeSolver { facts: Facts::new(Datatypes::default(), terms), sorts, symbols })
    }

    /// A new unknown of `sort`. Its name is only for printing.
    pub fn variable(&mut self, name: &str, sort: &str) -> Result<Expr, SignatureError> {
        let unknown = || SignatureError(format!("there is no sort {sort}"));
        let sort = *self.sorts.get(sort).ok_or_else(unknown)?;
        Ok(Expr(self.facts.terms_mut().declare_constant(name, sort)))
    }

    /// The constructor or selector `name` applied to `args`.
    pub fn apply(&mut self, name: &str, args: &[Expr]) -> Result<Expr, SignatureError> {
        let unknown = || SignatureError(format!("there is no constructor or selector {name}"));
        self.build(*self.symbols.get(name).ok_or_else(unknown)?, args)
    }

    fn build(&mut self, op: Op, args: &[Expr]) -> Result<Expr, SignatureError> {
        self.facts.terms_mut().apply(op, &terms_of(args)).map(Expr).map_err(SignatureError::new)
    }

    fn assert(&mut self, op: Op, args: &[Expr], holds: bool) -> Result<Fact, SignatureError> {
        let atom = self.build(op, args)?;
        Ok(self.facts.assert(atom.0, holds))
    }

    /// Asserts `left = right`.
    pub fn assert_equal(&mut self, left: Expr, right: Expr) -> Result<Fact, SignatureError> {
        self.assert(Op::Eq, &[left, right], true)
    }

    /// Asserts `left ≠ right`.
    pub fn assert_different(&mut self, left: Expr, right: Expr) -> Result<Fact, SignatureError> {
        self.assert(Op::Eq, &[left, right], false)
    }

    /// Asserts that `constructor` made `expr` if `holds`, and otherwise that it did not.
    pub fn assert_is(
        &mut self,
        constructor: &str,
        expr: Expr,
        holds: bool,
    ) -> Result<Fact, SignatureError> {
        match self.symbols.get(constructor) {
            Some(&Op::Construct(found)) => self.assert(Op::Is(found), &[expr], holds),
            _ => Err(SignatureError(format!("there is no constructor {constructor}"))),
        }
    }

    /// A model, or some facts that contradict each other.
    pub fn check(&mut self) -> Outcome<Valuation, Vec<Fact>> {
        self.facts.check(Valuation)
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.facts.push();
    }

    /// Takes back the facts since the matching [`push`](Self::push).
    ///
    /// # Panics
    /// If there is none.
    pub fn pop(&mut self) {
        self.facts.pop();
    }

    /// `fact` in prefix notation.
    pub fn display_fact(&self, fact: Fact) -> impl Display + '_ {
        self.facts.display(fact)
    }

    /// The value of `expr` in prefix notation. Two of one sort are equal exactly if their texts are.
    pub fn display_value(&self, valuation: &Valuation, expr: Expr) -> impl Display + '_ {
        let terms = self.facts.terms();
        let value = valuation.0.evaluate(terms, expr.0);
        fmt::from_fn(move |f| terms.display_value(&value, terms.sort(expr.0)).fmt(f))
    }

    /// The budget and the tracer.
    pub fn monitor(&mut self) -> &mut Monitor {
        self.facts.monitor()
    }
}
