//! Shuffles a body, in ways that leave no doubt about what its author meant.
//!
//! No goal crosses a cut. A guard stays ahead of the goal that it protects. A grammar rule consumes
//! its list in the same order. A pinned goal stays behind all that feeds it, and ahead of all that
//! uses its results.

use fastrand::Rng;

use super::model::{Goal, Role};

pub fn shuffle(goals: &mut [Goal], random: &mut Rng) {
    goals.iter_mut().flat_map(|goal| &mut goal.parts).for_each(|part| shuffle(part, random));
    let mut left: Vec<usize> = (0..goals.len()).collect();
    for rank in 0..goals.len() {
        let is_ready = |next: &usize| left.iter().all(|other| other >= next || !stays_ahead(goals, *other, *next));
        let ready: Vec<usize> = left.iter().copied().filter(is_ready).collect();
        let chosen = ready[random.usize(..ready.len())];
        goals[chosen].rank = rank;
        left.retain(|other| *other != chosen);
    }
}

pub fn unshuffle(goals: &mut [Goal]) {
    for goal in goals {
        goal.rank = 0;
        goal.parts.iter_mut().for_each(|part| unshuffle(part));
    }
}

fn stays_ahead(goals: &[Goal], first: usize, second: usize) -> bool {
    let (earlier, later) = (&goals[first], &goals[second]);
    earlier.role == Role::Cut
        || later.role == Role::Cut
        || (earlier.role == Role::Guard && second == first + 1)
        || (earlier.role == Role::Threaded && later.role == Role::Threaded)
        || ((earlier.is_pinned || later.is_pinned) && feeds(goals, first, second))
}

/// Whether a result of one goal reaches a later one, however indirectly.
fn feeds(goals: &[Goal], first: usize, second: usize) -> bool {
    let mut reached: Vec<&String> = goals[first].binds.iter().collect();
    for (index, goal) in goals.iter().enumerate().take(second + 1).skip(first + 1) {
        let variables = goal.variables();
        if reached.iter().any(|variable| variables.contains(variable.as_str())) {
            if index == second {
                return true;
            }
            reached.extend(&goal.binds);
        }
    }
    false
}
