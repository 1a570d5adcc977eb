//! Goes through the groups of mutually recursive calls that a claim reaches, callees first.
//!
//! A call ends if its built-ins end, the calls that leave its group end, and the group has a
//! measure. Where that fails there are more tries: with the bounds that callers put on integer
//! arguments, with the terms that a table or a visited list can hold, and on the program transformed.

use std::cell::Cell;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::{self, Bounds, Candidates};
use super::check::{Certificate, Passes};
use super::horn::{self, Program};
use super::instantiation::{CallPattern, Inst, PatternId, PatternTable, Pool, TermLayout};
use super::problem::{self, Gap, GoalSite, PlainProgram, Retry, RoutineId};
use super::ranking::{RankingSearch, RecursiveCall, Unranked};
use super::sizes::{Norm, Relations};
use super::steps::Steps;
use super::wording::{self, Measure};
use super::{evaluation, graph, tabling};

/// Past this many sets of bounds for one pattern, further calls are taken to have none.
const MOST_BOUNDS: usize = 32;
/// Many claims may share one gap, so only up to this weight is each evaluated and proved anew for a gap further down.
const LIGHT_PROGRAM: usize = 400;
const STEPS_FOR_A_VERSION: usize = 6_000_000;
/// What it counts as to find the answer to one pattern.
const STEPS_FOR_A_PATTERN: usize = 2_000;

/// Which program is being analysed. A transformed one is not transformed again from within.
#[derive(Clone, Copy)]
pub enum Version<'p> {
    Original(&'p PlainProgram),
    Transformed,
}

impl Version<'_> {
    fn allowance(self) -> usize {
        if matches!(self, Version::Original(_)) { usize::MAX } else { STEPS_FOR_A_VERSION }
    }
}

/// How far a second try goes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Effort {
    /// The program is evaluated, and proved again only if that shows that this goal is never run.
    Avoiding(GoalSite),
    Evaluating,
    /// It is also specialised and unfolded, which costs far more than the rest.
    Full,
}

impl Effort {
    fn admits(self, routines: &[problem::Routine]) -> bool {
        let Effort::Avoiding(site) = self else { return true };
        let mut goals =
            routines.iter().flat_map(|routine| &routine.clauses).flat_map(|it| problem::nested_goals(&it.body));
        goals.all(|goal| goal.site != site)
    }
}

/// A set of calls of one routine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    pattern: PatternId,
    /// `None` at first, when bounds are not tracked.
    bounds: Option<Bounds>,
}

type NodeResult = Result<Rc<Measure>, Unproved>;

#[derive(Clone)]
struct Unproved {
    gap: Rc<Gap>,
    /// Whether it lies in the node's own recursion, and not in something that it calls.
    is_own: bool,
    /// Whether it is a recursion with integer arguments, which bounds might explain.
    has_integers: bool,
}

impl Unproved {
    fn goal(site: GoalSite) -> Unproved {
        Unproved { gap: Rc::new(Gap::Goal { site }), is_own: false, has_integers: false }
    }
}

pub struct Prover<'p> {
    table: PatternTable<'p>,
    version: Version<'p>,
    /// That of the claim in hand.
    retry: Retry,
    /// The original program is limited group by group only, so that no claim uses up another's steps.
    purse: Steps,
    spent_on_versions: Cell<usize>,
    /// As [`Program::groups`].
    routine_groups: Vec<usize>,
    relations: FxHashMap<Norm, Relations>,
    outcomes: FxHashMap<Node, NodeResult>,
    bounds_seen: FxHashMap<PatternId, FxHashSet<Bounds>>,
    /// For each routine, whether it reaches one that [remembers](horn::Routine::remembers).
    remembering: Vec<bool>,
    second_tries: FxHashMap<(PatternId, Effort), Option<Rc<Measure>>>,
}

