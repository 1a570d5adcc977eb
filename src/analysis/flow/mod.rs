//! Modes, types and dataflow, by abstract interpretation.
//!
//! A *procedure* is a predicate with one [`Pattern`] of arguments. Each clause is run on the pattern,
//! goal by goal. A goal that is not ready is put off until a later goal has produced its input, as
//! a block declaration would put it off; the resulting [`Run`] is the paper's permutation. Whether
//! such a goal really waits is for [`super::waiting`] to say.
//!
//! A call is analysed on the arguments that it really has. So helpers need no signature, type
//! variables need no rules of their own, and declared output types are checked rather than trusted.

mod bindings;
mod builtin;
mod calls;
mod clauses;
mod compound;
mod constraint;
pub mod descent;
pub mod determinism;
mod fit;
mod hypothesis;
mod interpreter;
mod pattern;
mod primitives;
mod reserved;
mod run;
mod schedule;
mod selection;
mod solver;
pub mod spine;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use bindings::{Bindings, Leaves, Match, functor_of, is_abridged};
pub use calls::wraps_tests;
pub use hypothesis::{Hypothesis, Until};
pub use pattern::{Arg, Pattern};
pub use run::{Action, Call, ClauseRun, Fault, Operand, Recursion, Run, Step, Traits};

use self::descent::Level;
use super::Reach;
use super::policy::Policy;
pub use super::policy::Readiness;
use crate::program::{ConjunctionId, Positions, Predicate, PredicateId, Program, Type, closure};

/// The table of procedures, filled on demand.
pub struct Flow<'p> {
    pub program: &'p Program,
    pub reach: &'p Reach,
    pub hypothesis: Hypothesis,
    procedures: Vec<Procedure<'p>>,
    solver: solver::Solver<'p>,
    /// The bindings before and after the conjunctions of each clause for which they were asked.
    states: FxHashMap<(ProcedureId, ConjunctionId), (Bindings<'p>, Bindings<'p>)>,
    /// How many goals have been run: the measure of work for those who must bound it.
    pub work: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ProcedureId(pub u32);

/// Positions of arguments, each with its value.
type Constants = Vec<(usize, crate::syntax::Constant)>;

/// The summary of an unfinished procedure, by how often it has changed.
#[derive(Clone, Copy)]
struct Revision(ProcedureId, u32);

pub struct Procedure<'p> {
    pub predicate: PredicateId,
    pub pattern: Pattern,
    /// The arguments that are these very constants, where that [selects](selection) among the clauses.
    constants: Constants,
    /// The types of the arguments on success, or `None` if it never succeeds.
    pub exit: Option<Vec<Type>>,
    /// That of its least ready goal.
    pub readiness: Readiness,
    /// As for a [`Step`].
    pub is_untimely: bool,
    /// A goal of its own recursion is early. Unlike its traits, this is known while it is being solved.
    has_early_goal: bool,
    /// Those of all that it calls included.
    pub traits: Traits,
    pub level: Level,
    /// Clauses after one that is sure to cut are left out.
    pub clauses: Vec<ClauseRun<'p>>,
    /// Where the run of each conjunction within a goal is.
    inner_runs: FxHashMap<ConjunctionId, (Arc<[Run<'p>]>, usize)>,
}

impl<'p> std::ops::Index<ProcedureId> for Flow<'p> {
    type Output = Procedure<'p>;

    fn index(&self, id: ProcedureId) -> &Procedure<'p> {
        &self.procedures[id.0 as usize]
    }
}

impl<'p> Flow<'p> {
    pub fn new(program: &'p Program, reach: &'p Reach, hypothesis: Hypothesis) -> Self {
        let (procedures, solver, states) = Default::default();
        Flow { program, reach, hypothesis, procedures, solver, states, work: 0 }
    }

    pub fn predicate(&self, id: ProcedureId) -> &'p Predicate {
        &self.program[self[id].predicate]
    }

    pub(super) fn policy(&self, id: ProcedureId) -> Policy<'p> {
        Policy { reach: self.reach, predicate: self.predicate(id) }
    }

    /// As `name(+,-)`.
    pub fn label(&self, id: ProcedureId) -> String {
        self.predicate(id).key.in_mode(&self[id].pattern.mode())
    }

    /// The arguments that are bound in the end, and so let a call through the blocks on them.
    pub fn releasing(&self, id: ProcedureId) -> Positions {
        let (pattern, predicate) = (&self[id].pattern, self.predicate(id));
        pattern.nonvar().union(calls::trusted_to_pass(predicate, pattern))
    }

    /// The step, and all that it contains or calls.
    pub fn steps_beneath<'a>(&'a self, step: &'a Step<'p>) -> impl Iterator<Item = &'a Step<'p>> {
        let own = || [step].into_iter().chain(step.runs().iter().flat_map(Run::all_steps));
        let callees = own().filter_map(Step::call).map(|call| call.procedure);
        let below = closure(callees, |id| self[id].calls().map(|call| call.procedure));
        own().chain(below.into_iter().flat_map(|id| self[id].all_steps()))
    }

    /// Whether a step passes a variable to a goal that minds its type. `nth1(1, Xs, X)` takes any items.
    pub fn minds_types(&self, step: &Step<'p>) -> bool {
        self.traits(step).evaluates
            && self.steps_beneath(step).any(|it| it.own_traits.evaluates && !it.takes_any_items())
    }

    /// All that a step may do, with what it calls and contains.
    pub fn traits(&self, step: &Step) -> Traits {
        let called = step.call().map(|call| self[call.procedure].traits);
        let inner = step.runs().iter().flat_map(|run| &run.steps).map(|inner| self.traits(inner));
        let all = called.into_iter().chain(inner).fold(step.own_traits, Traits::union);
        if step.goal.is_enclosure() {
            // What happens inside is undone, so only errors and loops get out.
            return Traits { raises: all.raises, loops: all.loops, evaluates: all.evaluates, ..step.own_traits };
        }
        all
    }
}

impl<'p> Procedure<'p> {
    /// The clause that holds one of the predicate's conjunctions. A body's id is the highest in its clause.
    fn clause_of(&self, conjunction: ConjunctionId) -> Option<&ClauseRun<'p>> {
        self.clauses.get(self.clauses.partition_point(|run| run.clause.body.id < conjunction))
    }

    /// `None` if no call in this mode gets there.
    pub fn run_of(&self, conjunction: ConjunctionId) -> Option<&Run<'p>> {
        let body = || self.clause_of(conjunction)?.body.as_ref().filter(|run| run.conjunction.id == conjunction);
        self.inner_runs.get(&conjunction).map(|(runs, at)| &runs[*at]).or_else(body)
    }

    fn set_clauses(&mut self, clauses: Vec<ClauseRun<'p>>) {
        for step in clauses.iter().flat_map(|clause| &clause.body).flat_map(Run::all_steps) {
            if let Action::Compound(runs) = &step.action {
                self.inner_runs.extend((0..runs.len()).map(|at| (runs[at].conjunction.id, (runs.clone(), at))));
            }
        }
        self.clauses = clauses;
    }

    pub fn all_runs(&self) -> impl Iterator<Item = (&ClauseRun<'p>, &Run<'p>)> {
        self.clauses.iter().flat_map(|clause| clause.body.iter().flat_map(Run::all_runs).map(move |run| (clause, run)))
    }

    pub fn all_steps(&self) -> impl Iterator<Item = &Step<'p>> {
        self.all_runs().flat_map(|(_, run)| &run.steps)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.all_steps().filter_map(Step::call)
    }
}
