//! Modes that change a term in place.
//!
//! After `setarg/3` nothing that was known of any term can be relied on, so the prover gives up. Such a mode
//! still ends if it needs no such knowledge: nothing below it recurs, and its built-ins end on any arguments.

use itertools::Itertools;

use super::outside::{self, Trusted};
use crate::analysis::flow::{Flow, ProcedureId};
use crate::program::{Goal, GoalKind, Nature, Property, closure};

pub const MEASURE: &str = "it does not call itself";

/// The outside predicates that the procedure then rests on, sorted, if the prover `stopped` at such a goal.
pub fn assumptions(flow: &Flow, procedure: ProcedureId, stopped: &Goal, trusted: &Trusted) -> Option<Vec<String>> {
    let (program, start) = (flow.program, flow[procedure].predicate);
    (stopped.has(Property::UPSETS_SIZES) && !flow.reach.can_wait(start) && !flow.reach.constrains(start))
        .then_some(())?;
    let mut names = Vec::new();
    for id in closure([start], |id| program.graph.callees(id).filter(|callee| program.runs_as_written(*callee))) {
        let holder = &program[id];
        let is_walk = outside::is_from_library(holder);
        (holder.nature != Nature::Tabled && (is_walk || !program.graph.is_recursive(id))).then_some(())?;
        for goal in holder.all_goals() {
            let needs_proper_input = match goal.kind {
                GoalKind::Builtin { builtin, .. } => !builtin.always_ends(),
                GoalKind::Call { predicate, .. } => predicate != id && outside::is_from_library(&program[predicate]),
                _ => false,
            };
            if outside::can_be_assumed(program, holder, goal) || trusted.contains(goal) {
                names.push(outside::name_of(program, goal));
            } else if needs_proper_input || outside::is_unknown(program, holder, goal) {
                return None;
            }
        }
    }
    Some(names.into_iter().sorted().dedup().collect())
}
