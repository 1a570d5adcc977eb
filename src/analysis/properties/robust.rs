//! Robust and well fed.
//!
//! A predicate is robust if its calls end in whatever order goals are taken. The paper shows that by
//! a level mapping that falls at each recursive call, which [`crate::analysis::descent`] finds. A
//! program is well fed if every goal is robust or in a safe position.

use itertools::Itertools;

use super::moded::ModedProgram;
use super::safe::Safety;
use super::{Breach, Cause, PositionsOf, Verdict};
use crate::analysis::descent::Level;
use crate::analysis::flow::{Flow, ProcedureId};
use crate::program::closure;

/// The level mapping of each recursive procedure at or below this one.
pub fn levels<'p>(flow: &Flow, root: ProcedureId) -> Verdict<'p, PositionsOf> {
    find_levels(flow, root).map_err(Breach::NoLevel)
}

pub fn early_goals<'p>(program: &ModedProgram<'_, 'p>, safety: &Safety) -> Verdict<'p> {
    for (clause, literal) in program.literals().filter(|(clause, literal)| safety.is_early(clause, literal)) {
        if let Some(callee) = literal.defined() {
            find_levels(program.flow, program.predicates[callee].procedure)
                .map_err(|culprit| clause.at(literal).breaks(Cause::NotRobust(culprit)))?;
        }
    }
    Ok(())
}

/// Or else the first procedure that has none.
fn find_levels(flow: &Flow, root: ProcedureId) -> Result<PositionsOf, ProcedureId> {
    let below = closure([root], |id| flow[id].calls().map(|call| call.procedure));
    let level = |id: ProcedureId| match flow[id].level {
        Level::NotRecursive => None,
        Level::SizeOf(positions) => Some(Ok((id, positions))),
        Level::Unknown => Some(Err(id)),
    };
    below.into_iter().sorted_by_key(|id| (*id != root, *id)).filter_map(level).collect()
}
