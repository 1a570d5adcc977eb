//! Goals whose name is put together at run time, as in `atom_concat(on_, Event, Name), call(Name, State)`.
//! Such a goal may be a call of any predicate of its module.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clause, Goal, GoalKind, Opacity, Predicate, PredicateId, Program, Property, closure};
use crate::syntax::{Atom, Term};

/// The modules that run such a goal, each with a predicate that does. `None` stands for the files without one.
pub fn modules_that_compute_goals(program: &Program) -> FxHashMap<Option<Atom>, PredicateId> {
    let (naming, calling) = (reaching(program, makes_name), reaching(program, is_blind));
    let leads_to = |goal: &Goal, own: fn(&Goal) -> bool, others: &FxHashSet<PredicateId>| {
        own(goal) || goal.callee().is_some_and(|id| others.contains(&id))
    };
    let computes = |clause: &Clause| {
        let goals: Vec<&Goal> = clause.body.all_goals().filter(|goal| !goal.has_parts()).collect();
        let passed_on = |at: usize| {
            let (goals, from) = (&goals, goals[at]);
            (at + 1..goals.len()).filter(move |to| goals[*to].variables.iter().any(|var| from.variables.contains(var)))
        };
        let sources = (0..goals.len()).filter(|at| leads_to(goals[*at], makes_name, &naming));
        closure(sources.flat_map(passed_on), passed_on).into_iter().any(|at| leads_to(goals[at], is_blind, &calling))
    };
    let candidates = program.predicates().iter().filter(|it| naming.contains(&it.id) && calling.contains(&it.id));
    let computing = candidates.filter(|predicate| predicate.clauses.iter().any(computes));
    computing.filter_map(|predicate| Some((program.module_of(predicate.scope()?), predicate.id))).collect()
}

/// Whether the goal calls what a variable holds.
pub fn is_blind(goal: &Goal) -> bool {
    // The goal in `$(call(Name, X))` is not looked into.
    let calls_variable =
        |arg: &Term| matches!(arg.parts(), Some(("call", [closure, ..])) if closure.as_var().is_some());
    match goal.kind {
        GoalKind::Opaque(Opacity::UnknownClosure) if goal.is_variable_call() => true,
        GoalKind::Opaque(_) => goal.written.args().iter().any(calls_variable),
        _ => false,
    }
}

fn makes_name(goal: &Goal) -> bool {
    goal.is_written_with(Property::MAKES_NAMES)
}

fn reaching(program: &Program, is_wanted: fn(&Goal) -> bool) -> FxHashSet<PredicateId> {
    let holders = program.predicates().iter().filter(|predicate| predicate.all_goals().any(is_wanted));
    program.graph.reaching(holders.map(|predicate: &Predicate| predicate.id))
}
