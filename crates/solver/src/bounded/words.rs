//! Formulas over integers as formulas over bit-vectors. Each term gets a word that is wide enough for
//! all its values, so nothing overflows.

use quilt_term::{
    BitVector, BvOp, Integer, Model, Op, PostOrder, Sort, Term, TermMap, TermStore, Value,
};
use quilt_theory::{Budget, Reason};

use super::range::Range;

const MOST_BITS: usize = 256;

#[derive(Clone, Debug)]
struct Word {
    bits: Term,
    range: Range,
}

#[derive(Debug, Default)]
pub(super) struct Words {
    formulas: TermMap<Term>,
    numbers: TermMap<Box<Word>>,
    constants: Vec<Term>,
    /// They keep the word of each constant within its range.
    pub limits: Vec<Term>,
}

fn beyond(what: &str) -> Reason {
    Reason::Incomplete(format!("bounded-blast takes no {what}"))
}

impl Words {
    /// The image of `formula`, in which each integer constant has the values that `range_of` gives.
    pub(super) fn translate(
        &mut self,
        (terms, budget): (&mut TermStore, &mut Budget),
        formula: Term,
        mut range_of: impl FnMut(Term) -> Range,
    ) -> Result<Term, Reason> {
        let mut walk = PostOrder::new(formula);
        while let Some(term) =
            walk.next(terms, |term| self.formulas.contains(term) || self.numbers.contains(term))
        {
            budget.poll()?;
            let word = match terms.sort(term) {
                Sort::BOOL => {
                    let image = self.formula(terms, term)?;
                    self.formulas.insert(term, image);
                    continue;
                }
                Sort::INT if terms.is_constant(term) => self.constant(terms, term, range_of(term)),
                Sort::INT => self.number(terms, term),
                _ => Err(beyond("sort but Bool and Int")),
            };
            self.numbers.insert(term, Box::new(word?));
        }
        Ok(self.formulas[formula])
    }

    /// Gives the integer constants the values of their words.
    pub(super) fn read_back(&self, terms: &TermStore, model: &mut Model) {
        for &constant in &self.constants {
            let Word { bits, range } = &*self.numbers[constant];
            let word = model
                .lookup(terms.op(*bits), &[])
                .unwrap_or(terms.default_value(terms.sort(*bits)));
            let Value::BitVec(word) = word else { unreachable!("a word is a bit-vector") };
            let value = if range.is_signed() { word.signed() } else { word.unsigned() };
            model.assign(terms, constant, Value::Number(value.into()));
        }
    }

    fn constant(
        &mut self,
        terms: &mut TermStore,
        term: Term,
        range: Range,
    ) -> Result<Word, Reason> {
        let sort = terms.bitvec_sort(width(&range)?);
        let word = Word { bits: terms.fresh_constant("word", sort), range };
        let [low, high] = [&word.range.low, &word.range.high].map(Integer::clone);
        let chain = [literal(terms, low)?, word.clone(), literal(terms, high)?];
        self.limits.push(compare(terms, Op::Le, &chain)?);
        self.constants.push(term);
        Ok(word)
    }

    fn operands(&self, terms: &TermStore, term: Term) -> Vec<Word> {
        terms.args(term).iter().filter_map(|&arg| Some(*self.numbers.get(arg)?.clone())).collect()
    }

    fn formula(&self, terms: &mut TermStore, term: Term) -> Result<Term, Reason> {
        let (op, words) = (terms.op(term), self.operands(terms, term));
        match op {
            _ if terms.args(term).is_empty() => Ok(term),
            _ if terms.is_connective(term) || words.is_empty() && op == Op::Distinct => {
                let args = Vec::from_iter(terms.args(term).iter().map(|&arg| self.formulas[arg]));
                Ok(terms.build(op, &args))
            }
            Op::Eq | Op::Distinct | Op::Le | Op::Lt | Op::Ge | Op::Gt => compare(terms, op, &words),
            _ => Err(beyond(op.name().unwrap_or("function"))),
        }
    }

    fn number(&self, terms: &mut TermStore, term: Term) -> Result<Word, Reason> {
        if let Some(value) = terms.number(term) {
            return literal(terms, value.floor());
        }
        let (op, words) = (terms.op(term), self.operands(terms, term));
        match (op, &words[..]) {
            (Op::Add, _) => reduce(terms, BvOp::Add, words),
            (Op::Mul, _) => reduce(terms, BvOp::Mul, words),
            (Op::Sub, [only]) => negation(terms, only),
            (Op::Sub, [first, rest @ ..]) => {
                let rest = reduce(terms, BvOp::Add, rest.to_vec())?;
                arithmetic(terms, BvOp::Sub, first, &rest)
            }
            (Op::Ite, [a, b]) => choice(terms, self.formulas[terms.args(term)[0]], a, b),
            (Op::Abs, [only]) => {
                let negated = negation(terms, only)?;
                let is_larger = compare(terms, Op::Ge, &[only.clone(), negated.clone()])?;
                choice(terms, is_larger, only, &negated)
            }
            (Op::IntDiv | Op::Mod, [dividend, divisor])
                if divisor.range.low.is_positive() && divisor.range.low == divisor.range.high =>
            {
                division(terms, op, dividend, &divisor.range.low)
            }
            _ => Err(beyond(op.name().unwrap_or("function"))),
        }
    }
}

