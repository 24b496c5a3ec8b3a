//! The meaning of arithmetic where an argument or the result may be irrational.

use quilt_num::{Algebraic, Integer, Rational};

use crate::{Model, Op, Value};

fn real(value: &Value) -> Algebraic {
    value.to_algebraic().expect("a numeric term has a number as its value")
}

fn rational(value: &Value) -> &Rational {
    value.as_number().expect("it is a literal")
}

/// The value of `op`, unless it is not arithmetic or is as well evaluated over the rationals.
pub(crate) fn apply(model: &Model, op: Op, args: &[Value]) -> Option<Value> {
    let chain = |holds: fn(&Algebraic, &Algebraic) -> bool| {
        Value::Bool(args.windows(2).all(|pair| holds(&real(&pair[0]), &real(&pair[1]))))
    };
    let fold = |step: &dyn Fn(&Algebraic, &Algebraic) -> Algebraic| {
        args[1..].iter().fold(real(&args[0]), |left, right| step(&left, &real(right))).into()
    };
    let quotient = || fold(&|dividend, divisor| divide(model, dividend, divisor));
    Some(match op {
        Op::Power => power(model, op, args, rational(&args[1])).into(),
        Op::Elementary(_) => power(model, op, args, &Rational::new(1, 2)).into(),
        Op::Root => root(args.iter().map(rational)).into(),
        // What a division by zero gives may be irrational.
        Op::Div if args[1..].contains(&Value::Number(Rational::ZERO)) => quotient(),
        _ if !args.iter().any(|arg| matches!(arg, Value::Irrational(_))) => return None,
        Op::Add => fold(&|sum, next| sum + next),
        Op::Sub if args.len() == 1 => (-real(&args[0])).into(),
        Op::Sub => fold(&|difference, next| difference - next),
        Op::Mul => fold(&|product, next| product * next),
        Op::Div => quotient(),
        Op::Abs if real(&args[0]).signum().is_lt() => (-real(&args[0])).into(),
        Op::Abs => args[0].clone(),
        Op::Le => chain(|a, b| a <= b),
        Op::Lt => chain(|a, b| a < b),
        Op::Ge => chain(|a, b| a >= b),
        Op::Gt => chain(|a, b| a > b),
        Op::ToInt => Value::Number(real(&args[0]).floor().into()),
        Op::IsInt => Value::Bool(false),
        _ => return None,
    })
}

fn as_modelled(model: &Model, op: Op, args: &[Value]) -> Algebraic {
    model.lookup(op, args).map_or(Rational::ZERO.into(), real)
}

fn divide(model: &Model, dividend: &Algebraic, divisor: &Algebraic) -> Algebraic {
    match divisor.signum().is_eq() {
        true => as_modelled(model, Op::Div, &[dividend.clone().into(), divisor.clone().into()]),
        false => dividend / divisor,
    }
}

fn power(model: &Model, op: Op, args: &[Value], exponent: &Rational) -> Algebraic {
    let small = |part: Integer| {
        part.to_i64().and_then(|it| it.try_into().ok()).expect("an exponent fits 32 bits")
    };
    let (base, size) = (real(&args[0]), exponent.abs());
    let power = if size.is_integer() {
        base.pow(small(size.numerator()))
    } else if base.signum().is_ge() {
        base.pow(small(size.numerator())).root(small(size.denominator()))
    } else {
        as_modelled(model, op, &[args[0].clone(), Value::Number(size)][..args.len()])
    };
    if exponent.is_negative() { divide(model, &Rational::ONE.into(), &power) } else { power }
}

/// The value of [`Op::Root`] at `args`.
pub(crate) fn root<'a>(args: impl Iterator<Item = &'a Rational>) -> Algebraic {
    let numbers: Vec<Integer> = args.map(Rational::floor).collect();
    let is_zero = numbers[1..].iter().all(Integer::is_zero);
    let roots = if is_zero { Vec::new() } else { Algebraic::roots(&numbers[1..]) };
    let mut numbered = roots.into_iter().zip(1..);
    numbered
        .find(|each| numbers[0] == Integer::from(each.1))
        .map_or(Rational::ZERO.into(), |it| it.0)
}
