//! Searches for a ranking function. What they find is only a proposal for the checker.

use std::collections::hash_map::Entry;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use crate::termination::check::{Transition, Trend, change, enter_phase};
use crate::termination::linear::cone::{self, Generator};
use crate::termination::linear::{Constraint, Linear, Range, STEPS_FOR_A_ROW, System};
use crate::termination::steps::{Attempt, Steps};

/// A larger linear program would take the steps that other methods can use better.
const MOST_COEFFICIENTS: usize = 150;

const MOST_PHASES: usize = 3;
const MOST_COUNTERS: usize = 6;
/// A counter that falls without end passes any constant that its loop adds to it.
const FAR_BELOW_ZERO: i64 = 1_000;

pub type Functions = FxHashMap<usize, Linear>;

/// Follows one measured argument of the first caller round the group, to wherever it shrinks most.
/// This takes linear time, so it serves a group of any size.
pub fn follow_argument(transitions: &[Transition], argument: usize, steps: &mut Steps) -> Attempt<Functions> {
    let calls = transitions.iter().into_group_map_by(|transition| transition.caller);
    let mut chosen = FxHashMap::from_iter([(transitions[0].caller, argument)]);
    let mut pending = vec![(transitions[0].caller, argument)];
    while let Some((caller, argument)) = pending.pop() {
        for Transition { callee, system, before, after, .. } in calls.get(&caller).into_iter().flatten() {
            let Entry::Vacant(choice) = chosen.entry(*callee) else { continue };
            let changes = after.iter().map(|new| change(system, &before[argument], new, steps));
            let changes = changes.collect::<Attempt<Vec<_>>>()?;
            let best = (0..after.len()).max_by_key(|&next| (changes[next], next == argument));
            if let Some(next) = best.filter(|&next| changes[next] != Trend::MayRise) {
                pending.push((*callee, *choice.insert(next)));
            }
        }
    }
    Ok(chosen.into_iter().map(|(routine, argument)| (routine, Linear::unknown(argument))).collect())
}

/// Linear functions that rise on no transition, and fall on all of them or else on one.
///
/// A linear condition holds throughout a transition if it holds at each of its generators, and
/// there it is a linear condition on the coefficients. So this is a linear program.
pub fn solve(transitions: &[Transition], steps: &mut Steps) -> Attempt<Option<Functions>> {
    // In a large group, routines with as many measured arguments share one function.
    let sharings: [fn(usize, usize) -> usize; 2] = [|routine, _| routine, |_, width| width];
    let mut layouts = sharings.into_iter().map(|sharing| Coefficients::new(transitions, sharing));
    let Some(coefficients) = layouts.find(|coefficients| coefficients.count <= MOST_COEFFICIENTS) else {
        return Ok(None);
    };
    let (mut never_rises, mut falls) = (Vec::new(), Vec::new());
    for transition in transitions {
        let mut falls_here = Vec::new();
        for generator in cone::image(&transition.system, &[&transition.before[..], &transition.after].concat(), steps)?
        {
            steps.spend(4 * STEPS_FOR_A_ROW)?;
            let (before, after) = coefficients.values(transition, &generator)?;
            never_rises.push(Constraint::at_most(&after, &before)?);
            if generator.scale() > 0 {
                falls_here.push(Constraint::less(&after, &before)?);
            }
            falls_here.push(Constraint::NotNegative(before));
        }
        falls.push(falls_here);
    }
    never_rises = never_rises.into_iter().unique().collect();
    let falls = falls.into_iter().unique().collect_vec();
    let everywhere = (falls.len() > 1).then(|| falls.concat());
    for wanted in everywhere.into_iter().chain(falls) {
        steps.spend(STEPS_FOR_A_ROW * (never_rises.len() + wanted.len()))?;
        let constraints = never_rises.iter().cloned().chain(wanted).sorted_unstable().dedup().collect();
        let program = System { ranges: vec![Range::Integer; coefficients.count], constraints };
        if let Some(solution) = program.scaled_solution(steps)? {
            return coefficients.functions(&solution).map(Some);
        }
    }
    Ok(None)
}

/// Counters that fall without a bound, and last a ranking function for when they are far below zero.
///
/// In `up(X, Y) :- X > 0, X1 is X + Y, Y1 is Y - 1, up(X1, Y1)`, `X` rises until `Y` is negative.
pub fn in_phases(transitions: &[Transition], steps: &mut Steps) -> Attempt<Option<Vec<Functions>>> {
    let width = transitions.iter().map(|it| it.before.len().min(it.after.len())).fold(MOST_COUNTERS, usize::min);
    let is_counter = |&argument: &usize| {
        let is_signed = |it: &Transition| {
            it.before[argument].terms().iter().any(|&(unknown, _)| it.system.ranges[unknown] == Range::Integer)
        };
        transitions.iter().any(is_signed)
    };
    if !(0..width).any(|argument| is_counter(&argument)) {
        return Ok(None);
    }
    let singles = iproduct!(0..width, [1, -1]).map(|term| vec![term]);
    let differences = (0..width).permutations(2).map(|pair| vec![(pair[0], 1), (pair[1], -1)]);
    let mut candidates: Vec<_> =
        singles.chain(differences).map(|terms| Linear::sum(FAR_BELOW_ZERO, terms)).try_collect()?;
    let (mut late, mut phases) = (transitions.to_vec(), Vec::new());
    for _ in 0..MOST_PHASES {
        let known = phases.len();
        for candidate in std::mem::take(&mut candidates) {
            let functions = transitions.iter().map(|it| (it.caller, candidate.clone())).collect();
            if enter_phase(&functions, &mut late, steps)? { phases.push(functions) } else { candidates.push(candidate) }
        }
        if phases.len() == known {
            break;
        }
        if let Some(last) = solve(&late, steps)? {
            phases.push(last);
            return Ok(Some(phases));
        }
    }
    Ok(None)
}

/// The unknowns of the linear program: for each routine one for each measured argument, then a constant.
struct Coefficients {
    places: FxHashMap<usize, std::ops::Range<usize>>,
    count: usize,
}

impl Coefficients {
    /// Routines share a function if `sharing` gives the same for them and their number of measured arguments.
    fn new(transitions: &[Transition], sharing: fn(usize, usize) -> usize) -> Coefficients {
        let (mut places, mut starts, mut count) = (FxHashMap::default(), FxHashMap::default(), 0);
        for (routine, args) in transitions.iter().flat_map(|it| [(it.caller, &it.before), (it.callee, &it.after)]) {
            let start = *starts.entry(sharing(routine, args.len())).or_insert(count);
            count = count.max(start + args.len() + 1);
            places.insert(routine, start..start + args.len() + 1);
        }
        Coefficients { places, count }
    }

    /// The caller's function and the callee's at one generator of `transition`.
    fn values(&self, transition: &Transition, generator: &Generator) -> Attempt<(Linear, Linear)> {
        let (before, after) = generator.coordinates().split_at(transition.before.len());
        let value = |routine, args: &[i64]| {
            Linear::sum(0, self.places[&routine].clone().zip(args.iter().copied().chain([generator.scale()])))
        };
        Ok((value(transition.caller, before)?, value(transition.callee, after)?))
    }

    fn functions(&self, solution: &[i64]) -> Attempt<Functions> {
        let function = |place: &std::ops::Range<usize>| {
            Linear::sum(solution[place.end - 1], solution[place.start..place.end - 1].iter().copied().enumerate())
        };
        self.places.iter().map(|(&routine, place)| Ok((routine, function(place)?))).collect()
    }
}