impl<'p> Prover<'p> {
    pub fn new(program: &'p Program, layout: &'p TermLayout, version: Version<'p>) -> Prover<'p> {
        Prover {
            table: PatternTable::new(program, layout, Pool::Ignored),
            version,
            retry: Retry::Never,
            purse: Steps::new(version.allowance()),
            spent_on_versions: Cell::new(0),
            routine_groups: program.groups(),
            relations: FxHashMap::default(),
            outcomes: FxHashMap::default(),
            bounds_seen: FxHashMap::default(),
            remembering: program.reaching(horn::Routine::remembers),
            second_tries: FxHashMap::default(),
        }
    }

    /// The steps that all its proofs have taken.
    pub fn spent(&self) -> usize {
        let own = self.version.allowance() - self.purse.left();
        own + STEPS_FOR_A_PATTERN * self.table.pattern_count() + self.spent_on_versions.get()
    }

    /// Why every call of `routine` whose arguments have `call` ends, or what stands in the way.
    pub fn prove(&mut self, routine: RoutineId, call: Box<[Inst]>, retry: Retry) -> Result<Rc<Measure>, Rc<Gap>> {
        self.retry = retry;
        let pattern = self.table.call(routine, call);
        let outcome = match self.outcome(Node { pattern, bounds: None }) {
            Err(unproved) if unproved.has_integers => self.outcome(Node { pattern, bounds: Some(Bounds::default()) }),
            outcome => outcome,
        };
        // Even a gap further down may close, given the patterns that the claim calls it with.
        outcome.or_else(|unproved| {
            let effort = match *unproved.gap {
                _ if retry == Retry::Transformed => Effort::Full,
                _ if self.table.program.reached_within([routine], LIGHT_PROGRAM).is_some() => Effort::Evaluating,
                Gap::Recursion { site, .. } | Gap::Goal { site } if !unproved.is_own => Effort::Avoiding(site),
                _ => Effort::Evaluating,
            };
            self.transformed(pattern, effort).ok_or(unproved.gap)
        })
    }

    fn outcome(&mut self, root: Node) -> NodeResult {
        let mut callees = FxHashMap::default();
        let groups = graph::components((!self.outcomes.contains_key(&root)).then_some(root), |node| {
            let called = callees.entry(node).or_insert(self.callees(node));
            called.iter().flatten().copied().filter(|callee| !self.outcomes.contains_key(callee)).collect()
        });
        for mut members in groups {
            members.sort_unstable_by_key(|node| (self.table.pattern(node.pattern), node.bounds));
            let called: Result<Vec<_>, GoalSite> = members.iter().filter_map(|node| callees.remove(node)).collect();
            match called.map_err(Unproved::goal).and_then(|called| self.judge(&members, &called)) {
                Ok(measures) => {
                    self.outcomes.extend(members.into_iter().zip(measures.into_iter().map(Rc::new).map(Ok)))
                }
                Err(unproved) => self.outcomes.extend(members.into_iter().map(|node| (node, Err(unproved.clone())))),
            }
        }
        self.outcomes[&root].clone()
    }

    /// The node of each call that `node` makes, in the order of [`PatternTable::calls`].
    fn callees(&mut self, node: Node) -> Result<Vec<Node>, GoalSite> {
        let (mut callees, mut open) = (Vec::new(), Vec::new());
        self.table.calls(node.pattern, |call| {
            let callee = Node { pattern: call.callee, bounds: None };
            if node.bounds.is_some() && self.outcomes.get(&callee).is_some_and(Result::is_err) {
                open.push((callees.len(), call.goal, call.point.clone()));
            }
            callees.push(callee);
        })?;
        let Some(own_bounds) = node.bounds else { return Ok(callees) };
        let own_candidates = Candidates::of(&self.table, node.pattern);
        for (index, goal, mut point) in open {
            let callee = &mut callees[index];
            own_candidates.assume(own_bounds, &mut point);
            let relations = self.relations.entry(bounds::NORM).or_default();
            let candidates = Candidates::of(&self.table, callee.pattern);
            let bounds = candidates
                .holding(&mut self.table, relations, &point, goal.passed(), &mut self.purse)
                .unwrap_or_default();
            let seen = self.bounds_seen.entry(callee.pattern).or_default();
            if seen.len() < MOST_BOUNDS {
                seen.insert(bounds);
            }
            callee.bounds = Some(seen.get(&bounds).copied().unwrap_or_default());
        }
        Ok(callees)
    }

    /// A measure for each of `members`, given what each has `called`. Other groups are judged already.
    fn judge(&mut self, members: &[Node], called: &[Vec<Node>]) -> Result<Vec<Measure>, Unproved> {
        let is_recursive = called.iter().flatten().any(|callee| !self.outcomes.contains_key(callee));
        let mut continuation = None;
        for &callee in called.iter().flatten() {
            let measure = match self.outcomes.get(&callee).cloned() {
                None => continue,
                Some(Ok(measure)) => measure,
                Some(Err(unproved)) => {
                    let second_try = unproved.is_own.then(|| self.transformed(callee.pattern, Effort::Full));
                    second_try.flatten().ok_or(Unproved { is_own: false, ..unproved })?
                }
            };
            // A recursion may go on under another pattern than it began with.
            let (own, other) = (self.routine(members[0]), self.routine(callee));
            if own == other || !is_recursive && self.routine_groups[own] == self.routine_groups[other] {
                continuation = continuation.max(Some(measure));
            }
        }
        let measures = if is_recursive { self.rank(members, called)? } else { vec![Measure::default()] };
        Ok(measures.into_iter().map(|measure| measure.continued_by(continuation.as_deref())).collect())
    }

    fn routine(&self, node: Node) -> usize {
        self.table.pattern(node.pattern).routine.0 as usize
    }

    fn rank(&mut self, members: &[Node], called: &[Vec<Node>]) -> Result<Vec<Measure>, Unproved> {
        let calls = self.recursive_calls(members, called).map_err(Unproved::goal)?;
        let patterns = members.iter().map(|node| node.pattern).collect_vec();
        let insts = patterns.iter().map(|&id| self.table.pattern(id).call.clone()).collect_vec();
        let mut search = RankingSearch {
            table: &mut self.table,
            relations: &mut self.relations,
            purse: &mut self.purse,
            members: &patterns,
            insts: &insts,
            calls: &calls,
        };
        let gap = match search.run() {
            Ok(reasons) => {
                let needs_table = reasons.iter().any(|reason| matches!(reason.certificate, Certificate::Tabled));
                if !needs_table || tabling::has_finitely_many_answers(search) {
                    return Ok(wording::measures(&self.table, &patterns, &reasons));
                }
                Gap::Recursion { site: calls[0].goal.site, missing: wording::ENDLESS_TABLE.to_owned() }
            }
            Err(Unranked::OutOfSteps) => Gap::OutOfSteps,
            Err(Unranked::At(index)) => {
                let call = &calls[index];
                Gap::Recursion {
                    site: call.goal.site,
                    missing: wording::missing(&self.table, call, patterns[call.callee]),
                }
            }
        };
        let has_integers =
            patterns.iter().flat_map(|&id| &self.table.pattern(id).call).any(|it| it.contains(Inst::INTEGER));
        Err(Unproved { gap: Rc::new(gap), is_own: true, has_integers })
    }

    fn recursive_calls(&mut self, members: &[Node], called: &[Vec<Node>]) -> Result<Vec<RecursiveCall<'p>>, GoalSite> {
        let indices: FxHashMap<Node, usize> = members.iter().copied().zip(0..).collect();
        let has_table = members.iter().any(|node| self.table.routine(node.pattern).is_tabled);
        let mut calls = Vec::new();
        for (caller, (node, callees)) in members.iter().zip(called).enumerate() {
            let assumed = node.bounds.map(|bounds| (Candidates::of(&self.table, node.pattern), bounds));
            let (mut callees, first) = (callees.iter(), calls.len());
            self.table.calls(node.pattern, |call| {
                if let Some(&callee) = callees.next().and_then(|callee| indices.get(callee)) {
                    let mut point = call.point.clone();
                    assumed.iter().for_each(|(candidates, bounds)| candidates.assume(*bounds, &mut point));
                    calls.push(RecursiveCall { caller, callee, goal: call.goal, point, passes: Passes::AnyNumber });
                }
            })?;
            for call in calls[first..].iter_mut().filter(|_| has_table) {
                call.passes = tabling::passes(&self.table, node.pattern, members[call.callee].pattern, call);
            }
        }
        Ok(calls)
    }

