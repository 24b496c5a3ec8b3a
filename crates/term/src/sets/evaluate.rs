//! The meaning of the operators of sets and bags, element by element.

use crate::{BagValue, Integer, SetOp, Value};

fn bag(value: &Value) -> &BagValue {
    value.as_bag().expect("a term for a set or a bag has a bag as its value")
}

/// `base` with the multiplicity of each element of `other` changed by `rule`.
fn update(base: &BagValue, other: &BagValue, rule: fn(Integer, Integer) -> Integer) -> Value {
    Value::Bag(other.entries().fold(base.clone(), |result, (element, count)| {
        result.with(element, rule(base.count(element), count))
    }))
}

/// The elements of `base` alone, with the multiplicities that `rule` gives.
fn filter(base: &BagValue, other: &BagValue, rule: fn(Integer, Integer) -> Integer) -> Value {
    let entry =
        |(element, count): (&Value, _)| (element.clone(), rule(count, other.count(element)));
    Value::Bag(base.entries().map(entry).collect())
}

/// `chosen` is what the model would have a `choose` be. Each operator of two bags walks the smaller,
/// so that a chain of `n` takes `n log n` time.
pub(crate) fn evaluate(op: SetOp, args: &[Value], chosen: impl FnOnce() -> Value) -> Value {
    use SetOp::*;
    let by_size = || {
        let (a, b) = (bag(&args[0]), bag(&args[1]));
        if a.len() < b.len() { (a, b) } else { (b, a) }
    };
    let only = |element, count| Value::Bag(BagValue::default().with(element, count));
    match op {
        Empty | BagEmpty => Value::Bag(BagValue::default()),
        Singleton => only(&args[0], Integer::ONE),
        Bag => only(&args[0], args[1].as_number().expect("it is an integer").floor()),
        Insert => {
            let (elements, set) = args.split_at(args.len() - 1);
            let insert = |set: BagValue, element| set.with(element, Integer::ONE);
            Value::Bag(elements.iter().fold(bag(&set[0]).clone(), insert))
        }
        Union | UnionMax => update(by_size().1, by_size().0, Integer::max),
        UnionDisjoint => update(by_size().1, by_size().0, |a, b| a + b),
        Inter | InterMin => filter(by_size().0, by_size().1, Integer::min),
        Minus | DifferenceSubtract | DifferenceRemove => {
            let (left, right) = (bag(&args[0]), bag(&args[1]));
            let rule: fn(Integer, Integer) -> Integer = match op {
                DifferenceRemove => |a, b| if b.is_zero() { a } else { Integer::ZERO },
                _ => |a, b| a - b,
            };
            if left.len() < right.len() {
                filter(left, right, rule)
            } else {
                update(left, right, rule)
            }
        }
        Setof => filter(bag(&args[0]), &BagValue::default(), |_, _| Integer::ONE),
        Member | BagMember => Value::Bool(bag(&args[1]).count(&args[0]).is_positive()),
        Count => Value::Number(bag(&args[1]).count(&args[0]).into()),
        Subset | Subbag => Value::Bool(
            bag(&args[0]).entries().all(|(element, count)| count <= bag(&args[1]).count(element)),
        ),
        IsEmpty => Value::Bool(bag(&args[0]).is_empty()),
        IsSingleton => Value::Bool(bag(&args[0]).len() == 1),
        Card => Value::Number(Integer::from(bag(&args[0]).len() as u64).into()),
        BagCard => {
            let total = bag(&args[0]).entries().fold(Integer::ZERO, |sum, entry| sum + entry.1);
            Value::Number(total.into())
        }
        Choose | BagChoose => match (chosen(), bag(&args[0]).entries().next()) {
            (chosen, Some((least, _))) if bag(&args[0]).count(&chosen).is_zero() => least.clone(),
            (chosen, _) => chosen,
        },
    }
}
