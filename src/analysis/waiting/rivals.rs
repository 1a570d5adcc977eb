//! Choices that only a test settles: between clauses with like heads, or the branches of a disjunction.
//!
//! If the test waits below the choice, every alternative is entered before it is known to apply, and the
//! tries multiply along a list. So under `--coroutine` the choice itself waits, where it can.

use itertools::Itertools;

use crate::analysis::determinism::{PAIRED_CLAUSES, have_unlike_heads};
use crate::analysis::flow::{ClauseRun, Flow, Step};
use crate::program::GoalKind;

/// Whether two of these clauses fit the same call, and then test it.
pub fn are_rivals<'c, 'p: 'c>(flow: &Flow<'p>, clauses: impl Iterator<Item = &'c ClauseRun<'p>>) -> bool {
    let can_fail = |clause: &&ClauseRun<'p>| {
        clause.body.iter().flat_map(|body| &body.steps).any(|step| !step.recurs() && flow.traits(step).fails)
    };
    clauses.filter(can_fail).take(PAIRED_CLAUSES).array_combinations().any(|[a, b]| !have_unlike_heads(a, b))
}

/// Whether a step is a disjunction that reads constants and binds nothing, so that a wrapper can hold it whole.
pub fn is_choice_of_tests(flow: &Flow, step: &Step) -> bool {
    matches!(step.goal.kind, GoalKind::Or(_))
        && !step.goal.cuts_clause()
        && step.operands.iter().all(|operand| !operand.is_free && flow.program.types.is_constant(&operand.ty))
}
