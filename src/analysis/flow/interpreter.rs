//! Runs the clauses of one procedure, and one goal at a time within them.

use super::{
    Action, Arg, Bindings, ClauseRun, Fault, Flow, Operand, Pattern, ProcedureId, Readiness, Run, Step, Traits,
};
use crate::program::{Clause, ClauseForm, ConjunctionId, Goal, GoalKind, Nature, Type};
use crate::syntax::{Term, Var};

/// How many goals one clause may run, retries included, before no more goals are put off.
const FUEL: usize = 200_000;

pub(super) struct Interpreter<'f, 'p> {
    pub flow: &'f mut Flow<'p>,
    pub procedure: ProcedureId,
    pub clause: &'p Clause,
    /// The conjunction whose states are wanted.
    pub watched: Option<ConjunctionId>,
    pub fuel: usize,
    /// The goal in hand is left waiting on purpose, for a producer out of its conjunction's reach.
    pub leaves_waiting: bool,
}

impl<'f, 'p> Interpreter<'f, 'p> {
    pub fn new(
        flow: &'f mut Flow<'p>,
        procedure: ProcedureId,
        clause: &'p Clause,
        watched: Option<ConjunctionId>,
    ) -> Self {
        Interpreter { flow, procedure, clause, watched, fuel: FUEL, leaves_waiting: false }
    }

    /// The run of each clause, and the types on success.
    pub fn run_procedure(
        flow: &mut Flow<'p>,
        id: ProcedureId,
        watched: Option<ConjunctionId>,
    ) -> (Vec<ClauseRun<'p>>, Option<Vec<Type>>) {
        let program = flow.program;
        let (predicate, mut pattern) = (&program[flow[id].predicate], flow[id].pattern.clone());
        let (mut runs, mut exit) = (Vec::with_capacity(predicate.clauses.len()), None::<Vec<Type>>);
        let mut dispatches = false;
        for clause in &predicate.clauses {
            let (mut run, mut types) = Interpreter::new(flow, id, clause, watched).run_clause(&pattern);
            if dispatches && reads_an_output(&run) {
                // The clause is there for another mode, and the test before it is meant to keep this one out.
                let anything = |arg: &Arg| if *arg == Arg::Free { Arg::Known(Type::Any) } else { arg.clone() };
                (run, types) = Interpreter::new(flow, id, clause, watched)
                    .run_clause(&Pattern(pattern.0.iter().map(anything).collect()));
                run.is_for_another_mode = true;
            }
            exit = match (exit, types) {
                (Some(old), Some(new)) => Some(old.iter().zip(&new).map(|(a, b)| program.types.join(a, b)).collect()),
                (old, new) => old.or(new),
            };
            let guard = run.body.as_ref().and_then(steps_before_cut);
            let commits =
                guard.is_some_and(|guard| run.head_matches.is_empty() && guard.iter().all(|step| step.is_sure));
            if guard.is_some_and(|guard| guard.iter().any(tests_instantiation)) {
                // That clause may have taken the very calls in which something is missing.
                pattern.0.iter_mut().for_each(|arg| {
                    if let Arg::Known(ty) = arg {
                        *ty = ty.trusted()
                    }
                });
            }
            let tests_type =
                |step: &Step| step.goal.all_goals().any(|goal| matches!(goal.kind, GoalKind::TypeTest { .. }));
            dispatches |= guard.is_some_and(|guard| guard.iter().any(tests_type));
            runs.push(run);
            if commits && predicate.nature != Nature::Scattered {
                break;
            }
        }
        (runs, exit)
    }

    fn run_clause(&mut self, pattern: &Pattern) -> (ClauseRun<'p>, Option<Vec<Type>>) {
        let clause = self.clause;
        self.flow.work += 1;
        let mut bindings = Bindings::new(&self.flow.program.types, clause.variable_count);
        let arguments = bindings.receive(pattern);
        for (written, argument) in clause.head.iter().zip(&arguments) {
            // A `=>` rule's head binds nothing in the call.
            bindings.failed |=
                clause.form == ClauseForm::SingleSided && written.as_var().is_none() && bindings.is_free(argument);
            bindings.unify(written, argument);
        }
        let head_matches = std::mem::take(&mut bindings.matches);
        let body = (!bindings.failed).then(|| self.conjunction(&clause.body, &mut bindings));
        let exit: Vec<Type> = arguments.iter().map(|argument| bindings.type_of(argument)).collect();
        let succeeds = !bindings.failed && !exit.contains(&Type::Empty);
        (ClauseRun { clause, head_matches, is_for_another_mode: false, body }, succeeds.then_some(exit))
    }

