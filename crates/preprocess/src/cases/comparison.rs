//! What a comparison of trees comes to. It is split into simpler comparisons, each of which is an
//! atom in normal form, so the images of atoms are all the memory that sharing needs.

use quilt_term::{LinearSum, Op, Rational, Term};
use quilt_theory::Reason;

use super::Analysis;
use crate::counting::{Digits, Encoding};
use crate::event::{self, Event};
use crate::{arithmetic, boolean};

/// Each comparison copies a tree, and makes new atoms of the leaves that are not numbers. After this
/// many, it is cheaper to name the tree.
const MOST_COMPARISONS: u32 = 32;

/// How the images of an atom's parts make its own.
enum Shape {
    /// There are no parts.
    Done(Term),
    /// The part whose guard holds.
    Cases(Vec<Term>),
    /// Both of some adjacent pair.
    Pairs,
    /// A bound on a sum, which is the atom if the flag is set and else its negation.
    Count(Encoding, bool),
    Digits(Digits),
}

struct Split {
    atom: Term,
    shape: Shape,
    /// Literals. The first `resolved` of them have been replaced by their images.
    parts: Vec<Term>,
    resolved: usize,
}

impl Analysis<'_> {
    /// The image of the atom `sum op 0`, whose leaves have images. The flag is its likelier sign.
    pub(super) fn resolve(
        &mut self,
        (atom, sign): (Term, bool),
        sum: LinearSum,
    ) -> Result<Term, Reason> {
        if let Some(&image) = self.known.images.get(atom) {
            return Ok(image);
        }
        let mut stack = vec![self.split(atom, sign, sum)];
        while let Some(split) = stack.last_mut() {
            self.monitor.budget.poll()?;
            let Some(part) = split.parts.get_mut(split.resolved) else {
                let split = stack.pop().expect("it was just seen");
                self.monitor.budget.spend(split.parts.len() as u64)?;
                self.finish(split);
                continue;
            };
            let (atom, positive) = self.terms.strip_negations(*part);
            let is_decided = matches!(atom, Term::TRUE | Term::FALSE);
            match self.known.images.get(atom).copied().or(is_decided.then_some(atom)) {
                Some(image) => {
                    *part = boolean::signed(self.terms, image, positive);
                    split.resolved += 1;
                }
                None => stack.push(self.split(atom, positive, arithmetic::sides(self.terms, atom))),
            }
        }
        Ok(self.known.images[atom])
    }

    fn split(&mut self, atom: Term, sign: bool, sum: LinearSum) -> Split {
        let (op, side) = (self.terms.op(atom), self.terms.args(atom)[0]);
        let is_finite = sum.monomials().iter().all(|monomial| self.values(monomial.0).is_some());
        let split = match (op, sum.monomials()) {
            (_, [_]) => self.split_tree(atom, &-sum.constant()),
            _ if !is_finite || self.linear.contains(&side) => None,
            (Op::Eq, [first, second]) => self.split_pair([first, second], sum.constant()),
            (Op::Eq, _) => Some(self.split_equation(&sum)),
            _ => self.split_sum((op, sign), &sum),
        };
        let (shape, parts) = split.unwrap_or_else(|| {
            let is_unchanged =
                sum.monomials().iter().all(|&(leaf, _)| self.known.images[leaf] == leaf);
            let sum = self.with_images(sum);
            let image = if is_unchanged { atom } else { arithmetic::compare(self.terms, op, sum) };
            (Shape::Done(image), Vec::new())
        });
        Split { atom, shape, parts, resolved: 0 }
    }

    /// Pushes the comparison of a tree and `limit` into the cases.
    fn split_tree(&mut self, atom: Term, limit: &Rational) -> Option<(Shape, Vec<Term>)> {
        let (op, &[root, number]) = (self.terms.op(atom), self.terms.args(atom)) else {
            return None;
        };
        let tree = self.known.trees.get_mut(root).filter(|tree| tree.has_number)?;
        if let Some(holds) = tree.values.as_ref().and_then(|values| verdict(op, values, limit)) {
            return Some((Shape::Done(holds.into()), Vec::new()));
        } else if tree.values.is_none() && tree.comparisons >= MOST_COMPARISONS {
            return None;
        }
        tree.comparisons = tree.comparisons.saturating_add(1);
        let (guards, mut parts): (Vec<_>, Vec<_>) = tree.cases.iter().copied().unzip();
        let mut open_parts = 0;
        for part in &mut parts {
            let values =
                self.terms.number(*part).map(std::slice::from_ref).or_else(|| self.values(*part));
            *part = match values.and_then(|values| verdict(op, values, limit)) {
                Some(holds) => holds.into(),
                None => {
                    open_parts += 1;
                    arithmetic::compare(
                        self.terms,
                        op,
                        LinearSum::difference(self.terms, *part, number),
                    )
                }
            };
        }
        self.reserve(1 + 4 * open_parts + parts.len() / 8).then_some((Shape::Cases(guards), parts))
    }

    /// Lists the pairs of values at which two monomials and `constant` add up to zero.
    fn split_pair(
        &mut self,
        [first, second]: [&(Term, Rational); 2],
        constant: &Rational,
    ) -> Option<(Shape, Vec<Term>)> {
        let (mut equations, others) = (Vec::new(), self.values(second.0)?);
        for value in self.values(first.0)? {
            let other = -(constant + &first.1 * value) / &second.1;
            if others.binary_search(&other).is_ok() {
                equations.extend([(first.0, value.clone()), (second.0, other)]);
            }
        }
        self.reserve(equations.len()).then(|| {
            let parts = equations.into_iter().map(|(leaf, value)| self.atom(Op::Eq, leaf, value));
            (Shape::Pairs, parts.collect())
        })
    }

    fn split_equation(&mut self, sum: &LinearSum) -> (Shape, Vec<Term>) {
        let digits = Digits::plan(sum, |leaf| self.values(leaf));
        let Some(digits) = digits.filter(|digits| self.reserve(4 * digits.size())) else {
            let bounds =
                [Op::Le, Op::Ge].map(|op| arithmetic::compare(self.terms, op, sum.clone()));
            return (Shape::Pairs, bounds.to_vec());
        };
        let made =
            digits.choices.iter().map(|(leaf, value)| self.atom(Op::Eq, *leaf, value.clone()));
        let parts = made.collect();
        (Shape::Digits(digits), parts)
    }

    fn split_sum(&mut self, (op, sign): (Op, bool), sum: &LinearSum) -> Option<(Shape, Vec<Term>)> {
        let fewer = self.patience.checked_sub(1)?;
        let Some(encoding) = Encoding::plan((op, sign), sum, |leaf| self.values(leaf)) else {
            self.patience = fewer;
            return None;
        };
        self.reserve(4 * encoding.size()).then(|| {
            let taken = encoding.steps.iter().map(|step| {
                let at_most = self.atom(Op::Le, step.leaf, step.threshold.clone());
                boolean::signed(self.terms, at_most, !step.is_above)
            });
            let parts = taken.collect();
            (Shape::Count(encoding, sign), parts)
        })
    }

    /// The comparison of a tree with one of its own values, which is in normal form as it stands.
    fn atom(&mut self, op: Op, leaf: Term, value: Rational) -> Term {
        let number = arithmetic::number(self.terms, value);
        self.terms.build(op, &[leaf, number])
    }

    fn finish(&mut self, Split { atom, shape, parts, .. }: Split) {
        let image = match &shape {
            Shape::Done(image) => *image,
            Shape::Cases(guards) => self.by_cases(guards, &parts),
            Shape::Pairs => {
                let pairs = parts.chunks(2).map(|pair| boolean::and(self.terms, pair[0], pair[1]));
                let mut pairs = pairs.collect();
                boolean::junction(self.terms, Op::Or, &mut pairs)
            }
            Shape::Digits(digits) => digits.formula(self.terms, parts),
            Shape::Count(encoding, sign) => {
                let formula = encoding.formula(self.terms, parts);
                boolean::signed(self.terms, formula, *sign)
            }
        };
        if image != atom {
            event::emit(self.monitor, || {
                let [atom, formula] =
                    [atom, image].map(|term| self.terms.display(term).to_string());
                match shape {
                    Shape::Count(..) | Shape::Digits(_) => Event::Count { atom, formula },
                    _ => Event::SplitCases { atom, formula },
                }
            });
        }
        self.known.images.insert(atom, image);
    }

    /// The formula that says that the part whose guard holds is true. It lists the cases in which
    /// that can be so, or those in which it can fail, whichever are fewer.
    fn by_cases(&mut self, guards: &[Term], parts: &[Term]) -> Term {
        if let (&[guard, _], &[then, otherwise]) = (guards, parts) {
            return boolean::ite(self.terms, guard, then, otherwise);
        }
        let count = |truth| parts.iter().filter(|&&part| part == truth).count();
        let positive = count(Term::TRUE) <= count(Term::FALSE);
        let mut cases = Vec::new();
        for (&guard, &part) in
            guards.iter().zip(parts).filter(|case| *case.1 != Term::from(!positive))
        {
            let part = boolean::signed(self.terms, part, positive);
            cases.push(boolean::and(self.terms, guard, part));
        }
        let any = boolean::junction(self.terms, Op::Or, &mut cases);
        boolean::signed(self.terms, any, positive)
    }
}

/// The truth of `value op limit`, if it is the same for all of `values`, which ascend.
fn verdict(op: Op, values: &[Rational], limit: &Rational) -> Option<bool> {
    let passing = match op {
        Op::Le => values.partition_point(|value| value <= limit),
        Op::Ge => values.len() - values.partition_point(|value| value < limit),
        _ => usize::from(values.binary_search(limit).is_ok()),
    };
    (passing == 0 || passing == values.len()).then_some(passing > 0)
}
