//! Whether every call in a declared mode ends.
//!
//! The paper reduces termination under delays to that of the *corresponding* program, which runs
//! left to right with each producer before its consumers. This module builds that program and hands
//! it to the [`prover`]. It takes for granted that the early goals wait as they should: a verdict
//! means nothing for a mode that has an error.

mod corresponding;
pub mod prover;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::corresponding::Builder;
use self::prover::problem::{self, Gap};
use super::descent::Level;
use super::findings::is_non_speculative;
use super::flow::ProcedureId;
use super::waiting::{DemandKind, Use};
use super::{Entry, Problem, Survey};
use crate::program::{Clause, Goal, PredicateId, closure};

#[derive(Clone, Debug)]
pub enum Verdict<'p> {
    Proved { route: Route, measure: String },
    Unknown(Doubt<'p>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    NothingDelays,
    NonSpeculative,
    WellFed,
}

#[derive(Clone, Debug)]
pub enum Doubt<'p> {
    Recursion { at: Location<'p>, missing: String },
    /// The goal is unknown, or a built-in that may not end in this mode.
    Goal(Location<'p>),
    /// Some goal waits in a way that was not followed.
    Unfollowed,
    OutOfSteps,
}

#[derive(Clone, Copy, Debug)]
pub struct Location<'p> {
    pub predicate: PredicateId,
    pub clause: &'p Clause,
    pub goal: &'p Goal,
}

impl Verdict<'_> {
    pub fn is_proved(&self) -> bool {
        matches!(self, Verdict::Proved { .. })
    }
}

impl Route {
    pub fn name(self) -> &'static str {
        match self {
            Route::NothingDelays => "nothing-delays",
            Route::NonSpeculative => "non-speculative",
            Route::WellFed => "well-fed",
        }
    }
}

/// The verdict on each declared entry of the survey that is `wanted`.
pub fn verdicts<'p>(survey: &Survey<'p>, wanted: impl Fn(Entry) -> bool) -> FxHashMap<Entry, Verdict<'p>> {
    let (flow, mut verdicts) = (&survey.flow, FxHashMap::default());
    let has_early_goal = |used: &Use| survey.waiting[*used].demands.iter().any(|demand| demand.lateness.is_some());
    let delaying = survey.leading_to(survey.uses.iter().copied().filter(has_early_goal));
    let unfollowed = survey.leading_to(unfollowed_uses(survey));
    let mut builder = Builder::new(flow, delaying.iter().map(|used| used.procedure).collect());

    let mut asked: Vec<(Entry, ProcedureId)> = Vec::new();
    let mut claims: Vec<problem::Entry> = Vec::new();
    for (entry, procedure) in survey.entries.iter().filter(|(entry, _)| wanted(*entry)) {
        let Some(signature) = entry.declaration(flow.program) else { continue };
        if unfollowed.contains(&Use::safe(*procedure)) {
            verdicts.insert(*entry, Verdict::Unknown(Doubt::Unfollowed));
        } else {
            asked.push((*entry, *procedure));
            claims.push(builder.declared_claim(*procedure, signature));
        }
    }
    let obligations = obligations(survey);
    claims.extend(obligations.iter().map(|(_, callee)| builder.standalone_claim(callee.procedure, survey.waiting[*callee].incomplete)));
    let (problem, locations) = builder.finish();
    let answers = prover::prove(&problem, &claims);
    let doubt = |gap: &Gap| match gap {
        Gap::Recursion { site, missing } => Doubt::Recursion { at: locations[site.0 as usize], missing: missing.clone() },
        Gap::Goal { site } => Doubt::Goal(locations[site.0 as usize]),
        Gap::OutOfSteps => Doubt::OutOfSteps,
    };
    for ((entry, procedure), answer) in asked.iter().zip(&answers) {
        let route = match () {
            () if !delaying.contains(&Use::safe(*procedure)) => Route::NothingDelays,
            () if is_non_speculative(flow, *procedure) => Route::NonSpeculative,
            () => Route::WellFed,
        };
        verdicts.insert(*entry, match answer {
            problem::Verdict::Proved { measure } => Verdict::Proved { route, measure: measure.clone() },
            problem::Verdict::Unknown(gap) => Verdict::Unknown(doubt(gap)),
        });
    }
    for ((caller, _), answer) in obligations.iter().zip(&answers[asked.len()..]) {
        let problem::Verdict::Unknown(gap) = answer else { continue };
        for entry in survey.entries_leading_to([*caller]) {
            if let Some(verdict @ Verdict::Proved { .. }) = verdicts.get_mut(&entry) {
                *verdict = Verdict::Unknown(doubt(gap));
            }
        }
    }
    verdicts
}

/// The uses in which a goal may wait, or run ahead, in a way that the corresponding program hides.
fn unfollowed_uses(survey: &Survey) -> Vec<Use> {
    let flow = &survey.flow;
    let found = survey.findings.iter().filter(|finding| matches!(finding.problem, Problem::Unfollowed));
    let is_trusting = |used: &&Use| {
        let runs_ahead = !survey.waiting[**used].incomplete.is_empty();
        flow[used.procedure].all_steps().any(|step| match step.call() {
            Some(call) => call.is_trusted && flow.reach.can_wait(flow[call.procedure].predicate),
            None => runs_ahead && step.own_traits.loops,
        })
    };
    found.map(|finding| finding.used).chain(survey.uses.iter().filter(is_trusting).copied()).collect()
}

/// Calls that may start before goals which precede them in the corresponding program have finished,
/// and whose recursion is not simply structural. Each must end on its own, whatever those goals do.
fn obligations(survey: &Survey) -> Vec<(Use, Use)> {
    let flow = &survey.flow;
    // Below a non-speculative procedure order does not matter, unless it is itself called early.
    let speculative = survey.uses.iter().copied().filter(|used| !is_non_speculative(flow, used.procedure));
    let early_callees = |used: Use| survey.waiting[used].calls().map(|(_, callee)| callee).filter(|callee| !callee.early.is_empty());
    let exposed = closure(speculative, early_callees);
    let mut found = Vec::new();
    for caller in survey.uses.iter().filter(|used| exposed.contains(used)) {
        let needs = &survey.waiting[*caller];
        for demand in needs.demands.iter().filter(|demand| demand.lateness.is_some() || !needs.incomplete.is_empty()) {
            let DemandKind::Call(callee) = demand.kind else { continue };
            // One that descends on incomplete input has its own calls looked at in their turn.
            let passes_on = !survey.waiting[callee].incomplete.is_empty() && flow[callee.procedure].level != Level::Unknown;
            if flow[callee.procedure].traits.loops && !passes_on {
                found.push((*caller, callee));
            }
        }
    }
    found.into_iter().unique().collect()
}
