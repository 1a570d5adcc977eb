//! A program as it might be written: with other orders, and with delays that it does not have yet.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{Conjunction, ConjunctionId, Goal, GoalId, PredicateId};

/// What to judge in place of the text. The default is the text itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hypothesis {
    /// For each conjunction that is listed, the indices of its goals in a new order.
    pub orders: FxHashMap<ConjunctionId, Vec<usize>>,
    /// Goals that are taken to wait, as they would with a block below them.
    pub delays: FxHashMap<GoalId, Until>,
    /// Calls that are taken to need the inputs of a signature, though their clauses would cope without.
    pub held_to_signatures: FxHashSet<GoalId>,
    /// Predicates in which each test is taken to wait by itself, and ahead of the choice that it settles.
    /// A test then rejects a candidate as soon as it can, which is what prunes a search.
    pub pruning: FxHashSet<PredicateId>,
}

/// How long a goal is taken to wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Until {
    /// It would no longer enumerate for ever.
    Finite,
    /// It would bind nothing.
    Complete,
}

impl Hypothesis {
    /// The goals of a conjunction as they stand under the hypothesis.
    pub fn goals<'p>(&self, conjunction: &'p Conjunction) -> impl Iterator<Item = &'p Goal> {
        let order = self.orders.get(&conjunction.id);
        (0..conjunction.goals.len()).map(move |place| &conjunction.goals[order.map_or(place, |order| order[place])])
    }

    pub fn reorders(&self, conjunction: &Conjunction) -> bool {
        self.orders.get(&conjunction.id).is_some_and(|order| !order.is_sorted())
    }

    /// Takes these goals to wait rather than enumerate for ever.
    pub fn delay_while_endless<'p>(&mut self, goals: impl IntoIterator<Item = &'p Goal>) {
        goals.into_iter().for_each(|goal| _ = self.delays.entry(goal.id).or_insert(Until::Finite));
    }
}
