//! The value of an integer expression, as a linear one.
//!
//! What is not linear becomes a new unknown, bounded by cases on the signs of its operands. The
//! cases of each operation cover every pair of operands on which it raises no error.

use super::{Measurer, Quantity};
use crate::syntax::Term;
use crate::termination::instantiation::{Inst, integer_value};
use crate::termination::linear::{Constraint, Linear, Range};
use crate::termination::steps::Attempt;

/// Literals beyond this are taken as unknown, so that they cannot make the solvers overflow.
const LARGEST_LITERAL: u64 = 1 << 48;

type Cases = Vec<Vec<Constraint>>;

impl Measurer<'_, '_> {
    /// The value of `expression`, which gives an integer.
    pub fn value(&mut self, expression: &Term) -> Attempt<Linear> {
        if let Some(literal) = expression.as_integer().filter(|literal| literal.unsigned_abs() <= LARGEST_LITERAL) {
            return Ok(Linear::constant(literal));
        }
        if let Some(var) = expression.as_var().filter(|var| self.point.known[var.index()].contains(Inst::INTEGER)) {
            return self.unknown(var, Quantity::Value).map(Linear::unknown);
        }
        match expression.parts() {
            Some(("+", [operand])) => self.value(operand),
            Some(("-", [operand])) => self.value(operand)?.times(-1),
            Some(("succ", [operand])) => self.value(operand)?.offset(1),
            Some(("abs", [operand])) => {
                let operand = self.value(operand)?;
                self.bounded(|result| greater_of(result, &operand, &operand.times(-1)?))
            }
            Some((
                name @ ("+" | "-" | "*" | "min" | "max" | "//" | "div" | "mod" | "rem" | ">>" | "<<" | "^" | "/\\"),
                [left, right],
            )) => {
                let (left, right) = (self.operand(left)?, self.operand(right)?);
                self.binary(name, &left, &right)
            }
            _ => Ok(self.any_integer()),
        }
    }

    /// `//` and its like insist on integers, but an operand may get there by way of other numbers.
    fn operand(&mut self, expression: &Term) -> Attempt<Linear> {
        if integer_value(expression, &self.point.known).is_some() {
            self.value(expression)
        } else {
            Ok(self.any_integer())
        }
    }

    fn binary(&mut self, name: &str, left: &Linear, right: &Linear) -> Attempt<Linear> {
        match (name, left.as_constant(), right.as_constant()) {
            ("+", ..) => left.plus_times(1, right),
            ("-", ..) => left.minus(right),
            ("*", Some(factor), _) => right.times(factor),
            ("*", _, Some(factor)) => left.times(factor),
            ("*", ..) => self.bounded(|result| product(result, left, right)),
            ("max", ..) => self.bounded(|result| greater_of(result, left, right)),
            ("min", ..) => self.bounded(|negated| greater_of(negated, &left.times(-1)?, &right.times(-1)?))?.times(-1),
            ("div", _, Some(divisor @ 1..)) => self.bounded(|result| Ok(vec![rounded_down(result, left, divisor)?])),
            (">>", _, Some(bits @ 0..32)) => self.bounded(|result| Ok(vec![rounded_down(result, left, 1 << bits)?])),
            ("<<", _, Some(bits @ 0..32)) => left.times(1 << bits),
            ("<<", ..) => self.bounded(|result| shifted(result, left, right)),
            ("^", _, Some(2)) => self.bounded(|result| product(result, left, left)),
            ("^", ..) => self.bounded(|result| power(result, left, right)),
            ("/\\", ..) => self.bounded(|result| common_bits(result, left, right)),
            ("//", _, Some(divisor @ 1..)) => self.bounded(|result| rounded_to_zero(result, left, divisor)),
            ("//" | "div", ..) => self.bounded(|result| quotient(result, left, right)),
            ("mod", ..) => self.bounded(|result| modulo(result, right)),
            ("rem", ..) => self.bounded(|result| remainder(result, left, right)),
            _ => Ok(self.any_integer()),
        }
    }

    fn any_integer(&mut self) -> Linear {
        Linear::unknown(self.sizes.system.add_unknown(Range::Integer))
    }

    /// A new unknown, of which one of the `cases` holds.
    fn bounded(&mut self, cases: impl FnOnce(&Linear) -> Attempt<Cases>) -> Attempt<Linear> {
        let result = self.any_integer();
        self.choose(&cases(&result)?);
        Ok(result)
    }
}

fn at_least(value: &Linear, bound: i64) -> Attempt<Constraint> {
    Constraint::at_most(&Linear::constant(bound), value)
}

fn at_most(value: &Linear, bound: i64) -> Attempt<Constraint> {
    Constraint::at_most(value, &Linear::constant(bound))
}

