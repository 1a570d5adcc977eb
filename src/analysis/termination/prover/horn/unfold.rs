//! Replaces a call that stands before a recursive call by the clauses that it would run.
//!
//! A size relation is convex, so it blurs the clauses of a routine into one. Unfolding keeps them
//! apart. The callee's head becomes equations at the place of the call, so no binding moves left,
//! and the program runs the same goals in the same order as before.

use super::specialise::equation;
use super::substitution::renamed;
use super::{Clause, Goal, Operation, Program, Purpose, Routine};
use crate::analysis::termination::prover::problem::RoutineId;

/// A routine with more clauses than this is not unfolded.
const MOST_CLAUSES: usize = 16;

/// `program` with one call unfolded in each recursive clause, or `None` if there is none to unfold.
pub fn unfold(program: &Program) -> Option<Program> {
    let groups = program.groups();
    let mut changed = false;
    let mut routines = Vec::new();
    for (routine, &group) in program.routines.iter().zip(&groups) {
        let mut clauses = Vec::new();
        for clause in &routine.clauses {
            match chosen_call(program, clause, |callee| groups[callee.0 as usize] == group) {
                Some((index, callee)) => {
                    changed = true;
                    clauses.extend(callee.clauses.iter().map(|inner| spliced(clause, index, inner)));
                }
                None => clauses.push(clause.clone()),
            }
        }
        routines.push(Routine::new(routine.name.clone(), clauses));
    }
    changed.then_some(Program { routines })
}

/// The call to unfold, and its routine: the first that does not recurse itself, or else the first.
fn chosen_call<'p>(
    program: &'p Program,
    clause: &Clause,
    is_recursive: impl Fn(RoutineId) -> bool,
) -> Option<(usize, &'p Routine)> {
    let last = clause.body.iter().rposition(|goal| goal.callee().is_some_and(&is_recursive))?;
    let calls = clause.body[..last].iter().enumerate().filter_map(|(index, goal)| match goal.operation {
        Operation::Call(callee, Purpose::Run) if !is_recursive(callee) => Some((index, callee)),
        _ => None,
    });
    calls
        .filter(|&(_, callee)| (1..=MOST_CLAUSES).contains(&program.routine(callee).clauses.len()))
        .min_by_key(|&(_, callee)| program.routine(callee).callees().any(|inner| inner == callee))
        .map(|(index, callee)| (index, program.routine(callee)))
}

/// `outer` with its goal at `index` resolved against `inner`.
fn spliced(outer: &Clause, index: usize, inner: &Clause) -> Clause {
    let call = &outer.body[index];
    let head = renamed(&inner.head, outer.variable_count);
    let matching = call.args.iter().zip(head).map(|(arg, parameter)| equation(call.site, arg.clone(), parameter));
    let inner_body =
        inner.body.iter().map(|goal| Goal { args: renamed(&goal.args, outer.variable_count), ..goal.clone() });
    let (before, after) = (outer.body[..index].iter().cloned(), outer.body[index + 1..].iter().cloned());
    Clause {
        head: outer.head.clone(),
        body: before.chain(matching).chain(inner_body).chain(after).collect(),
        variable_count: outer.variable_count + inner.variable_count,
    }
}
