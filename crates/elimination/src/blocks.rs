//! Quantifiers as blocks: each is an `exists` with variables of its own, and a Boolean constant, its
//! proxy, stands for it. A `forall` is the negation of a block.

use quilt_term::{Op, Sort, Term, TermStore};
use quilt_theory::{Monitor, Reason};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::event::{Event, emit, show, show_all};

/// Copying a block's variables costs a pass over all the blocks within it. Once one formula has had
/// this many visits, its blocks take over their quantifiers' own, so a deep nest is not quadratic.
const MOST_VISITS: usize = 1 << 16;

pub(crate) struct Block {
    pub proxy: Term,
    pub variables: Vec<Term>,
    /// The body, with its quantifiers.
    pub source: Term,
    /// The body, with proxies for them.
    pub body: Term,
    /// Formulas over its free variables that imply it.
    pub premises: Vec<Term>,
}

impl Block {
    pub(crate) fn is_innermost(&self) -> bool {
        self.source == self.body
    }
}

#[derive(Default)]
pub(crate) struct Blocks {
    pub list: Vec<Block>,
    by_proxy: FxHashMap<Term, usize>,
    images: FxHashMap<Term, Term>,
    /// The terms that occur other than in the list of a quantifier's variables.
    mentioned: FxHashSet<Term>,
    /// The variables that a block has taken over.
    taken: FxHashSet<Term>,
    /// The terms that copying has gone through for the present formula.
    visits: usize,
}

impl Blocks {
    pub(crate) fn of_proxy(&self, term: Term) -> Option<usize> {
        self.by_proxy.get(&term).copied()
    }

    /// `formula` with proxies for its outermost quantifiers. All within them become blocks too.
    pub(crate) fn abstracted(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        formula: Term,
    ) -> Result<Term, Reason> {
        let mut next = self.list.len();
        self.visits = 0;
        self.note_mentions(terms, monitor, formula)?;
        let image = self.image(terms, monitor, formula)?;
        while let Some(source) = self.list.get(next).map(|block| block.source) {
            self.list[next].body = self.image(terms, monitor, source)?;
            let block = &self.list[next];
            emit(monitor, || Event::Name {
                block: show(terms, block.proxy),
                variables: show_all(terms, &block.variables),
                body: show(terms, block.body),
            });
            next += 1;
        }
        Ok(image)
    }

    fn note_mentions(
        &mut self,
        terms: &TermStore,
        monitor: &mut Monitor,
        formula: Term,
    ) -> Result<(), Reason> {
        let mut pending = Vec::from_iter(terms.is_quantified(formula).then_some(formula));
        while let Some(term) = pending.pop() {
            monitor.budget.heed(1)?;
            match terms.quantifier(term) {
                _ if !self.mentioned.insert(term) => {}
                Some(parts) => pending.push(parts.body),
                None => pending.extend(terms.args(term)),
            }
        }
        Ok(())
    }

    fn image(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        root: Term,
    ) -> Result<Term, Reason> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            monitor.budget.poll()?;
            let is_open = |t: &Term| terms.is_quantified(*t) && !self.images.contains_key(t);
            let count = pending.len();
            if !is_open(&term) {
                pending.pop();
            } else if terms.quantifier(term).is_some() {
                let image = self.open(terms, monitor, term)?;
                self.images.insert(term, image);
            } else {
                pending.extend(terms.args(term).iter().rev().copied().filter(is_open));
                if pending.len() == count {
                    let args = terms.args(term).iter().map(|t| *self.images.get(t).unwrap_or(t));
                    let (op, args) = (terms.op(term), args.collect::<Vec<_>>());
                    let image =
                        if op == Op::Not { terms.negate(args[0]) } else { terms.build(op, &args) };
                    self.images.insert(term, image);
                }
            }
        }
        Ok(*self.images.get(&root).unwrap_or(&root))
    }

    /// Makes one block of a run of like or vacuous quantifiers, and returns what stands for the run.
    fn open(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        quantified: Term,
    ) -> Result<Term, Reason> {
        let is_negated = matches!(terms.op(quantified), Op::Forall(_));
        let (mut body, mut is_positive, mut bound) = (quantified, !is_negated, Vec::new());
        while let Some(parts) = terms.quantifier(body) {
            if parts.is_universal != is_positive {
                bound.extend(parts.variables);
            } else if parts.variables.iter().any(|variable| self.mentioned.contains(variable)) {
                break;
            }
            let (inner, keeps_sign) = terms.strip_negations(parts.body);
            (body, is_positive) = (inner, is_positive == keeps_sign);
        }
        // Quantifiers that came from one definition share their variables, and blocks must not.
        let (mut renaming, mut variables) = (Vec::new(), Vec::new());
        for variable in bound {
            monitor.budget.heed(1)?;
            if self.visits > MOST_VISITS && terms.is_quantified(body) && self.taken.insert(variable)
            {
                variables.push(variable);
                continue;
            }
            let name = show(terms, variable);
            let copy = terms.declare_constant(name.trim_matches('|'), terms.sort(variable));
            renaming.push((variable, copy));
            variables.push(copy);
        }
        let count = terms.term_count();
        let body = terms.try_substitute(body, &renaming, || {
            self.visits += 1;
            monitor.budget.heed(1)
        })?;
        monitor.budget.spend((terms.term_count() - count) as u64)?;
        let source = if is_positive { body } else { terms.negate(body) };
        let proxy = terms.declare_constant(&format!("Q{}", self.list.len() + 1), Sort::BOOL);
        self.by_proxy.insert(proxy, self.list.len());
        self.list.push(Block { proxy, variables, source, body: source, premises: Vec::new() });
        Ok(if is_negated { terms.negate(proxy) } else { proxy })
    }

    /// The blocks whose proxies are in `formula`.
    pub(crate) fn within(&self, terms: &TermStore, formula: Term) -> Vec<usize> {
        terms.subterms(&[formula]).into_iter().filter_map(|term| self.of_proxy(term)).collect()
    }
}