    /// The arguments of the call that this clause is running.
    pub fn arguments(&self) -> impl Iterator<Item = Term> + use<> {
        let first = self.clause.variable_count as u32;
        (first..first + self.clause.head.len() as u32).map(|index| Term::var(Var(index)))
    }

    /// Runs a goal, ready or not. One that is not ready binds what it would have, had it been.
    pub fn step(&mut self, goal: &'p Goal, bindings: &mut Bindings<'p>) -> Step<'p> {
        self.fuel = self.fuel.saturating_sub(1);
        self.flow.work += 1;
        let mut loose = bindings.leaves_of(&goal.variables);
        loose.retain(|leaf| !bindings.is_ground(*leaf));
        let mut step = Step {
            goal,
            position: 0,
            ready_at: 0,
            readiness: Readiness::Ready,
            fault: None,
            operands: operands(goal, bindings),
            writes: loose.iter().copied().filter(|leaf| bindings.has_holes(*leaf)).collect(),
            writes_afresh: loose.iter().all(|leaf| bindings.is_free(&Term::var(*leaf))),
            loose,
            matches: Vec::new(),
            own_traits: Traits::default(),
            is_sure: false,
            is_barrier: self.flow.reach.is_barrier(goal),
            is_untimely: false,
            action: Action::Primitive,
        };
        let had_failed = std::mem::take(&mut bindings.failed);
        (bindings.retyped, bindings.filled) = (false, false);
        match &goal.kind {
            GoalKind::Call { predicate, args } => self.call(&mut step, *predicate, args, bindings),
            GoalKind::Group(_)
            | GoalKind::Or(_)
            | GoalKind::IfThenElse { .. }
            | GoalKind::Not(_)
            | GoalKind::Collect { .. } => {
                self.compound(&mut step, bindings);
            }
            _ => self.primitive(&mut step, bindings),
        }
        step.matches = std::mem::take(&mut bindings.matches);
        step.own_traits.retypes |= bindings.retyped;
        // A branch that the mode rules out has bound nothing.
        step.own_traits.dead_ends |= bindings.failed && !matches!(goal.kind, GoalKind::TypeTest { .. });
        step.own_traits.fills |= bindings.filled;
        step.own_traits.fails |= bindings.failed;
        if bindings.failed {
            // Goals that wait for it are still judged, on input that never comes.
            for leaf in bindings.leaves_of(&step.writes) {
                if bindings.has_holes(leaf) {
                    bindings.assign(leaf, Type::Empty);
                }
            }
        }
        bindings.failed |= had_failed;
        step
    }

    /// Whether a variable occurs in the clause outside this goal.
    pub fn is_shared(&self, var: Var, goal: &Goal) -> bool {
        let count = |term: &Term| term.variables().filter(|other| *other == var).count();
        count(&self.clause.written().term) > count(&goal.written)
    }
}

pub(super) fn operands(goal: &Goal, bindings: &Bindings) -> Vec<Operand> {
    let operand = |var: &Var| {
        let value = bindings.resolve(&Term::var(*var));
        Operand {
            var: *var,
            ty: bindings.type_of_var(*var),
            is_free: bindings.is_free(&value),
            value,
            is_late: false,
            had_cells: false,
        }
    };
    goal.variables.iter().map(operand).collect()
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

/// Whether the step asks how far something is bound, or contains a goal that may.
pub(super) fn tests_instantiation(step: &Step) -> bool {
    let asks = |goal: &Goal| {
        matches!(goal.kind, GoalKind::TypeTest { .. } | GoalKind::Call { .. } | GoalKind::Opaque(_))
            || goal.is_comparison()
    };
    !step.loose.is_empty() && step.goal.all_goals().any(asks)
}
