//! Tests that need not wait: put first, they bind their variables, and the generator only checks them.

use crate::analysis::flow::{Action, Flow, Step};
use crate::program::{Constants, GoalKind, Property};
use crate::syntax::Term;

/// Whether a producer just compares an output that `source` has bound. A built-in may raise a type error.
pub fn accepts_values<'p>(flow: &Flow<'p>, producer: &Step<'p>, source: &Step) -> bool {
    let is_integer = |term: &&Term| term.as_integer().is_some() || term.as_var().is_some();
    let gives_integers = matches!(source.goal.kind, GoalKind::Unify(..))
        && source.goal.arguments().iter().all(is_integer)
        && source.operands.iter().all(|operand| operand.ty.is_within(Constants::INTEGER));
    let accepts = |step: &Step| match &step.goal.kind {
        GoalKind::Builtin { .. } if !step.writes.is_empty() => {
            step.goal.has(Property::CHECKS_ANY_OUTPUT) || (step.goal.has(Property::COUNTS) && gives_integers)
        }
        _ => !matches!(step.action, Action::Unverified(_)),
    };
    flow.steps_beneath(producer).all(accepts)
}
