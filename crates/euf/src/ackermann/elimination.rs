//! Replacing terms by variables, and equations by formulas of equality logic.

use quilt_term::{Function, Op, Sort, Term, TermMap, TermStore};
use quilt_theory::{Monitor, Reason};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Tables;
use super::event::Event;
use crate::Reduction;
use crate::reduction::fold::connect;

pub(super) struct Elimination<'a> {
    procedure: &'static str,
    terms: &'a mut TermStore,
    monitor: &'a mut Monitor,
    p_symbols: FxHashSet<Function>,
    /// A formula for each formula, and a variable for each general term. The *p-terms* have no
    /// image: they are the applications of p-symbols, and each `ite` with a p-term as a branch.
    images: TermMap<Term>,
    /// The images of the equations that had to be taken apart, by their ordered sides.
    equations: FxHashMap<(Term, Term), Term>,
    /// The applications so far of each general function.
    applications: FxHashMap<Function, Vec<Term>>,
    constraints: Vec<Term>,
}

impl<'a> Elimination<'a> {
    pub(super) fn new(
        procedure: &'static str,
        terms: &'a mut TermStore,
        monitor: &'a mut Monitor,
        p_symbols: FxHashSet<Function>,
    ) -> Elimination<'a> {
        let (images, equations, applications, constraints) = Default::default();
        Elimination {
            procedure,
            terms,
            monitor,
            p_symbols,
            images,
            equations,
            applications,
            constraints,
        }
    }

    /// Reduces `formulas`, whose `subterms` are listed arguments first.
    pub(super) fn run(mut self, formulas: &[Term], subterms: &[Term]) -> Result<Reduction, Reason> {
        let mut rows = Vec::new();
        for &term in subterms {
            self.monitor.budget.poll()?;
            let image = self.reduce(term)?;
            image.into_iter().for_each(|image| self.images.insert(term, image));
            if matches!(self.terms.op(term), Op::Apply(_)) {
                rows.push((term, image));
            }
        }
        for &formula in formulas {
            let image = self.images[formula];
            if image != formula {
                self.emit(|show| Event::Flatten { formula: show(formula), image: show(image) });
            }
        }
        Ok(Reduction {
            formulas: formulas.iter().map(|&formula| self.images[formula]).collect(),
            constraints: self.constraints,
            partition: Default::default(),
            tables: Tables(rows),
        })
    }

    fn reduce(&mut self, term: Term) -> Result<Option<Term>, Reason> {
        let (op, args) = (self.terms.op(term), self.terms.args(term).to_vec());
        let images: Option<Vec<Term>> =
            args.iter().map(|&arg| self.images.get(arg).copied()).collect();
        Ok(match op {
            Op::Apply(function) if self.p_symbols.contains(&function) => None,
            Op::Apply(_) if args.is_empty() => Some(term),
            Op::Apply(function) => Some(self.name_application(function, term)?),
            _ if self.terms.is_connective(term) => {
                images.map(|images| connect(self.terms, op, &images))
            }
            Op::Ite => images.map(|images| self.name_ite(term, &images)),
            _ => Some(self.comparison(op, &args)?),
        })
    }

    fn name(&mut self, term: Term, prefix: &str) -> Term {
        let variable = self.terms.fresh_constant(prefix, self.terms.sort(term));
        self.emit(|show| Event::Replace { term: show(term), variable: show(variable) });
        variable
    }

    fn name_application(&mut self, function: Function, term: Term) -> Result<Term, Reason> {
        let prefix = self.terms.name(function).to_owned();
        let variable = self.name(term, &prefix);
        let mut earlier = self.applications.remove(&function).unwrap_or_default();
        for &other in &earlier {
            let premises = self.argument_pairs(other, term);
            let premises = premises.into_iter().map(|(left, right)| self.equation(left, right));
            let premises = premises.collect::<Result<Vec<Term>, Reason>>()?;
            let premise = connect(self.terms, Op::And, &premises);
            if premise != Term::FALSE {
                let conclusion = self.equal_images(self.images[other], variable);
                let constraint = connect(self.terms, Op::Implies, &[premise, conclusion]);
                self.emit(|show| Event::Consistency { constraint: show(constraint) });
                self.constraints.push(constraint);
            }
        }
        earlier.push(term);
        self.applications.insert(function, earlier);
        Ok(variable)
    }

    fn name_ite(&mut self, term: Term, images: &[Term]) -> Term {
        let variable = self.name(term, "ite");
        let [then, otherwise] = [1, 2].map(|branch| self.equal_images(variable, images[branch]));
        let constraint = connect(self.terms, Op::Ite, &[images[0], then, otherwise]);
        self.emit(|show| Event::Cases { constraint: show(constraint) });
        self.constraints.push(constraint);
        variable
    }

    /// The image of an `=` or a `distinct` of terms that are not formulas.
    fn comparison(&mut self, op: Op, args: &[Term]) -> Result<Term, Reason> {
        let mut conjuncts = Vec::new();
        for (index, &right) in args.iter().enumerate().skip(1) {
            let first = if op == Op::Eq { index - 1 } else { 0 };
            for &left in &args[first..index] {
                let equal = self.equation(left, right)?;
                if !(self.images.contains(left) && self.images.contains(right)) {
                    self.emit(|show| Event::Diverse {
                        left: show(left),
                        right: show(right),
                        image: show(equal),
                    });
                }
                let conjunct = if op == Op::Eq { equal } else { self.terms.negate(equal) };
                conjuncts.extend((conjunct != Term::TRUE).then_some(conjunct));
            }
        }
        Ok(connect(self.terms, Op::And, &conjuncts))
    }

    /// A formula that says that two reduced terms are equal in the maximally diverse model.
    fn equation(&mut self, left: Term, right: Term) -> Result<Term, Reason> {
        let mut pending = vec![(left, right)];
        let mut image = Term::TRUE;
        while let Some(&(left, right)) = pending.last() {
            self.monitor.budget.poll()?;
            if let Some(known) = self.known_equation(left, right) {
                image = known;
                pending.pop();
                continue;
            }
            let (op, mut args, parts) = self.take_apart(left, right);
            let waiting = pending.len();
            for (left, right) in parts {
                match self.known_equation(left, right) {
                    Some(known) => args.push(known),
                    None => pending.push((left, right)),
                }
            }
            if pending.len() == waiting {
                let image = connect(self.terms, op, &args);
                self.equations.insert((left.min(right), left.max(right)), image);
            }
        }
        Ok(image)
    }

    /// The image of an equation, unless it has yet to be taken apart.
    fn known_equation(&mut self, left: Term, right: Term) -> Option<Term> {
        if let (Some(&left), Some(&right)) = (self.images.get(left), self.images.get(right)) {
            Some(self.equal_images(left, right))
        } else if left == right {
            Some(Term::TRUE)
        } else if self.is_p_ite(left)
            || self.is_p_ite(right)
            || self.terms.op(left) == self.terms.op(right)
        {
            self.equations.get(&(left.min(right), left.max(right))).copied()
        } else {
            Some(Term::FALSE)
        }
    }

    /// An equation on a p-term as a connective, its first arguments, and the smaller equations
    /// that are its other arguments.
    fn take_apart(&self, left: Term, right: Term) -> (Op, Vec<Term>, Vec<(Term, Term)>) {
        let (first, second) = if self.is_p_ite(left) { (left, right) } else { (right, left) };
        match *self.terms.args(first) {
            [condition, then, otherwise] if self.is_p_ite(first) => {
                (Op::Ite, vec![self.images[condition]], vec![(then, second), (otherwise, second)])
            }
            _ => (Op::And, Vec::new(), self.argument_pairs(left, right)),
        }
    }

    fn is_p_ite(&self, term: Term) -> bool {
        self.terms.op(term) == Op::Ite && !self.images.contains(term)
    }

    fn argument_pairs(&self, left: Term, right: Term) -> Vec<(Term, Term)> {
        let args = |term| self.terms.args(term).iter().copied();
        args(left).zip(args(right)).collect()
    }

    fn equal_images(&mut self, left: Term, right: Term) -> Term {
        if left == right {
            Term::TRUE
        } else if self.terms.sort(left) == Sort::BOOL {
            connect(self.terms, Op::Eq, &[left, right])
        } else {
            self.terms.equality(left, right)
        }
    }

    fn emit(&mut self, event: impl FnOnce(&dyn Fn(Term) -> String) -> Event) {
        let show = |term| self.terms.display(term).to_string();
        self.monitor.tracer.emit(self.procedure, || event(&show));
    }
}
