//! `is/2` takes floats and expressions, and fails on a result of any other type. `plus/3` and the solver raise an
//! error on all of these, so they stand in for it only where nothing but integers gets there.

use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::analysis::flow::{Operand, Step};
use crate::analysis::implied::Answers;
use crate::analysis::waiting::Use;
use crate::cures::addition::Ailment;
use crate::program::{Constants, Goal, Predicate, PredicateId};
use crate::syntax::{Term, Var};

/// Whether each variable of the goal is an integer: wherever a mode has it bound there, or else in every answer.
pub fn is_on_integers(ailment: &Ailment, predicate: &Predicate, answers: &Answers, goal: &Goal) -> bool {
    let (survey, flow) = (ailment.task.written, ailment.flow());
    let own: FxHashSet<PredicateId> = ailment.procedures.iter().map(|id| flow[*id].predicate).collect();
    let declared = LazyCell::new(|| {
        let entries = survey.entries.iter().filter(|(entry, _)| own.contains(&entry.predicate));
        let uses = survey.beneath(entries.map(|(_, id)| Use::safe(*id)));
        uses.into_iter().map(|used| used.procedure).collect::<FxHashSet<_>>()
    });
    let steps = || ailment.modes_of(predicate).flat_map(|id| flow[id].all_steps().map(move |step| (id, step)));

    // `size(Box, N), N is 2 * Half` may find a size such as `large`.
    let is_looked_up = |var: Var| {
        let finds = |step: &Step| !step.goal.is_arithmetic() && !step.goal.has_parts();
        let mut others = steps().filter(|(_, step)| finds(step) && !ailment.recurs(predicate, step.goal));
        others.any(|(_, step)| step.operand(var).is_some_and(|it| it.is_free))
    };
    let holds_integer = |var: &Var| {
        let working = steps().filter(|(_, step)| step.goal.id == goal.id && step.fault.is_none());
        let bound = working.filter_map(|(id, step)| Some((id, step.operand(*var).filter(|it| !it.is_free)?)));
        let (sure, unsure): (Vec<_>, Vec<_>) = bound.partition(|(_, operand)| is_integer(operand));
        match unsure.is_empty() {
            true => !sure.is_empty() || answers.is_integer(*var),
            // An input without a type is taken to be what the answers need. What another caller passes is not.
            false => {
                answers.is_integer(*var) && unsure.iter().all(|(id, _)| declared.contains(id)) && !is_looked_up(*var)
            }
        }
    };
    goal.variables.iter().all(holds_integer) && !is_signature_stretched(ailment, predicate, &own)
}

fn is_integer(operand: &Operand) -> bool {
    operand.ty.is_within(Constants::INTEGER)
}

/// Whether a caller passes something else where a signature says integer, as `next(Price * 2, Total)` does. That works
/// with `is/2`, and the analysis goes on with the declared type.
fn is_signature_stretched(ailment: &Ailment, predicate: &Predicate, own: &FxHashSet<PredicateId>) -> bool {
    let flow = ailment.flow();
    let above = flow.program.graph.reaching([predicate.id]);
    let outsiders = ailment.task.written.procedures().filter(|id| !own.contains(&flow[*id].predicate));
    outsiders.flat_map(|id| flow[id].all_steps()).any(|step| {
        let Some(callee) = step.goal.callee().filter(|id| own.contains(id) && above.contains(id)) else { return false };
        let fits = |arg: &Term| match arg.as_var().and_then(|var| step.operand(var)) {
            Some(operand) => operand.ty.has_holes() || is_integer(operand),
            None => arg.as_integer().is_some(),
        };
        let parameters = flow.program[callee].signatures.iter().flat_map(|it| it.parameters.iter().enumerate());
        let mut integers = parameters.filter(|(_, it)| it.ty.is_within(Constants::INTEGER)).map(|(at, _)| at).unique();
        integers.any(|at| !fits(step.goal.arguments()[at]))
    })
}
