//! The circuit of each basic operator.

use quilt_term::{BvOp, Op, Term, TermStore};
use quilt_theory::{Context, Reason};

use super::Blaster;
use crate::build::Build;
use crate::graph::{Bits, Edge, Graph, constant, negated};
use crate::lazy::Kind;
use crate::word::Word;

/// The most gates that an operator of linear size takes for each bit of an argument.
const GATES_PER_BIT: usize = 3;

impl Blaster {
    /// The bits of `term`, whose arguments have theirs.
    pub(super) fn circuit(&mut self, cx: &mut Context, term: Term) -> Result<Bits, Reason> {
        let op = cx.terms.op(term);
        if let Op::BitVec(BvOp::FromInteger(width)) = op {
            return self.digits_of(cx, cx.terms.args(term)[0], width);
        }
        let Blaster { graph, abstractions, wires, images, .. } = self;
        let (terms, budget) = (&cx.terms, &mut cx.monitor.budget);
        let bits = |arg: Term| &wires[images[arg].0 as usize..images[arg].1 as usize];
        let args: Vec<&[Edge]> = terms.args(term).iter().map(|&arg| bits(arg)).collect();
        let size: usize = args.iter().map(|arg| arg.len()).sum();
        graph.afford(budget, GATES_PER_BIT * size)?;
        let (Some(&a), Some(&b)) = (args.first(), args.last()) else {
            let truth = || vec![Edge::TRUE.signed(matches!(op, Op::True | Op::And))];
            return Ok(terms.bits(term).map_or_else(truth, constant));
        };
        let mut fold = |gate: fn(&mut Graph, Edge, Edge) -> Edge| {
            args[1..].iter().fold(a.to_vec(), |all, arg| graph.bitwise(&all, arg, gate))
        };
        Ok(match op {
            Op::Not | Op::BitVec(BvOp::Not) => negated(a),
            Op::And | Op::BitVec(BvOp::And) => fold(Graph::and),
            Op::Or | Op::BitVec(BvOp::Or) => fold(Graph::or),
            Op::Xor | Op::BitVec(BvOp::Xor) => fold(Graph::xor),
            Op::Implies => {
                let premises = args[..args.len() - 1].iter();
                vec![premises.rfold(b[0], |rest, premise| graph.implies(premise[0], rest))]
            }
            Op::Ite => graph.choose(a[0], args[1], b),
            Op::Eq => {
                let links: Bits = args.windows(2).map(|it| graph.equal(it[0], it[1])).collect();
                vec![graph.all(&links)]
            }
            Op::Distinct => {
                let mut clashes = Bits::new();
                for (at, later) in args.iter().enumerate() {
                    graph.afford(budget, GATES_PER_BIT * at * a.len())?;
                    clashes.extend(args[..at].iter().map(|earlier| graph.equal(earlier, later)));
                }
                vec![graph.is_zero(&clashes)]
            }
            Op::BitVec(BvOp::Concat) => args.iter().rev().copied().flatten().copied().collect(),
            Op::BitVec(BvOp::Repeat(times)) => a.repeat(times as usize),
            Op::BitVec(BvOp::SignExtend(more)) => {
                [a, &vec![a[a.len() - 1]; more as usize]].concat()
            }
            Op::BitVec(BvOp::Ult) => vec![graph.less(a, b)],
            Op::BitVec(BvOp::Slt) => vec![graph.signed_less(a, b)],
            Op::BitVec(BvOp::Neg) => graph.negate_if(Edge::TRUE, a),
            Op::BitVec(BvOp::Sub) => {
                args[1..].iter().fold(a.to_vec(), |total, arg| graph.difference(&total, arg))
            }
            Op::BitVec(BvOp::Add) => sum(graph, terms, terms.args(term), bits),
            Op::BitVec(BvOp::Mul) => args[1..].iter().try_fold(a.to_vec(), |product, arg| {
                abstractions.apply(graph, budget, term, Kind::Product, [&product, arg])
            })?,
            Op::BitVec(op @ (BvOp::Udiv | BvOp::Urem)) => {
                let both = abstractions.apply(graph, budget, term, Kind::Division, [a, b])?;
                both[if op == BvOp::Udiv { 0 } else { a.len() }..][..a.len()].to_vec()
            }
            Op::BitVec(op @ (BvOp::Umulo | BvOp::Smulo)) => {
                let is_signed = op == BvOp::Smulo;
                let extension =
                    |word: &[Edge]| if is_signed { word[word.len() - 1] } else { Edge::FALSE };
                let [wide_a, wide_b] = [a, b].map(|word| [word, &[extension(word)]].concat());
                let product =
                    abstractions.apply(graph, budget, term, Kind::Product, [&wide_a, &wide_b])?;
                vec![graph.overflows([a, b], &product, is_signed)]
            }
            Op::BitVec(op @ (BvOp::Shl | BvOp::Lshr | BvOp::Ashr)) => {
                let stages =
                    b.iter().take(a.len().ilog2() as usize + 1).filter(|bit| !bit.is_constant());
                graph.afford(budget, stages.count() * a.len())?;
                let fill = if op == BvOp::Ashr { a[a.len() - 1] } else { Edge::FALSE };
                let turned = |mut word: Bits| {
                    if op == BvOp::Shl {
                        word.reverse();
                    }
                    word
                };
                turned(graph.shift_down(budget, turned(a.to_vec()), b, fill)?)
            }
            Op::BitVec(BvOp::ToUnsigned | BvOp::ToSigned) => {
                let word = a.to_vec();
                self.define_number(cx, term, &word)?;
                word
            }
            _ => return Err(Reason::Incomplete(format!("{op:?} has no circuit"))),
        })
    }
}

/// A negated addend is subtracted, which saves its incrementer.
fn sum<'a>(
    graph: &mut Graph,
    terms: &TermStore,
    addends: &[Term],
    bits: impl Fn(Term) -> &'a [Edge],
) -> Bits {
    let subtrahend = |addend: Term| match terms.view(addend)? {
        (BvOp::Neg, &[rest]) => Some(rest),
        (BvOp::Mul, &[factor, rest]) if terms.is(factor, Word::is_ones) => Some(rest),
        _ => None,
    };
    let mut total = vec![Edge::FALSE; bits(addends[0]).len()];
    for &addend in addends.iter().filter(|&&addend| subtrahend(addend).is_none()) {
        graph.add_to(&mut total, bits(addend), Edge::FALSE);
    }
    let subtrahends = addends.iter().filter_map(|&addend| subtrahend(addend));
    subtrahends.fold(total, |total, rest| graph.difference(&total, bits(rest)))
}
