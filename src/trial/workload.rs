//! Queries that are large enough to show what a search costs.
//!
//! The inputs of a mode grow together until the search is no longer trivial. How much a test prunes may depend on
//! their proportions, as with a bound that is far off. So each of them in turn is also made far larger than the others.
//! It may also depend on their very values, as with `A * B mod 3 =:= 0`. So the values are sought that let most through.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Trials;
use super::cost::Estimate;
use super::queries::{Mode, Query, Scale, Stretch};
use super::run::{End, Run, finish};
use crate::program::{Key, Positions};

/// Inputs grow until the search takes this many inferences.
const NOT_TRIVIAL: f64 = 30_000.0;

/// One more query takes this many, since pruning gains with size.
const LARGE: f64 = 300_000.0;

/// The values that let most through are sought on a search that takes this many, in so many tries.
const SKETCH: f64 = 3_000.0;
const MOST_SKETCHES: usize = 25;

const LARGEST_SIZE: usize = 120;
const VARIED_DIMENSIONS: usize = 4;

/// The steps in which the answers of a workload are compared.
const COMPARISON: u64 = 200_000;

/// The steps that show which specs hold a call.
const GLIMPSE: u64 = 16_000;

pub struct Workload {
    pub query: Query,
    pub cost: Estimate,
    /// No input is stretched.
    pub is_in_proportion: bool,
}

impl Workload {
    /// Whether someone might ask it.
    pub fn is_plausible(&self) -> bool {
        self.is_in_proportion || self.cost.answers > 0.0
    }
}

impl Trials<'_> {
    /// There are none if no query of the mode can be run to an estimate.
    pub fn workloads(&self, mode: &Mode) -> Vec<Workload> {
        let scale = Scale::new(mode, self.code.program);
        let mut growing = self.growing(&scale, Vec::new());
        let mut found = Vec::from_iter(grow(&mut growing, NOT_TRIVIAL));
        if found.iter().any(|first| (NOT_TRIVIAL..LARGE).contains(&first.cost.inferences)) {
            found.extend(grow(&mut growing.take(2), LARGE));
        }
        let enlarged = |at: usize| [vec![Stretch::None; at], vec![Stretch::Tenfold]].concat();
        let lopsided = (0..scale.dimensions().len().min(VARIED_DIMENSIONS)).map(enlarged);
        for stretches in lopsided.chain(self.loosest(&scale)) {
            found.extend(grow(&mut self.growing(&scale, stretches), NOT_TRIVIAL));
        }
        found
    }

    fn growing(&self, scale: &Scale, stretches: Vec<Stretch>) -> impl Iterator<Item = Workload> {
        let is_in_proportion = stretches.is_empty();
        let queries = sizes().map_while(move |size| scale.query(size, &stretches));
        queries.dedup().map_while(move |query| {
            let cost = self.estimate(&query)?;
            Some(Workload { query, cost, is_in_proportion })
        })
    }

    /// The stretches with the most answers for an inference, unless the plain query has more.
    fn loosest(&self, scale: &Scale) -> Option<Vec<Stretch>> {
        let dimensions = Some(scale.dimensions()).filter(|all| !all.is_empty())?;
        let cost = |size: usize, stretches: &[Stretch]| self.estimate(&scale.query(size, stretches)?);
        let size = sizes().find_or_last(|size| cost(*size, &[]).is_none_or(|it| it.inferences >= SKETCH))?;
        // One size may be loose by chance, as 6 is for `mod 3`. A query that has shrunk to nothing says little.
        let yield_of = |stretches: &[Stretch]| -> f64 {
            let costs = [size - 1, size].into_iter().filter_map(|size| cost(size, stretches));
            costs.map(|it| it.answers / it.inferences.max(SKETCH)).sum()
        };
        let choices = dimensions.iter().take(VARIED_DIMENSIONS).map(|it| [&[Stretch::None], it.extremes()].concat());
        let changes = |stretches: &Vec<Stretch>| stretches.iter().filter(|it| **it != Stretch::None).count();
        let tried = choices.multi_cartesian_product().sorted_by_key(changes).skip(1).take(MOST_SKETCHES);
        let best = tried.map(|it| (yield_of(&it), it)).reduce(|best, next| if next.0 > best.0 { next } else { best });
        best.filter(|(most, _)| *most > 0.0 && *most >= yield_of(&[])).map(|(_, stretches)| stretches)
    }

    /// The same query in this program, which is an edit of `before`.
    pub fn adopt(&self, query: &Query, before: &Trials) -> Option<Query> {
        let (old, program) = (&before.code.program[query.predicate], self.code.program);
        Some(Query::new(program.resolve(old.file()?, old.key)?, query.args.clone(), program))
    }

    /// Whether a query of `before` shows other answers here, or leaves a goal waiting, as far as both runs get.
    pub fn contradicts(&self, query: &Query, before: &Trials) -> bool {
        let Some(again) = self.adopt(query, before) else { return true };
        let (old, new) = (before.run(query, COMPARISON), self.run(&again, COMPARISON));
        let lacks = |run: &Run, other: &Run| {
            let own: FxHashSet<_> = run.answers.iter().map(|answer| &answer.goal).collect();
            run.end == End::Finished && other.answers.iter().any(|it| !it.is_constrained && !own.contains(&it.goal))
        };
        lacks(&old, &new)
            || lacks(&new, &old)
            || (old.is_proper() && (new.waits() || matches!(new.end, End::Raised(_))))
    }

    /// How often each block spec holds a call, early in the run of a query.
    pub fn holds(&self, query: &Query) -> FxHashMap<(Key, Positions), u64> {
        let (mut machine, goal) = self.start(query, GLIMPSE);
        finish(&mut machine, goal);
        machine.holds
    }
}

fn sizes() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(2), |size| Some(size + (size / 4).max(1))).take_while(|size| *size <= LARGEST_SIZE)
}

/// The first that takes so many inferences, or else the last.
fn grow(growing: &mut impl Iterator<Item = Workload>, inferences: f64) -> Option<Workload> {
    let mut last = None;
    while last.as_ref().is_none_or(|last: &Workload| last.cost.inferences < inferences)
        && let Some(next) = growing.next()
    {
        last = Some(next);
    }
    last
}