    /// A measure for a call that has none as the program stands.
    fn transformed(&mut self, id: PatternId, effort: Effort) -> Option<Rc<Measure>> {
        // A version is not transformed in its turn, which could go on for ever.
        let Version::Original(source) = self.version else { return None };
        (self.retry != Retry::Never).then_some(())?;
        if let Some(known) = self.second_tries.get(&(id, effort)) {
            return known.clone();
        }
        let CallPattern { routine, call, .. } = self.table.pattern(id).clone();
        let (program, layout, spent) = (self.table.program, self.table.layout, &self.spent_on_versions);
        let remembers = self.remembering[routine.0 as usize] && !matches!(effort, Effort::Avoiding(_));
        let measure =
            remembers.then(|| prove_version(program, layout, routine, &call, spent)).flatten().or_else(|| {
                let ends = |routines: Vec<_>| {
                    effort.admits(&routines) && evaluated_ends(&routines, source, layout, &call, spent)
                };
                let specialised_ends =
                    |version: Rc<Program>| prove_version(&version, layout, horn::ROOT, &call, spent).is_some();
                let is_proved =
                    evaluation::versions(&source.routines, &mut self.table, &self.routine_groups, routine, &call)
                        .any(ends)
                        || effort == Effort::Full && horn::versions(program, routine, call.len()).any(specialised_ends);
                is_proved.then(|| Rc::new(Measure::by_patterns()))
            });
        self.second_tries.insert((id, effort), measure.clone());
        measure
    }
}

