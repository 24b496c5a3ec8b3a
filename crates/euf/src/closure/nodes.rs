//! Terms as nodes with at most two arguments.

use quilt_term::{Op, PostOrder, Sort, Term, TermStore};

use super::{EGraph, Uses};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Node(pub u32);

impl Node {
    pub(super) const TRUE: Node = Node(0);
    pub(super) const FALSE: Node = Node(1);

    pub(super) fn from_index(index: usize) -> Node {
        Node(index as u32)
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// `f(a)` has `a` on both sides, and `f(a, b, c)` is `LINK(f(a, b), c)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Application {
    pub label: u32,
    pub left: Node,
    pub right: Node,
}

/// The label that adds one more argument. Those of functions follow it.
const LINK: u32 = 0;

impl EGraph {
    pub(super) fn add_node(
        &mut self,
        term: Option<Term>,
        application: Option<Application>,
    ) -> Node {
        let node = Node::from_index(self.applications.len());
        self.applications.push(application);
        self.terms.push(term);
        self.uses.push(Uses::default());
        self.classes.resize(self.applications.len());
        self.proof.resize(self.applications.len());
        if let Some(term) = term {
            self.nodes.insert(term, node);
        }
        node
    }

    /// The node of `root`. A formula other than a predicate application is an opaque leaf, and
    /// formulas that are arguments are added to `formulas`. The error is a term of another theory.
    pub(super) fn node_of(
        &mut self,
        terms: &TermStore,
        root: Term,
        formulas: &mut Vec<Term>,
    ) -> Result<Node, Term> {
        if let Some(&node) = self.nodes.get(root) {
            return Ok(node);
        }
        let is_opaque =
            |term| !matches!(terms.op(term), Op::Apply(_)) && terms.sort(term) == Sort::BOOL;
        let mut walk = PostOrder::new(root);
        while let Some(term) = walk.next(terms, |term| self.nodes.contains(term) || is_opaque(term))
        {
            let (Op::Apply(function), false) = (terms.op(term), terms.sort(term).is_numeric())
            else {
                return Err(term);
            };
            let args = terms.args(term);
            formulas.extend(args.iter().filter(|&&arg| terms.sort(arg) == Sort::BOOL));
            let mut nodes = args
                .iter()
                .map(|&arg| self.leaf(arg))
                .collect::<smallvec::SmallVec<[_; 4]>>()
                .into_iter();
            let mut application = nodes.next().map(|left| Application {
                label: LINK + 1 + function.index() as u32,
                left,
                right: nodes.next().unwrap_or(left),
            });
            for right in nodes {
                application = Some(Application {
                    label: LINK,
                    left: self.add_node(None, application),
                    right,
                });
            }
            self.add_node(Some(term), application);
        }
        Ok(self.leaf(root))
    }

    fn leaf(&mut self, term: Term) -> Node {
        self.nodes.get(term).copied().unwrap_or_else(|| self.add_node(Some(term), None))
    }
}
