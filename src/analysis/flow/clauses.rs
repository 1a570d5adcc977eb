//! Runs the clauses of one procedure in turn. A cut in one can narrow the calls that reach the next.

use super::interpreter::{Interpreter, tests_instantiation};
use super::solver::Revision;
use super::{Arg, ClauseRun, Fault, Flow, Operand, Pattern, ProcedureId, Readiness, Run, Step};
use crate::program::{Clause, ConjunctionId, GoalKind, Nature, Type, Types};
use crate::syntax::Term;

/// What the clauses before one have done to the calls that reach it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Preceded {
    /// One may have taken the very calls in which something is missing.
    by_inspection: bool,
    /// One tests a type before it cuts.
    by_dispatch: bool,
}

pub struct Outcome<'p> {
    pub run: ClauseRun<'p>,
    /// The types on success.
    exit: Option<Vec<Type>>,
    preceded: Preceded,
    reads: Vec<Revision>,
}

/// Runs the clauses of a procedure, but keeps each `earlier` outcome that would come out the same.
pub fn run_all<'p>(
    flow: &mut Flow<'p>,
    id: ProcedureId,
    watched: Option<ConjunctionId>,
    earlier: Vec<Outcome<'p>>,
) -> Vec<Outcome<'p>> {
    let (predicate, mut pattern) = (flow.predicate(id), flow[id].pattern.clone());
    let (mut outcomes, mut earlier) = (Vec::with_capacity(predicate.clauses.len()), earlier.into_iter());
    let mut preceded = Preceded::default();
    for clause in &predicate.clauses {
        // Told what the base cases give, a recursive clause gets past its call at the first try.
        let has_news = flow[id].exit.is_none() && outcomes.last().is_some_and(|last: &Outcome| last.exit.is_some());
        if has_news && watched.is_none() && flow.program.graph.is_recursive(predicate.id) {
            flow.update(id, &outcomes);
        }
        let holds = |old: &Outcome| old.preceded == preceded && old.reads.iter().all(|read| flow.is_current(*read));
        let outcome =
            earlier.next().filter(holds).unwrap_or_else(|| run_one(flow, id, clause, watched, &pattern, preceded));
        let guard = outcome.run.body.as_ref().and_then(steps_before_cut);
        let commits =
            guard.is_some_and(|guard| outcome.run.head_matches.is_empty() && guard.iter().all(|step| step.is_sure));
        let guard = guard.unwrap_or_default();
        if !preceded.by_inspection && guard.iter().any(tests_instantiation) {
            (preceded.by_inspection, pattern) = (true, pattern.trusted());
        }
        let mut guard_goals = guard.iter().flat_map(|step| step.goal.all_goals());
        preceded.by_dispatch |= guard_goals.any(|goal| matches!(goal.kind, GoalKind::TypeTest { .. }));
        outcomes.push(outcome);
        if commits && predicate.nature != Nature::Scattered {
            break;
        }
    }
    outcomes
}

fn run_one<'p>(
    flow: &mut Flow<'p>,
    id: ProcedureId,
    clause: &'p Clause,
    watched: Option<ConjunctionId>,
    pattern: &Pattern,
    preceded: Preceded,
) -> Outcome<'p> {
    let mut interpreter = Interpreter::new(flow, id, clause, watched);
    let (mut run, mut exit) = interpreter.run_clause(pattern);
    if preceded.by_dispatch && reads_an_output(&run) {
        // The clause is there for another mode, and the test before it is meant to keep this one out.
        let anything = |arg: &Arg| if *arg == Arg::Free { Arg::Known(Type::Any) } else { arg.clone() };
        (run, exit) = interpreter.run_clause(&Pattern(pattern.0.iter().map(anything).collect()));
        run.is_for_another_mode = true;
    }
    Outcome { run, exit, preceded, reads: interpreter.reads }
}

/// The types on success of any clause, or `None` if none succeeds.
pub fn joint_exit(outcomes: &[Outcome], types: &Types) -> Option<Vec<Type>> {
    let mut exits = outcomes.iter().filter_map(|outcome| outcome.exit.as_ref());
    let mut all = exits.next()?.clone();
    exits.for_each(|one| all.iter_mut().zip(one).for_each(|(all, one)| *all = types.join(all, one)));
    Some(all)
}

/// Whether some goal needs an argument of the call that is unbound.
fn reads_an_output(clause: &ClauseRun) -> bool {
    let is_argument = |var| clause.clause.head.iter().flat_map(Term::variables).any(|other| other == var);
    // A built-in with two directions lacks both ends, and blames either.
    let is_needed = |step: &Step, operand: &Operand| match step.goal.kind {
        GoalKind::Builtin { .. } => operand.is_free || operand.is_late,
        _ if step.is_early() => operand.is_late,
        _ => {
            operand.is_free
                && step.runs().is_empty()
                && step.fault.is_none_or(|fault| fault == Fault::Lacks(operand.var))
        }
    };
    let is_unready = |step: &Step| step.readiness == Readiness::Faulty || step.is_early();
    let mut steps = clause.body.iter().flat_map(Run::all_steps).filter(|step| is_unready(step));
    steps.any(|step| step.operands.iter().any(|operand| is_needed(step, operand) && is_argument(operand.var)))
}

fn steps_before_cut<'r, 'p>(run: &'r Run<'p>) -> Option<&'r [Step<'p>]> {
    run.steps.iter().position(|step| matches!(step.goal.kind, GoalKind::Cut)).map(|cut| &run.steps[..cut])
}
