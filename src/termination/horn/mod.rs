//! The program as Horn clauses: no control constructs, and built-ins reduced to a few operations.
//!
//! It may run goals and give answers that the original does not, and never the other way round.
//! So if it ends, the original ends.

mod answers;
mod library;
mod lower;
pub mod membership;
mod pattern;
mod specialise;
mod substitution;
mod unfold;

use std::rc::Rc;
use std::sync::Arc;

pub use lower::lower;
pub use pattern::{Symbol, TermPattern};
pub use substitution::{Substitution, renamed};

use super::graph;
use super::problem::{BuiltinMode, GoalSite, RoutineId};
use super::steps::Steps;
use crate::syntax::{Arguments, Term};

/// The routine that each of the [`versions`] starts from.
pub const ROOT: RoutineId = RoutineId(0);

/// The heaviest program that is transformed.
pub const MOST_WEIGHT: usize = 2_000;
const MOST_VERSIONS: usize = 3;
const STEPS_FOR_A_TRANSFORMATION: usize = 50_000;

/// Ever more specialised programs, of which each ends only if `root` does. A large program has none.
pub fn versions(program: &Program, root: RoutineId, arity: usize) -> impl Iterator<Item = Rc<Program>> {
    let steps = || Steps::new(STEPS_FOR_A_TRANSFORMATION);
    let specialised = move |program: &Program, root| specialise::specialise(program, root, arity, &mut steps()).ok();
    let refined = move |last: &Program| {
        let next = answers::with_answers(&unfold::unfold(last), &mut steps()).ok()?;
        next.reached_within([ROOT], MOST_WEIGHT)?;
        specialised(&next, ROOT).filter(|next| next.weight() != last.weight())
    };
    let reached = program.reached_within([root], MOST_WEIGHT).unwrap_or_default();
    let original = (reached.len(), reached.iter().map(|id| program.routine(*id).weight).sum());
    let most = match program.routine(root) {
        _ if reached.is_empty() => 0,
        routine if routine.commits.is_empty() => MOST_VERSIONS,
        // A version never cuts, so refining one of a routine that does rarely pays.
        _ => 1,
    };
    let mut last: Option<Rc<Program>> = None;
    let versions = (0..most).map_while(move |_| {
        let next = last.as_deref().map_or_else(|| specialised(program, root), refined)?;
        Some(last.insert(Rc::new(next)).clone())
    });
    // Where there was nothing to specialise, the proof would fail as it did before.
    versions.skip_while(move |version| (version.routines.len(), version.weight()) == original)
}

#[derive(Debug, Default)]
pub struct Program {
    pub routines: Vec<Routine>,
}

#[derive(Clone, Debug)]
pub struct Routine {
    /// As `name/arity`.
    pub name: Arc<str>,
    pub clauses: Vec<Clause>,
    pub commits: Vec<Commit>,
    pub is_tabled: bool,
    /// How many goals and subterms its clauses have.
    pub weight: usize,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub head: Arguments,
    pub body: Vec<Goal>,
    pub variable_count: usize,
}

/// A clause that cuts after its head and at most one test. Later clauses run only if these fail.
#[derive(Clone, Debug)]
pub struct Commit {
    /// The index of the first clause that the cut discards.
    pub discards_from: usize,
    pub head: Arguments,
    pub is_single_sided: bool,
    pub test: Option<Goal>,
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub site: GoalSite,
    pub operation: Operation,
    pub args: Arguments,
}

#[derive(Clone, Debug)]
pub enum Operation {
    Call(RoutineId, CallKind),
    /// A built-in that is known only by its modes.
    Builtin(Arc<[BuiltinMode]>),
    /// `=/2`, and `==/2`, which leaves the same state when it succeeds.
    Unify,
    /// The two arguments are not the same now.
    Differ(Sameness),
    /// `is/2`.
    Evaluate,
    Compare(Comparison),
    /// A constraint on integers: it holds of whatever values its variables get, now or later.
    Constrain(Comparison),
    Test(Test),
    /// The first argument is an argument of the second.
    ArgumentOf,
    /// The first argument has been looked for in the second, a list, in vain.
    Absent,
    Fail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    /// An ordinary call.
    Run,
    /// It is run and its answers are thrown away, as under a negation.
    Probe,
    /// It is run, and copies of its first argument are listed in one further, last argument.
    Collect,
    /// It is not run: its answers only describe those of a library predicate.
    Describe,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sameness {
    Identical,
    Unifiable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Unbound,
    Bound,
    Atomic,
    Integer,
    List,
}

impl Program {
    pub fn routine(&self, id: RoutineId) -> &Routine {
        &self.routines[id.0 as usize]
    }

