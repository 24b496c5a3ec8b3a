//! Flat equations: a D-equation is `f(c1, ..., cn) = c`, and a C-equation is `c = d`.

use std::fmt::{self, Display};

use quilt_term::{Op, Sort, Term, TermStore, quote_symbol};
use smallvec::SmallVec;

use super::support::Support;

/// A constant of the extended signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Constant(pub u32);

impl Constant {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "c!{}", self.0)
    }
}

/// Whether `term` is a formula whose structure is the search's business: here it is a constant.
pub(super) fn is_opaque(terms: &TermStore, term: Term) -> bool {
    terms.sort(term) == Sort::BOOL && !matches!(terms.op(term), Op::Apply(_))
}

/// The left side of a D-equation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Flat {
    /// A declared constant or an opaque formula.
    Leaf(Term),
    /// A declared function, or `ite`, applied to constants.
    Application(Op, SmallVec<[Constant; 4]>),
}

impl Flat {
    pub(super) fn args(&self) -> &[Constant] {
        match self {
            Flat::Leaf(_) => &[],
            Flat::Application(_, args) => args,
        }
    }

    pub(super) fn args_mut(&mut self) -> &mut [Constant] {
        match self {
            Flat::Leaf(_) => &mut [],
            Flat::Application(_, args) => args,
        }
    }
}

/// `left = right`, or as a rule `left → right`.
#[derive(Clone, Debug)]
pub(super) struct Equation<Left> {
    pub left: Left,
    pub right: Constant,
    pub support: Support,
}

impl Equation<Constant> {
    pub(super) fn show(&self, sign: char) -> String {
        format!("{} {sign} {}", self.left, self.right)
    }
}

impl Equation<Flat> {
    pub(super) fn show(&self, terms: &TermStore, sign: char) -> String {
        let left = match &self.left {
            Flat::Leaf(term) => terms.display(*term).to_string(),
            Flat::Application(op, args) => {
                let head = match op {
                    Op::Apply(function) => quote_symbol(terms.name(*function)),
                    _ => op.name().unwrap_or_default().into(),
                };
                let args: Vec<String> = args.iter().map(Constant::to_string).collect();
                format!("({head} {})", args.join(" "))
            }
        };
        format!("{left} {sign} {}", self.right)
    }
}
