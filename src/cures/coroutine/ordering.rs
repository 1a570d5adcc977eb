//! The cheapest order in which no goal waits, by a beam search on measured efforts.
//!
//! Each goal runs once for every answer of those before it, as in a database's join.

use itertools::Itertools;

use super::roles::Roles;
use crate::cures::order::search::{Bits, Model, State};
use crate::cures::wager::GAIN_BY_ORDER;
use crate::trial::Profile;

/// How many beginnings of an order are kept after each choice. After so many runs of a goal, only the best is.
const BEAM: usize = 16;
const RUNS: usize = 6_000;

/// What an order whose generators change places must promise over the best in which they do not.
const GAIN_BY_REGROUPING: f64 = 1.25;

/// Between orders that cost about the same, the smaller diff wins.
const PRICE_OF_A_SWAP: f64 = 0.002;

/// A goal that takes no more inferences than this, and rejects something, runs as soon as it can.
const CHEAP: f64 = 1.5;

/// Two such goals keep their written order unless their odds differ by more than this.
const NOISE: f64 = 0.2;

/// The inferences that the rest of a conjunction is taken to spend on each answer of its beginning.
const REST: f64 = 8.0;

/// The beginning of an order.
#[derive(Clone)]
struct Prefix {
    state: State,
    /// The goals that have bound something, in order.
    binders: Vec<usize>,
    inferences: f64,
    answers: f64,
}

struct Orderer<'a, 't> {
    roles: &'a Roles,
    profile: &'a mut Profile<'t>,
}

/// `None` if no order promises to be cheaper than the written one.
pub fn cheapest(model: &Model, roles: &Roles, profile: &mut Profile) -> Option<Vec<usize>> {
    let mut orderer = Orderer { roles, profile };
    let written =
        (0..model.len()).try_fold(Prefix::empty(model), |prefix, goal| orderer.extend(model, &prefix, goal))?;
    let mut generators_in_place = model.clone();
    roles.generators.iter().for_each(|goal| generators_in_place.before[goal] |= roles.generators & Bits::below(goal));
    let mut best = written;
    for (model, gain) in [(&generators_in_place, GAIN_BY_ORDER), (model, GAIN_BY_REGROUPING)] {
        best = orderer.search(model).filter(|found| found.inferences * gain <= best.inferences).unwrap_or(best);
    }
    Some(best.state.order).filter(|order| !order.is_sorted())
}

/// Whether there is anything to choose: some goal could stand ahead of a generator or test that it follows.
pub fn has_alternatives(model: &Model, roles: &Roles) -> bool {
    let movable = |goal: usize| {
        let needed = (roles.producers[goal] - roles.may_feed[goal]) | model.predecessors(goal);
        !((roles.generators | roles.tests) & Bits::below(goal)).within(needed)
    };
    (0..model.len()).any(movable)
}

impl Prefix {
    fn empty(model: &Model) -> Prefix {
        Prefix { state: model.start(), binders: Vec::new(), inferences: 0.0, answers: 1.0 }
    }

    fn promise(&self, length: usize) -> f64 {
        let rest = if self.state.order.len() < length { REST * self.answers } else { 0.0 };
        (self.inferences + rest) * (1.0 + PRICE_OF_A_SWAP * self.state.cost.swaps as f64)
    }
}

impl Orderer<'_, '_> {
    fn search(&mut self, model: &Model) -> Option<Prefix> {
        let (length, mut finished) = (model.len(), Vec::new());
        let mut beam = vec![self.with_cheap_tests(model, Prefix::empty(model))];
        while !beam.is_empty() {
            let mut longer = Vec::new();
            for (prefix, goal) in beam.iter().cartesian_product(0..length) {
                longer.extend(self.extend(model, prefix, goal).map(|next| self.with_cheap_tests(model, next)));
            }
            finished.extend(beam.into_iter().filter(|prefix| prefix.state.order.len() == length));
            longer.sort_by(|a, b| a.promise(length).total_cmp(&b.promise(length)));
            let width = if self.profile.runs < RUNS { BEAM } else { 1 };
            beam = longer.into_iter().unique_by(|prefix| prefix.state.position.placed).take(width).collect();
        }
        finished.into_iter().min_by(|a, b| a.promise(length).total_cmp(&b.promise(length)))
    }

    fn with_cheap_tests(&mut self, model: &Model, mut prefix: Prefix) -> Prefix {
        loop {
            let odds = |next: &Prefix| next.answers / prefix.answers;
            let is_cheap =
                |next: &Prefix| next.inferences - prefix.inferences <= CHEAP * prefix.answers && odds(next) < 1.0;
            let tests = self.roles.tests.iter().filter_map(|test| self.extend(model, &prefix, test)).filter(is_cheap);
            match tests.reduce(|best, next| if odds(&next) + NOISE < odds(&best) { next } else { best }) {
                Some(next) => prefix = next,
                None => return prefix,
            }
        }
    }

    fn extend(&mut self, model: &Model, prefix: &Prefix, goal: usize) -> Option<Prefix> {
        let (roles, placed) = (self.roles, prefix.state.position.placed);
        let outrun = roles.producers[goal] - placed;
        (!placed.contains(goal) && outrun.within(roles.may_feed[goal])).then_some(())?;
        let state = model.place(&prefix.state, goal).filter(|state| state.has_finished(goal))?;
        let effort = self.profile.effort(goal, &prefix.binders)?;
        let binds = !roles.tests.contains(goal) || !outrun.is_empty();
        Some(Prefix {
            state,
            binders: prefix.binders.iter().copied().chain(binds.then_some(goal)).collect(),
            inferences: prefix.inferences + prefix.answers * effort.inferences,
            answers: prefix.answers * effort.answers,
        })
    }
}
