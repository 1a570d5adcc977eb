//! From a [`problem::PlainProgram`] to Horn clauses.
//!
//! A clause becomes one clause for each path through its branches, so that what a test says
//! reaches the calls behind it. Where that would give too many paths, and under negation and
//! `findall/3`, the goals move to a routine of their own. Cuts are dropped, which only adds to
//! the search; a [`Commit`] keeps what a simple one tells the later clauses.

use std::collections::VecDeque;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{CallKind, Clause, Commit, Goal, Operation, Program, Sameness, library, membership};
use crate::syntax::{Arguments, Atom, Term};
use crate::termination::problem::{self, GoalKind, GoalSite, RoutineId, Strategy, nested_goals, occurrences};

const MOST_PATHS: usize = 32;

type Path = Vec<Goal>;

/// The program, whose routines keep their ids, and for each of `routines` an unknown goal that it
/// reaches. Routines that reach one are left without clauses.
pub fn lower(routines: &[problem::Routine]) -> (Program, Vec<Option<GoalSite>>) {
    let unknown_goals = unknown_goals(routines);
    let mut lowering = Lowering { source: routines, program: Program::default(), described: FxHashMap::default() };
    let ids = routines.iter().map(|routine| lowering.program.reserve(routine.name.as_str().into())).collect_vec();
    for ((id, routine), unknown) in ids.into_iter().zip(routines).zip(&unknown_goals) {
        if unknown.is_none() {
            lowering.routine(id, routine);
        }
    }
    (lowering.program, unknown_goals)
}

fn unknown_goals(routines: &[problem::Routine]) -> Vec<Option<GoalSite>> {
    let mut found = vec![None; routines.len()];
    let mut callers = vec![Vec::new(); routines.len()];
    for (index, routine) in routines.iter().enumerate() {
        for goal in routine.clauses.iter().flat_map(|clause| nested_goals(&clause.body)) {
            match goal.kind {
                GoalKind::Unknown => found[index] = found[index].or(Some(goal.site)),
                GoalKind::Call(callee, _) => callers[callee.0 as usize].push(index),
                _ => {}
            }
        }
    }
    let mut pending: VecDeque<usize> = found.iter().positions(Option::is_some).collect();
    while let Some(callee) = pending.pop_front() {
        for &caller in &callers[callee] {
            if found[caller].is_none() {
                found[caller] = found[callee];
                pending.push_back(caller);
            }
        }
    }
    found
}

/// The one operation that `goals` amount to, if its failure says something.
fn simple_test(goals: &[problem::Goal]) -> Option<Goal> {
    let [problem::Goal { site, kind: GoalKind::Builtin { name, args, .. } }] = goals else { return None };
    let test = library::primitive(*site, *name, args)?.into_iter().exactly_one().ok()?;
    test.negated().is_some().then_some(test)
}

fn commit(clause: &problem::Clause, discards_from: usize) -> Option<Commit> {
    let test = match clause.body.iter().position(|goal| matches!(goal.kind, GoalKind::Cut))? {
        0 => None,
        cut => Some(simple_test(&clause.body[..cut])?),
    };
    Some(Commit { discards_from, head: clause.head.clone(), is_single_sided: clause.is_single_sided, test })
}

struct Lowering<'s> {
    source: &'s [problem::Routine],
    program: Program,
    described: FxHashMap<(Atom, usize), RoutineId>,
}

/// The clause that is being lowered.
#[derive(Clone, Copy)]
struct Within<'a> {
    routine: RoutineId,
    clause: &'a problem::Clause,
}