    pub fn ids(&self) -> impl Iterator<Item = RoutineId> {
        (0..).map(RoutineId).take(self.routines.len())
    }

    fn weight(&self) -> usize {
        self.routines.iter().map(|routine| routine.weight).sum()
    }

    /// The routines that `roots` reach, if their weight is within `limit`.
    pub fn reached_within(&self, roots: impl IntoIterator<Item = RoutineId>, limit: usize) -> Option<Vec<RoutineId>> {
        graph::reached_within(roots, limit, |id| self.routine(id).weight, |id| self.routine(id).callees().collect())
    }

    /// For each routine, a number that it shares with those that it is mutually recursive with.
    pub fn groups(&self) -> Vec<usize> {
        let mut groups = vec![0; self.routines.len()];
        for (group, members) in
            graph::components(self.ids(), |id| self.routine(id).callees().collect()).iter().enumerate()
        {
            members.iter().for_each(|member| groups[member.0 as usize] = group);
        }
        groups
    }

    /// For each routine, whether it is `wanted` or reaches one that is.
    pub fn reaching(&self, wanted: impl Fn(&Routine) -> bool) -> Vec<bool> {
        let mut found: Vec<bool> = self.routines.iter().map(wanted).collect();
        if found.contains(&true) {
            for members in graph::components(self.ids(), |id| self.routine(id).callees().collect()) {
                let mut nearby = members.iter().flat_map(|&id| self.routine(id).callees().chain([id]));
                let reaches = nearby.any(|id| found[id.0 as usize]);
                members.iter().for_each(|id| found[id.0 as usize] = reaches);
            }
        }
        found
    }

    /// Takes an id for a routine whose clauses are not written yet.
    fn reserve(&mut self, name: Arc<str>) -> RoutineId {
        self.routines.push(Routine::new(name, Vec::new()));
        RoutineId(self.routines.len() as u32 - 1)
    }

    fn define(&mut self, id: RoutineId, clauses: Vec<Clause>) -> &mut Routine {
        let routine = &mut self.routines[id.0 as usize];
        *routine = Routine::new(routine.name.clone(), clauses);
        routine
    }
}

impl Routine {
    fn new(name: Arc<str>, clauses: Vec<Clause>) -> Routine {
        let weigh = |clause: &Clause| 1 + clause.body.len() + clause.terms().flat_map(Term::subterms).count();
        let weight = 1 + clauses.iter().map(weigh).sum::<usize>();
        Routine { name, weight, clauses, commits: Vec::new(), is_tabled: false }
    }

    pub fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.clauses.iter().flat_map(|clause| &clause.body)
    }

    /// Whether it tests for what it has seen before, which ends a search among finitely many terms.
    pub fn remembers(&self) -> bool {
        self.is_tabled || self.goals().any(|goal| matches!(goal.operation, Operation::Absent))
    }

    pub fn callees(&self) -> impl Iterator<Item = RoutineId> {
        self.goals().filter_map(Goal::callee)
    }
}

impl Clause {
    /// The arguments of the head and of every goal.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.head.iter().chain(self.body.iter().flat_map(|goal| &goal.args))
    }
}

impl Goal {
    fn equation(site: GoalSite, left: Term, right: Term) -> Goal {
        Goal { site, operation: Operation::Unify, args: [left, right].into() }
    }

    fn failure(site: GoalSite) -> Goal {
        Goal { site, operation: Operation::Fail, args: Arguments::default() }
    }

    pub fn callee(&self) -> Option<RoutineId> {
        match self.operation {
            Operation::Call(callee, _) => Some(callee),
            _ => None,
        }
    }

    /// The arguments that a call hands to its routine.
    pub fn passed(&self) -> &[Term] {
        match self.operation {
            Operation::Call(_, CallKind::Collect) => &self.args[..self.args.len() - 1],
            _ => &self.args,
        }
    }

    /// A goal that holds where this one has failed, if there is one that says anything.
    pub fn negated(&self) -> Option<Goal> {
        let operation = match self.operation {
            Operation::Unify => Operation::Differ(Sameness::Identical),
            Operation::Compare(Comparison::Less) => Operation::Compare(Comparison::AtMost),
            Operation::Compare(Comparison::AtMost) => Operation::Compare(Comparison::Less),
            Operation::Compare(Comparison::Equal) => Operation::Compare(Comparison::Unequal),
            Operation::Compare(Comparison::Unequal) => Operation::Compare(Comparison::Equal),
            Operation::Test(Test::Unbound) => Operation::Test(Test::Bound),
            Operation::Test(Test::Bound) => Operation::Test(Test::Unbound),
            _ => return None,
        };
        // The orders need their sides swapped, and the rest do not mind it.
        Some(Goal { site: self.site, operation, args: self.args.iter().rev().cloned().collect() })
    }
}