fn width(range: &Range) -> Result<u32, Reason> {
    let fitting = Some(range.width()).filter(|&bits| bits <= MOST_BITS);
    fitting
        .map(|bits| bits as u32)
        .ok_or_else(|| beyond(&format!("number of over {MOST_BITS} bits")))
}

fn literal(terms: &mut TermStore, value: Integer) -> Result<Word, Reason> {
    let range = Range::point(value);
    Ok(Word { bits: terms.bit_vector(BitVector::from_integer(width(&range)?, &range.low)), range })
}

/// The value of `word` modulo 2^`width`.
fn resized(terms: &mut TermStore, word: &Word, width: u32) -> Term {
    let op = match width.checked_sub(word.range.width() as u32) {
        Some(0) => return word.bits,
        Some(more) if word.range.is_signed() => BvOp::SignExtend(more),
        Some(more) => BvOp::ZeroExtend(more),
        None => BvOp::Extract { high: width - 1, low: 0 },
    };
    terms.build(Op::BitVec(op), &[word.bits])
}

/// A sum, difference or product is right modulo the size of its word, and so is right.
fn arithmetic(terms: &mut TermStore, op: BvOp, a: &Word, b: &Word) -> Result<Word, Reason> {
    let range = match op {
        BvOp::Add => a.range.combine(&b.range, |a, b| a + b),
        BvOp::Sub => a.range.combine(&b.range, |a, b| a - b),
        _ => a.range.combine(&b.range, |a, b| a * b),
    };
    let width = width(&range)?;
    let args = [a, b].map(|word| resized(terms, word, width));
    Ok(Word { bits: terms.build(Op::BitVec(op), &args), range })
}

fn negation(terms: &mut TermStore, word: &Word) -> Result<Word, Reason> {
    let zero = literal(terms, Integer::ZERO)?;
    arithmetic(terms, BvOp::Sub, &zero, word)
}

/// A balanced tree keeps most of the words short.
fn reduce(terms: &mut TermStore, op: BvOp, mut words: Vec<Word>) -> Result<Word, Reason> {
    while words.len() > 1 {
        let join = |pair: &[Word]| match pair {
            [a, b] => arithmetic(terms, op, a, b),
            _ => Ok(pair[0].clone()),
        };
        words = words.chunks(2).map(join).collect::<Result<_, _>>()?;
    }
    Ok(words.remove(0))
}

fn choice(terms: &mut TermStore, condition: Term, a: &Word, b: &Word) -> Result<Word, Reason> {
    let range = a.range.hull(&b.range);
    let width = width(&range)?;
    let [a, b] = [a, b].map(|word| resized(terms, word, width));
    Ok(Word { bits: terms.build(Op::Ite, &[condition, a, b]), range })
}

/// Taking a multiple of the positive `divisor` off the dividend first makes the division unsigned.
fn division(terms: &mut TermStore, op: Op, word: &Word, divisor: &Integer) -> Result<Word, Reason> {
    let shift = word.range.low.div_floor(divisor).min(Integer::ZERO);
    let multiple = literal(terms, &shift * divisor)?;
    let dividend = arithmetic(terms, BvOp::Sub, word, &multiple)?;
    let (word_op, high) = match op {
        Op::Mod => (BvOp::Urem, divisor - Integer::ONE),
        _ => (BvOp::Udiv, dividend.range.high.div_floor(divisor)),
    };
    let divisor = literal(terms, divisor.clone())?;
    let all = Range::point(Integer::ZERO).hull(&dividend.range).hull(&divisor.range);
    let (common, range) = (width(&all)?, Range::between(Integer::ZERO, high));
    let args = [&dividend, &divisor].map(|word| resized(terms, word, common));
    let wide = Word { bits: terms.build(Op::BitVec(word_op), &args), range: all };
    let result = Word { bits: resized(terms, &wide, width(&range)?), range };
    let shift = literal(terms, if op == Op::Mod { Integer::ZERO } else { shift })?;
    arithmetic(terms, BvOp::Add, &result, &shift)
}

fn compare(terms: &mut TermStore, op: Op, words: &[Word]) -> Result<Term, Reason> {
    let hull = words.iter().fold(words[0].range.clone(), |hull, word| hull.hull(&word.range));
    let width = width(&hull)?;
    let args: Vec<Term> = words.iter().map(|word| resized(terms, word, width)).collect();
    let [unsigned, signed] = match op {
        Op::Le => [BvOp::Ule, BvOp::Sle],
        Op::Lt => [BvOp::Ult, BvOp::Slt],
        Op::Ge => [BvOp::Uge, BvOp::Sge],
        Op::Gt => [BvOp::Ugt, BvOp::Sgt],
        _ => return Ok(terms.build(op, &args)),
    };
    let op = Op::BitVec(if hull.is_signed() { signed } else { unsigned });
    let links: Vec<Term> = args.windows(2).map(|pair| terms.build(op, pair)).collect();
    Ok(terms.build(Op::And, &links))
}
