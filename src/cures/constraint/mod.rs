//! Goals that run however little is bound, in place of those that cannot.
//!
//! | module | for | writes |
//! | --- | --- | --- |
//! | `sums` | a sum that must be solved for one of its terms | `succ/2`, `plus/3` |
//! | `solver` | other integer arithmetic that must run backwards, or ahead of the recursion that it bounds | CLP(FD) |
//! | `disequality` | a disequality that must run ahead of its producer | `dif/2` |

mod disequality;
mod solver;
mod sums;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::addition::{Ailment, Offer};
use crate::analysis::flow::{Operand, Step};
use crate::analysis::implied::Answers;
use crate::program::{Constants, Goal, Predicate, Type};

/// The plainest first.
pub fn offer<'p>(ailment: &Ailment<'_, 'p>) -> Vec<Offer<'p>> {
    [disequality::offer(ailment), sums::offer(ailment)].into_iter().flatten().chain(solver::offer(ailment)).collect()
}

pub use solver::offer_order;

/// Whether each variable of the goal is an integer: in every answer, or wherever a mode has it bound there.
fn is_on_integers(ailment: &Ailment, predicate: &Predicate, answers: &Answers, goal: &Goal) -> bool {
    let steps = || ailment.modes_of(predicate).flat_map(|id| ailment.flow()[id].all_steps());
    let is_integer = |operand: &Operand| operand.ty.is_within(Constants::INTEGER);
    !may_get_other_numbers(ailment, predicate)
        && goal.variables.iter().all(|var| {
            let working = steps().filter(|step| step.goal.id == goal.id && step.fault.is_none());
            let bound = working.filter_map(|step| step.operand(*var)).filter(|it| !it.is_free).collect_vec();
            // `size(Box, N), N is 2 * Half` fails on a size such as `large`, where a constraint would raise an error.
            let is_looked_up = |step: &Step| {
                step.operand(*var).is_some_and(|it| it.is_free)
                    && !step.goal.is_arithmetic()
                    && !step.goal.has_parts()
                    && !ailment.recurs(predicate, step.goal)
            };
            match bound.iter().copied().all(is_integer) {
                true => !bound.is_empty() || answers.is_integer(*var),
                false => answers.is_integer(*var) && !steps().any(is_looked_up),
            }
        })
}

/// Whether a caller outside the ailing mode hands the predicate what may be a float, as `H is N / 2, len(L, H)` does.
/// The ailing mode's own inputs are taken to be integers where its answers need them to be.
fn may_get_other_numbers(ailment: &Ailment, predicate: &Predicate) -> bool {
    let (survey, flow) = (ailment.task.written, ailment.flow());
    let own: FxHashSet<_> = ailment.procedures.iter().map(|id| flow[*id].predicate).collect();
    let above = flow.program.graph.reaching([predicate.id]);
    let outsiders = survey.procedures().filter(|id| !own.contains(&flow[*id].predicate));
    let mut calls = outsiders.flat_map(|id| flow[id].all_steps().map(move |step| (id, step)));
    calls.any(|(caller, step)| {
        let is_made_here = |operand: &&Operand| {
            !flow
                .predicate(caller)
                .clauses
                .iter()
                .any(|clause| clause.span().contains(step.goal.span()) && clause.head_holds(operand.var))
        };
        let may_be_float = |it: &Operand| matches!(it.ty, Type::Constant(kinds) if kinds.overlaps(Constants::FLOAT));
        step.goal.callee().is_some_and(|id| own.contains(&id) && above.contains(&id))
            && step.operands.iter().filter(is_made_here).any(may_be_float)
    })
}
