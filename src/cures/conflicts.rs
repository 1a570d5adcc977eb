//! Waits that one mode needs and another cannot bear.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::analysis::Survey;
use crate::analysis::flow::{Flow, ProcedureId, Step};
use crate::analysis::waiting::{DemandKind, Use, already_waits};
use crate::program::{GoalId, Positions, Predicate, PredicateId};
use crate::syntax::Var;

/// A mode must wait for something that another mode never binds.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub waiter: Use,
    pub position: usize,
    pub other: ProcedureId,
}

/// The first conflict in each predicate that needs a further spec.
pub fn conflicts(survey: &Survey, can_change: impl Fn(&Predicate) -> bool) -> Vec<Conflict> {
    let flow = &survey.flow;
    let changeable = survey.uses.iter().copied().filter(|used| can_change(flow.predicate(used.procedure)));
    let first = |uses: Vec<Use>| {
        let waits = uses.iter().flat_map(|used| survey.waiting[*used].waits.iter().map(|at| (*used, at)));
        waits.filter(|(waiter, at)| !already_waits(flow, waiter.procedure, *at)).find_map(|(waiter, position)| {
            let is_stuck =
                |other: &&Use| !flow.releasing(other.procedure).overlaps(allowed(flow, waiter.procedure, position));
            uses.iter().find(is_stuck).map(|other| Conflict { waiter, position, other: other.procedure })
        })
    };
    let by_predicate = changeable.into_group_map_by(|used| flow[used.procedure].predicate);
    by_predicate.into_iter().sorted_by_key(|(id, _)| *id).filter_map(|(_, uses)| first(uses)).collect()
}

impl Conflict {
    /// Whether no one call from outside the predicate leads to both modes.
    pub fn is_between_callers(&self, survey: &Survey) -> bool {
        let is_own = |id: ProcedureId| survey.flow[id].predicate == survey.flow[self.other].predicate;
        let [waiter, other] = [self.waiter.procedure, self.other].map(|procedure| -> FxHashSet<GoalId> {
            let leading = survey.leading_to(survey.uses.iter().copied().filter(|used| used.procedure == procedure));
            let calls = leading.iter().flat_map(|used| survey.waiting[*used].calls());
            let inward = calls.filter(|(demand, callee)| {
                is_own(callee.procedure) && leading.contains(callee) && !is_own(demand.site.procedure)
            });
            inward.filter_map(|(demand, _)| Some(demand.site.goal?.id)).collect()
        });
        waiter.is_disjoint(&other)
    }
}

/// The goals whose wrapper would wait, in one mode, for a variable that the goal itself produces in another.
pub fn wrapper_conflicts(survey: &Survey) -> Vec<(GoalId, PredicateId)> {
    let demands = survey.uses.iter().flat_map(|used| &survey.waiting[*used].demands);
    let awaited = demands.filter_map(|demand| match &demand.kind {
        DemandKind::Wrap(awaited) => demand.site.goal.map(|goal| awaited.iter().map(|var| (goal.id, *var))),
        _ => None,
    });
    let awaited: FxHashSet<(GoalId, Var)> = awaited.flatten().collect();
    let is_produced = |step: &&Step| {
        step.operands.iter().any(|operand| operand.is_free && awaited.contains(&(step.goal.id, operand.var)))
    };
    let own = |id: ProcedureId| {
        survey.flow[id].all_steps().filter(is_produced).map(move |step| (step.goal.id, survey.flow[id].predicate))
    };
    survey.procedures().filter(|_| !awaited.is_empty()).flat_map(own).collect()
}

/// What a spec may mark, if it is to hold a call until this input is bound.
pub fn allowed(flow: &Flow, procedure: ProcedureId, position: usize) -> Positions {
    flow[procedure].pattern.free().union(Positions::only(position))
}
