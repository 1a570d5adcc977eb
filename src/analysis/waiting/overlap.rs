//! Harm that comes of one goal running while another is waiting.

use super::Obstacle;
use crate::analysis::flow::{Flow, Run, Step};

/// The obstacles of each waiting step, by its index. The `unfinished` steps wait for input from
/// outside the clause, and so may outlast every goal in it.
pub fn find<'p>(flow: &Flow<'p>, run: &Run<'p>, unfinished: &[usize]) -> Vec<(usize, Obstacle<'p>)> {
    let mut found = Vec::new();
    for (index, waiter) in run.steps.iter().enumerate() {
        let until = if unfinished.contains(&index) { usize::MAX } else { waiter.ready_at };
        if until <= waiter.position {
            continue;
        }
        let (traits, producers) = (flow.traits(waiter), run.producers_of(index));
        for (at, other) in run.steps.iter().enumerate().filter(|(at, _)| *at != index) {
            let theirs = flow.traits(other);
            let runs_meanwhile = at < index && (other.ready_at > waiter.position || unfinished.contains(&at));
            let starts_meanwhile = waiter.position < other.position && other.position <= until;
            let is_vetted = traits.retypes && theirs.evaluates && other.shares_input_with(waiter);
            if runs_meanwhile && theirs.commits && shares_loose_variable(other, waiter) {
                found.push((index, Obstacle::Watches { committer: other.goal }));
            } else if runs_meanwhile && producers[at] && theirs.misleads(traits) {
                found.push((index, Obstacle::Retyped { producer: other.goal }));
            } else if starts_meanwhile && !producers[at] && traits.fails && (theirs.raises || is_vetted) {
                found.push((index, Obstacle::Overtaken { guarded: other.goal }));
            }
        }
    }
    found
}

/// Whether `later` holds a variable that is not ground when `earlier` runs.
pub fn shares_loose_variable(earlier: &Step, later: &Step) -> bool {
    let is_loose = |leaf| earlier.loose.contains(&leaf);
    let mut loose =
        earlier.operands.iter().filter(|operand| operand.is_free || operand.value.variables().any(is_loose));
    loose.any(|operand| later.goal.variables.contains(&operand.var)) || later.leaves().any(is_loose)
}