impl Lowering<'_> {
    fn routine(&mut self, id: RoutineId, routine: &problem::Routine) {
        let (mut clauses, mut commits) = (Vec::with_capacity(routine.clauses.len()), Vec::new());
        for clause in &routine.clauses {
            let paths = self.paths(&clause.body, Within { routine: id, clause });
            clauses.extend(clauses_of(&clause.head, paths, clause.variable_count));
            commits.extend(commit(clause, clauses.len()));
        }
        let lowered = self.program.define(id, clauses);
        (lowered.commits, lowered.is_tabled) = (commits, routine.strategy == Strategy::Tabled);
    }

    fn paths(&mut self, goals: &[problem::Goal], within: Within) -> Vec<Path> {
        let mut paths = vec![Path::with_capacity(goals.len())];
        for goal in goals {
            let mut branches = self.branches(goal, within);
            if branches.len() > 1 && paths.len() * branches.len() > MOST_PATHS {
                let args = shared_variables(goal, within);
                branches = vec![vec![self.outline(goal.site, args, branches, CallKind::Run, within)]];
            }
            if let ([path], [branch]) = (&mut paths[..], &mut branches[..]) {
                path.append(branch);
            } else {
                paths = joined(&paths, &branches);
            }
        }
        paths
    }

    /// The ways through one goal. There is at least one, so the goals before it are never lost.
    fn branches(&mut self, goal: &problem::Goal, within: Within) -> Vec<Path> {
        let site = goal.site;
        let only = |operation, args| vec![vec![Goal { site, operation, args }]];
        match &goal.kind {
            GoalKind::Call(callee, args) => only(Operation::Call(*callee, CallKind::Run), args.clone()),
            GoalKind::Builtin { name, args, modes } => {
                vec![library::primitive(site, *name, args).unwrap_or_else(|| {
                    let run = Goal { site, operation: Operation::Builtin(modes.as_slice().into()), args: args.clone() };
                    std::iter::once(run).chain(self.description(site, *name, args)).collect()
                })]
            }
            GoalKind::Unknown => only(Operation::Builtin(Arc::new([])), Arguments::default()),
            GoalKind::Cut => vec![Path::new()],
            GoalKind::Or(branches) if branches.is_empty() => vec![vec![Goal::failure(site)]],
            GoalKind::Or(branches) => branches.iter().flat_map(|branch| self.paths(branch, within)).collect(),
            GoalKind::IfThenElse { condition, then, otherwise } => {
                let mut paths = joined(&self.paths(condition, within), &self.paths(then, within));
                let failure = refutation(condition).or_else(|| self.absence(condition));
                paths.extend(joined(&[failure.into_iter().collect()], &self.paths(otherwise, within)));
                paths
            }
            GoalKind::Not(goals) if let Some(failure) = refutation(goals) => vec![vec![failure]],
            GoalKind::Not(goals) => {
                let paths = self.paths(goals, within);
                let probe = self.outline(site, shared_variables(goal, within), paths, CallKind::Probe, within);
                vec![std::iter::once(probe).chain(self.absence(goals)).collect()]
            }
            GoalKind::Collect { template, goals, list } => {
                let args =
                    std::iter::once(template.clone()).chain(shared_variables(goal, within).iter().cloned()).collect();
                let paths = self.paths(goals, within);
                let Goal { operation, args, .. } = self.outline(site, args, paths, CallKind::Collect, within);
                only(operation, args.iter().chain([list]).cloned().collect())
            }
        }
    }

    /// What holds when `goals` have failed, if they look for an item in a list.
    fn absence(&self, goals: &[problem::Goal]) -> Option<Goal> {
        let [goal] = goals else { return None };
        Some(Goal {
            site: goal.site,
            operation: Operation::Absent,
            args: membership::sought(goal, self.source)?.into(),
        })
    }

    /// A call of a new routine that has `paths` for its clauses.
    fn outline(&mut self, site: GoalSite, args: Arguments, paths: Vec<Path>, kind: CallKind, within: Within) -> Goal {
        let id = self.program.reserve(self.program.routine(within.routine).name.clone());
        self.program.define(id, clauses_of(&args, paths, within.clause.variable_count).collect());
        Goal { site, operation: Operation::Call(id, kind), args }
    }

    /// A goal that describes the answers of a library predicate, if they are known.
    fn description(&mut self, site: GoalSite, name: Atom, args: &[Term]) -> Option<Goal> {
        let descriptions = library::descriptions(name, args.len())?;
        let id = self.described.get(&(name, args.len())).copied().unwrap_or_else(|| {
            let id = self.program.reserve(format!("{name}/{}", args.len()).into());
            self.described.insert((name, args.len()), id);
            let clauses = descriptions.iter().map(|description| self.described_clause(site, description)).collect();
            self.program.define(id, clauses);
            id
        });
        Some(Goal { site, operation: Operation::Call(id, CallKind::Describe), args: args.iter().cloned().collect() })
    }

    fn described_clause(&mut self, site: GoalSite, description: &library::Description) -> Clause {
        let body = description.body.iter().filter_map(Term::callable).flat_map(|(name, args)| {
            library::primitive(site, name, args).unwrap_or_else(|| Vec::from_iter(self.description(site, name, args)))
        });
        Clause { head: description.head.clone(), body: body.collect(), variable_count: description.variable_count }
    }
}

/// What holds when `goals` have failed.
fn refutation(goals: &[problem::Goal]) -> Option<Goal> {
    let failure = simple_test(goals)?.negated()?;
    let unifies = matches!(&goals[0].kind, GoalKind::Builtin { name, .. } if name == "=");
    Some(if unifies { Goal { operation: Operation::Differ(Sameness::Unifiable), ..failure } } else { failure })
}

/// Each of `firsts` followed by each of `seconds`.
fn joined(firsts: &[Path], seconds: &[Path]) -> Vec<Path> {
    firsts.iter().cartesian_product(seconds).map(|(first, second)| [first.as_slice(), second].concat()).collect()
}

fn clauses_of(head: &Arguments, paths: Vec<Path>, variable_count: usize) -> impl Iterator<Item = Clause> {
    paths.into_iter().map(move |body| Clause { head: head.clone(), body, variable_count })
}

/// The variables of `goal` that also occur elsewhere in its clause.
fn shared_variables(goal: &problem::Goal, within: Within) -> Arguments {
    let everywhere =
        within.clause.head.iter().flat_map(Term::variables).chain(occurrences(&within.clause.body)).counts();
    let inside = occurrences(std::slice::from_ref(goal)).counts();
    inside
        .into_iter()
        .filter(|(var, count)| everywhere[var] > *count)
        .map(|(var, _)| var)
        .sorted()
        .map(Term::var)
        .collect()
}
