//! Flattening, and the inference rules that turn flat equations into a convergent system.

use std::collections::VecDeque;
use std::mem;

use quilt_term::{Op, PostOrder, Term, TermStore};
use quilt_theory::{Monitor, Reason};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::NAME;
use super::equation::{Constant, Equation, Flat, is_opaque};
use super::event::Event;
use super::support::{Support, Supports};

enum Pending {
    D(Equation<Flat>),
    C(Equation<Constant>),
}

struct Definition {
    term: Term,
    /// The C-rule with this constant on its left.
    rule: Option<Equation<Constant>>,
    /// How many constants rewrite to this one, itself included.
    weight: u32,
    /// The D-rules that have, or had when they were dropped, this constant on their left.
    uses: Vec<usize>,
}

/// The state (K, E, R). Between inferences, the left sides of the rules all differ, and no C-rule
/// applies within the left side of a D-rule.
pub(super) struct Completion<'a> {
    terms: &'a TermStore,
    monitor: &'a mut Monitor,
    names: FxHashMap<Term, Constant>,
    constants: Vec<Definition>,
    equations: VecDeque<Pending>,
    d_rules: Vec<Option<Equation<Flat>>>,
    d_rule_of: FxHashMap<Flat, usize>,
    supports: Supports,
}

impl<'a> Completion<'a> {
    pub(super) fn new(terms: &'a TermStore, monitor: &'a mut Monitor) -> Completion<'a> {
        let (names, constants, equations, d_rules, d_rule_of, supports) = Default::default();
        Completion { terms, monitor, names, constants, equations, d_rules, d_rule_of, supports }
    }

    /// Adds the input equation `left = right`, known by its position.
    pub(super) fn equate(&mut self, left: Term, right: Term, input: usize) -> Result<(), Reason> {
        let (left, right) = (self.flatten(left)?, self.flatten(right)?);
        let equation = Equation { left, right, support: self.supports.input(input) };
        self.emit(|| Event::CEquation { equation: equation.show('=') });
        self.equations.push_back(Pending::C(equation));
        Ok(())
    }

    /// Names each new subterm of `root` by a constant, with a D-equation.
    pub(super) fn flatten(&mut self, root: Term) -> Result<Constant, Reason> {
        let terms = self.terms;
        let mut walk = PostOrder::new(root);
        let is_leaf = |term| terms.is_constant(term) || is_opaque(terms, term);
        self.monitor.budget.poll()?;
        while let Some(term) = walk.next(terms, |t| is_leaf(t) || self.names.contains_key(&t)) {
            self.monitor.budget.poll()?;
            let args = terms.args(term).iter().map(|&arg| self.name_or_leaf(arg)).collect();
            let flat = Flat::Application(terms.op(term), args);
            if let (Op::Ite, &[_, then, otherwise]) = (terms.op(term), flat.args()) {
                // With its two axioms, `ite` is a function like any other.
                for (truth, branch) in [(Term::TRUE, then), (Term::FALSE, otherwise)] {
                    let args = smallvec![self.name_or_leaf(truth), then, otherwise];
                    self.define(Flat::Application(Op::Ite, args), branch);
                }
            }
            self.extend(term, flat);
        }
        Ok(self.name_or_leaf(root))
    }

    fn name_or_leaf(&mut self, term: Term) -> Constant {
        self.names.get(&term).copied().unwrap_or_else(|| self.extend(term, Flat::Leaf(term)))
    }

    fn extend(&mut self, term: Term, flat: Flat) -> Constant {
        let constant = Constant(self.constants.len() as u32);
        self.constants.push(Definition { term, rule: None, weight: 1, uses: Vec::new() });
        self.names.insert(term, constant);
        self.define(flat, constant);
        constant
    }

    fn define(&mut self, left: Flat, right: Constant) {
        let (terms, equation) = (self.terms, Equation { left, right, support: Support::default() });
        self.emit(|| Event::DEquation { equation: equation.show(terms, '=') });
        self.equations.push_back(Pending::D(equation));
    }

    /// Applies the inference rules until no equation is left and the system is fully reduced.
    pub(super) fn saturate(&mut self) -> Result<(), Reason> {
        while let Some(equation) = self.equations.pop_front() {
            self.monitor.budget.poll()?;
            match equation {
                Pending::D(equation) => self.take_d_equation(equation),
                Pending::C(equation) => self.take_c_equation(equation)?,
            }
        }
        self.compose()?;
        let rules = self.monitor.tracer.is_on().then(|| {
            let d_rules = self.d_rules().map(|rule| rule.show(self.terms, '→'));
            d_rules.chain(self.c_rules().map(|rule| rule.show('→'))).collect()
        });
        self.emit(|| Event::Convergent { rules: rules.unwrap_or_default() });
        Ok(())
    }

    fn take_d_equation(&mut self, given: Equation<Flat>) {
        let (terms, mut rule) = (self.terms, given.clone());
        for constant in rule.left.args_mut().iter_mut().chain([&mut rule.right]) {
            self.rewrite(constant, &mut rule.support);
        }
        if (&rule.left, rule.right) != (&given.left, given.right) {
            self.emit(|| Event::Simplify {
                from: given.show(terms, '='),
                to: rule.show(terms, '='),
            });
        }
        self.emit(|| Event::Orient { rule: rule.show(terms, '→') });
        let slot = self.d_rules.len();
        self.d_rules.push(None);
        rule.left.args().iter().for_each(|arg| self.constants[arg.index()].uses.push(slot));
        self.keep_or_deduce(slot, rule);
    }

    fn take_c_equation(&mut self, given: Equation<Constant>) -> Result<(), Reason> {
        let mut rule = given.clone();
        self.rewrite(&mut rule.left, &mut rule.support);
        self.rewrite(&mut rule.right, &mut rule.support);
        if (rule.left, rule.right) != (given.left, given.right) {
            self.emit(|| Event::Simplify { from: given.show('='), to: rule.show('=') });
        }
        if rule.left == rule.right {
            self.emit(|| Event::Delete { equation: rule.show('=') });
            return Ok(());
        }
        // The order on constants is chosen as we go. Rewriting the lighter one to the heavier
        // bounds by a logarithm both the chains of C-rules and the collapses of each argument.
        let weight = |constant: Constant| self.constants[constant.index()].weight;
        if (weight(rule.left), rule.right) > (weight(rule.right), rule.left) {
            mem::swap(&mut rule.left, &mut rule.right);
        }
        self.constants[rule.right.index()].weight += weight(rule.left);
        self.emit(|| Event::Orient { rule: rule.show('→') });
        self.constants[rule.left.index()].rule = Some(rule.clone());
        self.collapse(&rule)
    }

    /// Rewrites the left sides of the D-rules with a new C-rule.
    fn collapse(&mut self, by: &Equation<Constant>) -> Result<(), Reason> {
        let terms = self.terms;
        let mut uses = mem::take(&mut self.constants[by.left.index()].uses);
        uses.sort_unstable();
        uses.dedup();
        for slot in uses {
            self.monitor.budget.poll()?;
            let Some(old) = self.d_rules[slot].take() else { continue };
            self.d_rule_of.remove(&old.left);
            let mut rule = old.clone();
            for arg in rule.left.args_mut() {
                self.rewrite(arg, &mut rule.support);
            }
            self.emit(|| Event::Collapse {
                from: old.show(terms, '→'), to: rule.show(terms, '→')
            });
            self.constants[by.right.index()].uses.push(slot);
            self.keep_or_deduce(slot, rule);
        }
        Ok(())
    }

    /// Puts a D-rule in `slot`, or trades it for a C-equation if another has the same left side.
    fn keep_or_deduce(&mut self, slot: usize, rule: Equation<Flat>) {
        let rival = *self.d_rule_of.entry(rule.left.clone()).or_insert(slot);
        let Some(kept) = &self.d_rules[rival] else {
            self.d_rules[slot] = Some(rule);
            return;
        };
        let support = self.supports.union(kept.support, rule.support);
        let equation = Equation { left: kept.right, right: rule.right, support };
        self.monitor.tracer.emit(NAME, || Event::Deduce {
            rules: [kept, &rule].map(|rule| rule.show(self.terms, '→')),
            equation: equation.show('='),
        });
        self.equations.push_front(Pending::C(equation));
    }

    /// Brings the right side of every rule to normal form.
    fn compose(&mut self) -> Result<(), Reason> {
        let terms = self.terms;
        for slot in 0..self.d_rules.len() {
            let rule = self.d_rules[slot].take();
            self.d_rules[slot] = self.composed(rule, |rule| rule.show(terms, '→'))?;
        }
        for index in 0..self.constants.len() {
            let rule = self.constants[index].rule.take();
            self.constants[index].rule = self.composed(rule, |rule| rule.show('→'))?;
        }
        Ok(())
    }

    fn composed<Left: Clone>(
        &mut self,
        rule: Option<Equation<Left>>,
        show: impl Fn(&Equation<Left>) -> String,
    ) -> Result<Option<Equation<Left>>, Reason> {
        self.monitor.budget.poll()?;
        Ok(rule.map(|old| {
            let mut rule = old.clone();
            self.rewrite(&mut rule.right, &mut rule.support);
            if rule.right != old.right {
                self.emit(|| Event::Compose { from: show(&old), to: show(&rule) });
            }
            rule
        }))
    }

    /// Applies C-rules to `constant` while any does, adding what they depend on to `support`.
    fn rewrite(&mut self, constant: &mut Constant, support: &mut Support) {
        while let Some(rule) = &self.constants[constant.index()].rule {
            *constant = rule.right;
            *support = self.supports.union(*support, rule.support);
        }
    }

    fn emit(&mut self, event: impl FnOnce() -> Event) {
        self.monitor.tracer.emit(NAME, event);
    }

    /// The normal form of a flattened term, once saturated.
    pub(super) fn normal_form(&self, term: Term) -> Constant {
        let name = self.names[&term];
        self.constants[name.index()].rule.as_ref().map_or(name, |rule| rule.right)
    }

    /// The inputs by which the flattened terms `parts` reach their normal forms.
    pub(super) fn inputs_behind(&mut self, parts: &[Term]) -> Vec<usize> {
        let mut support = Support::default();
        for part in parts {
            self.rewrite(&mut { self.names[part] }, &mut support);
        }
        self.supports.inputs(support)
    }

    /// The flattened terms, in the order of their constants.
    pub(super) fn named_terms(&self) -> impl Iterator<Item = Term> {
        self.constants.iter().map(|constant| constant.term)
    }

    pub(super) fn d_rules(&self) -> impl Iterator<Item = &Equation<Flat>> {
        self.d_rules.iter().flatten()
    }

    pub(super) fn c_rules(&self) -> impl Iterator<Item = &Equation<Constant>> {
        self.constants.iter().filter_map(|constant| constant.rule.as_ref())
    }
}