/// Whether `call` ends in the `routines` that evaluation has made of `source`, which has `layout`.
fn evaluated_ends(
    routines: &[problem::Routine],
    source: &PlainProgram,
    layout: &TermLayout,
    call: &[Inst],
    spent: &Cell<usize>,
) -> bool {
    let (program, _) = horn::lower(routines);
    // The new clauses show better how terms are taken apart, but an inst holds only under its own layout.
    match call.iter().map(|inst| inst.under_any_layout()).collect::<Option<Vec<_>>>() {
        Some(call) => {
            prove_version(&program, &TermLayout::new(&program, &source.grammar), horn::ROOT, &call, spent).is_some()
        }
        None => prove_version(&program, layout, horn::ROOT, call, spent).is_some(),
    }
}

/// Proves a call of `root` on its own, so that its ground arguments can join the pool.
fn prove_version(
    program: &Program,
    layout: &TermLayout,
    root: RoutineId,
    call: &[Inst],
    spent: &Cell<usize>,
) -> Option<Rc<Measure>> {
    let mut prover = Prover::new(program, layout, Version::Transformed);
    let mut call: Box<[Inst]> = call.into();
    if prover.remembering[root.0 as usize] {
        prover.table = PatternTable::new(program, layout, Pool::Tracked);
        call.iter_mut().filter(|inst| inst.contains(Inst::GROUND)).for_each(|inst| *inst |= Inst::DRAWN);
    }
    let measure = prover.prove(root, call, Retry::Never).ok();
    spent.update(|so_far| so_far + prover.spent());
    measure
}
