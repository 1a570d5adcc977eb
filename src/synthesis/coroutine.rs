//! `--coroutine`: moves tests ahead of the generators that they can prune.
//!
//! A test goes to its first safe position if that takes it past a goal with several answers. A test
//! on a structure goes on ahead of the goal that builds the structure, and waits.

use itertools::Itertools;

use super::modelling::Subject;
use super::pruning::{generators_pruned_by, is_test};
use super::search::{Bits, Model};
use crate::analysis::Survey;

/// A test, as seen in one mode.
struct Test {
    goal: usize,
    /// The goals with one answer that compute its input, and so move with it.
    feeders: Bits,
    prunes: Bits,
}

pub fn has_search<'p>(subject: &Subject<'p>, survey: &Survey<'p>) -> bool {
    !generators(subject, survey).is_empty() && !tests(subject, survey).is_empty()
}

fn generators<'p>(subject: &Subject<'p>, survey: &Survey<'p>) -> Vec<usize> {
    let steps = subject.runs(survey).flat_map(|run| &run.steps);
    steps
        .filter(|step| survey.flow.traits(step).branches && !step.writes.is_empty())
        .map(|step| subject.index_of(step.goal))
        .collect()
}

fn tests<'p>(subject: &Subject<'p>, survey: &Survey<'p>) -> Vec<Test> {
    let (flow, mut tests) = (&survey.flow, Vec::new());
    for run in subject.runs(survey) {
        for (index, step) in run.steps.iter().enumerate().filter(|(_, step)| is_test(flow, step)) {
            let producers =
                run.steps.iter().zip(run.producers_of(index)).filter_map(|(other, feeds)| feeds.then_some(other));
            let feeders = producers
                .filter(|other| !flow.traits(other).branches)
                .map(|other| subject.index_of(other.goal))
                .collect();
            let prunes =
                generators_pruned_by(flow, run, index).into_iter().map(|other| subject.index_of(other.goal)).collect();
            tests.push(Test { goal: subject.index_of(step.goal), feeders, prunes });
        }
    }
    tests
}

/// The order with each test as early as pays.
pub fn hoist_tests<'p>(subject: &Subject<'p>, survey: &Survey<'p>, model: &Model, mut order: Vec<usize>) -> Vec<usize> {
    let Some(mut cost) = model.cost_of(&order) else { return order };
    let generators: Bits = generators(subject, survey).into_iter().collect();
    for test in tests(subject, survey).into_iter().sorted_by_key(|test| test.goal) {
        let here = order.iter().take_while(|goal| **goal != test.goal).count();
        let attempt = |to: usize| {
            let is_pruning = test.prunes.contains(order[to]);
            let moves = |goal: &usize| *goal == test.goal || (test.feeders.contains(*goal) && !is_pruning);
            let (moved, passed): (Vec<usize>, Vec<usize>) = order[to..=here].iter().copied().partition(moves);
            let candidate = [&order[..to], &moved, &passed, &order[here + 1..]].concat();
            let price = model.cost_of(&candidate)?;
            (price.lost_pruning <= cost.lost_pruning && (is_pruning || price.items <= cost.items))
                .then_some((candidate, price))
        };
        if let Some(better) = (0..here).filter(|to| generators.contains(order[*to])).find_map(attempt) {
            (order, cost) = better;
        }
    }
    order
}
