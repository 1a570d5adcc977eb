//! Goes through the groups of mutually recursive calls that an entry reaches, callees first.
//!
//! A call ends if its built-ins end, the calls that leave its group end, and the group has a
//! measure. Where that fails, a small program gets more tries, specialised and unfolded.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::horn::{self, Program};
use super::instantiation::{Layout, Pattern, PatternId, Table, Traits};
use super::problem::{Gap, RoutineId, Site};
use super::ranking::{Failure, RecursiveCall, Search};
use super::sizes::{Norm, Relations};
use super::steps::Steps;
use super::{graph, wording};

/// The heaviest program that is transformed, before each round.
const MOST_WEIGHT: usize = 2_000;
const MOST_UNFOLDINGS: usize = 2;
const STEPS_FOR_TRANSFORMING: usize = 50_000;

/// The measure in words, or why there is none.
pub type Outcome = Result<Rc<str>, Rc<Gap>>;

/// Which program is being analysed. A transformed one is not transformed again from within.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    Original,
    Transformed,
}

pub struct Prover<'p> {
    table: Table<'p>,
    version: Version,
    /// As [`Program::groups`].
    routine_groups: Vec<usize>,
    relations: FxHashMap<Norm, Relations>,
    findings: FxHashMap<PatternId, Finding>,
    ends_transformed: FxHashMap<PatternId, bool>,
}

#[derive(Clone)]
struct Finding {
    outcome: Outcome,
    /// Whether the gap lies in the group's own recursion, and not in something that it calls.
    is_own_gap: bool,
}

impl<'p> Prover<'p> {
    pub fn new(program: &'p Program, layout: &'p Layout, version: Version) -> Prover<'p> {
        Prover {
            table: Table::new(program, layout),
            version,
            routine_groups: program.groups(),
            relations: FxHashMap::default(),
            findings: FxHashMap::default(),
            ends_transformed: FxHashMap::default(),
        }
    }

    /// Whether every call of `routine` whose arguments have `call` ends.
    pub fn prove(&mut self, routine: RoutineId, call: Box<[Traits]>) -> Outcome {
        let entry = self.table.call(routine, call);
        if !self.findings.contains_key(&entry) {
            self.explore(entry);
        }
        // Even a gap further down may close, given the patterns that the entry calls it with.
        let outcome = self.findings[&entry].outcome.clone();
        outcome.or_else(|gap| self.retry(entry).ok_or(gap))
    }

    fn explore(&mut self, entry: PatternId) {
        let mut callees: FxHashMap<PatternId, Result<Vec<PatternId>, Site>> = FxHashMap::default();
        let groups = graph::components([entry], |id| {
            let mut found = Vec::new();
            let listed = self.table.calls(id, |call| found.push(call.callee)).map(|()| found);
            let all = callees.entry(id).or_insert(listed).iter().flatten();
            all.copied().filter(|callee| !self.findings.contains_key(callee)).collect()
        });
        for mut members in groups {
            self.table.sort(&mut members);
            let called: Result<Vec<_>, Site> =
                members.iter().filter_map(|id| callees.remove(id)).flatten_ok().collect();
            let judged =
                called.map_err(|site| Rc::new(Gap::Goal { site })).and_then(|called| self.judge(&members, &called));
            let findings = match judged {
                Ok(outcomes) => {
                    outcomes.into_iter().map(|it| Finding { is_own_gap: it.is_err(), outcome: it }).collect()
                }
                Err(gap) => vec![Finding { outcome: Err(gap), is_own_gap: false }; members.len()],
            };
            self.findings.extend(members.into_iter().zip(findings));
        }
    }

    /// The outcome for each of `members`, or the gap of something else that they have `called`.
    fn judge(&mut self, members: &[PatternId], called: &[PatternId]) -> Result<Vec<Outcome>, Rc<Gap>> {
        let group_of = |prover: &Prover, id| prover.routine_groups[prover.table.pattern(id).routine.0 as usize];
        let (mut is_recursive, mut inherited) = (false, None);
        for &callee in called {
            let Some(Finding { outcome, is_own_gap }) = self.findings.get(&callee).cloned() else {
                is_recursive = true;
                continue;
            };
            let measure = outcome.or_else(|gap| is_own_gap.then(|| self.retry(callee)).flatten().ok_or(gap))?;
            // The first call of a recursion often has a pattern that the later ones do not.
            if group_of(self, callee) == group_of(self, members[0]) {
                inherited.get_or_insert(if &*measure == wording::NO_RECURSION {
                    wording::FIXED_DEPTH.into()
                } else {
                    measure
                });
            }
        }
        Ok(if is_recursive {
            self.rank(members)
        } else {
            vec![Ok(inherited.unwrap_or_else(|| wording::NO_RECURSION.into()))]
        })
    }

    fn rank(&mut self, members: &[PatternId]) -> Vec<Outcome> {
        let indices: FxHashMap<PatternId, usize> = members.iter().copied().zip(0..).collect();
        let mut calls = Vec::new();
        for (caller, &id) in members.iter().enumerate() {
            let listed = self.table.calls(id, |call| {
                if let Some(&callee) = indices.get(&call.callee) {
                    calls.push(RecursiveCall { caller, callee, goal: call.goal, point: call.point.clone() });
                }
            });
            if let Err(site) = listed {
                return vec![Err(Rc::new(Gap::Goal { site })); members.len()];
            }
        }
        let gap = match (Search { table: &mut self.table, relations: &mut self.relations, members, calls: &calls })
            .run()
        {
            Ok(reasons) => {
                let is_mutual = !members.iter().map(|&id| &self.table.routine(id).name).all_equal();
                let measure = |(member, &id)| Ok(wording::measure(&self.table, id, member, &reasons, is_mutual).into());
                return members.iter().enumerate().map(measure).collect();
            }
            Err(Failure::OutOfSteps) => Gap::OutOfSteps,
            Err(Failure::At(index)) => {
                let call = &calls[index];
                Gap::Recursion {
                    site: call.goal.site,
                    missing: wording::missing(&self.table, call, members[call.callee]),
                }
            }
        };
        vec![Err(Rc::new(gap)); members.len()]
    }

    /// A measure for a call that has none as the program stands.
    fn retry(&mut self, id: PatternId) -> Option<Rc<str>> {
        let table = &self.table;
        let ends = self.version == Version::Original
            && *self.ends_transformed.entry(id).or_insert_with(|| ends_transformed(table, table.pattern(id)).is_some());
        ends.then(|| wording::BY_PATTERNS.into())
    }
}

/// `Some` if the calls with `pattern` are proved to end in a transformed program.
fn ends_transformed(table: &Table, Pattern { routine, call, .. }: &Pattern) -> Option<()> {
    const ROOT: RoutineId = RoutineId(0);
    let specialised = |program: &Program, root| {
        program.reached_within([root], MOST_WEIGHT)?;
        horn::specialise(program, root, call.len(), &mut Steps::new(STEPS_FOR_TRANSFORMING)).ok()
    };
    let unfolded = |program: &Program| specialised(&horn::unfold(program)?, ROOT);
    let mut versions = std::iter::successors(specialised(table.program, *routine), unfolded).take(1 + MOST_UNFOLDINGS);
    versions.find_map(|program| {
        Prover::new(&program, table.layout, Version::Transformed).prove(ROOT, call.clone()).ok().map(drop)
    })
}