fn greater_of(result: &Linear, left: &Linear, right: &Linear) -> Attempt<Cases> {
    Ok(vec![
        vec![Constraint::at_most(right, left)?, Constraint::equal(result, left)?],
        vec![Constraint::less(left, right)?, Constraint::equal(result, right)?],
    ])
}

/// For positive factors, `(left - 1) * (right - 1)` is not negative.
fn product(result: &Linear, left: &Linear, right: &Linear) -> Attempt<Cases> {
    let least = left.plus_times(1, right)?.offset(-1)?;
    let positive = vec![at_least(left, 1)?, at_least(right, 1)?, Constraint::at_most(&least, result)?];
    Ok(if left == right {
        vec![positive, vec![at_most(left, 0)?, Constraint::at_most(&left.times(-1)?, result)?]]
    } else {
        vec![positive, vec![at_most(left, 0)?], vec![at_most(right, 0)?]]
    })
}

/// A positive number that is doubled `times` times gains at least that much.
fn shifted(result: &Linear, start: &Linear, times: &Linear) -> Attempt<Cases> {
    let least = Constraint::at_most(&start.plus_times(1, times)?, result)?;
    Ok(vec![vec![at_least(start, 1)?, at_least(times, 0)?, least], vec![at_most(start, 0)?], vec![at_most(times, -1)?]])
}

/// From 2 up, each further factor adds at least 1.
fn power(result: &Linear, base: &Linear, exponent: &Linear) -> Attempt<Cases> {
    let least = Constraint::at_most(&base.plus_times(1, exponent)?.offset(-1)?, result)?;
    Ok(vec![
        vec![at_least(base, 2)?, at_least(exponent, 1)?, least],
        vec![at_most(base, 1)?],
        vec![at_most(exponent, 0)?],
    ])
}

/// Clearing bits does not make a natural number larger.
fn common_bits(result: &Linear, left: &Linear, right: &Linear) -> Attempt<Cases> {
    let (within_left, within_right) = (Constraint::at_most(result, left)?, Constraint::at_most(result, right)?);
    Ok(vec![vec![at_least(result, 0)?, within_left, within_right], vec![at_most(left, -1)?], vec![at_most(right, -1)?]])
}

fn rounded_down(result: &Linear, dividend: &Linear, divisor: i64) -> Attempt<Vec<Constraint>> {
    let rest = dividend.plus_times(-divisor, result)?;
    Ok(vec![at_least(&rest, 0)?, at_most(&rest, divisor - 1)?])
}

fn rounded_to_zero(result: &Linear, dividend: &Linear, divisor: i64) -> Attempt<Cases> {
    let mut natural = rounded_down(result, dividend, divisor)?;
    natural.extend([at_least(dividend, 0)?, at_least(result, 0)?]);
    let mut negative = rounded_down(&result.times(-1)?, &dividend.times(-1)?, divisor)?;
    negative.extend([at_most(dividend, -1)?, at_most(result, 0)?]);
    Ok(vec![natural, negative])
}

fn quotient(result: &Linear, dividend: &Linear, divisor: &Linear) -> Attempt<Cases> {
    let at_most_half = Constraint::at_most(&result.times(2)?, dividend)?;
    Ok(vec![
        vec![at_least(dividend, 0)?, at_least(divisor, 2)?, at_least(result, 0)?, at_most_half],
        vec![Constraint::equal(divisor, &Linear::constant(1))?, Constraint::equal(result, dividend)?],
        vec![
            at_most(dividend, -1)?,
            at_least(divisor, 2)?,
            at_most(result, 0)?,
            Constraint::at_most(dividend, result)?,
        ],
        vec![at_most(divisor, -1)?],
    ])
}

/// The result has the sign of the divisor, and is nearer to 0.
fn modulo(result: &Linear, divisor: &Linear) -> Attempt<Cases> {
    Ok(vec![
        vec![at_least(result, 0)?, Constraint::less(result, divisor)?],
        vec![at_most(result, 0)?, Constraint::less(divisor, result)?],
    ])
}

/// The result has the sign of the dividend, and is nearer to 0 than the divisor.
fn remainder(result: &Linear, dividend: &Linear, divisor: &Linear) -> Attempt<Cases> {
    let mut cases = Vec::new();
    for magnitude in [divisor.clone(), divisor.times(-1)?] {
        cases.push(vec![at_least(dividend, 0)?, at_least(result, 0)?, Constraint::less(result, &magnitude)?]);
        cases.push(vec![
            at_most(dividend, -1)?,
            at_most(result, 0)?,
            Constraint::less(&result.times(-1)?, &magnitude)?,
        ]);
    }
    Ok(cases)
}
