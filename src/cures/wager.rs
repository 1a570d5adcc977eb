//! An edit that is made only for speed, and so is kept only if trials then count fewer inferences.

use crate::program::{Clause, Conjunction, Key, Predicate};
use crate::syntax::FileId;

#[derive(Clone, Debug)]
pub struct Wager {
    pub address: Address,
    pub stake: Stake,
}

#[derive(Clone, Debug)]
pub enum Stake {
    /// The goals get this order, in which none waits.
    Order(Vec<usize>),
    /// These tests move ahead of their generators, and wait there.
    Waiting(Vec<usize>),
    /// A generator's output gets its outline ahead of it. That gains nothing, but lets another wager follow.
    Outline,
}

/// What an order must gain, as a factor. Waiting takes blocks and wrappers, so it must gain more.
pub const GAIN_BY_ORDER: f64 = 1.1;
pub const GAIN_BY_WAITING: f64 = 1.3;
/// Where the inputs have more to them than a size, the cost of waiting is sure, and what it prunes goes by their values.
pub const GAIN_BY_WAITING_ON_DATA: f64 = 3.0;

/// Names a conjunction across the repairs that prepare an edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub predicate: (FileId, Key),
    /// Its number among the conjunctions of the predicate, and how many goals it has.
    ordinal: usize,
    length: usize,
}

impl Address {
    pub fn of(predicate: &Predicate, conjunction: &Conjunction) -> Option<Address> {
        let ordinal = conjunctions(predicate).position(|(_, one)| one.id == conjunction.id)?;
        Some(Address { predicate: (predicate.file()?, predicate.key), ordinal, length: conjunction.goals.len() })
    }

    /// Whether it names the same conjunction, which may have gained a goal.
    pub fn is_beside(self, other: Address) -> bool {
        (self.predicate, self.ordinal) == (other.predicate, other.ordinal)
    }

    pub fn within(self, predicate: &Predicate) -> Option<(&Clause, &Conjunction)> {
        conjunctions(predicate).nth(self.ordinal)
    }
}

/// Those of several goals.
fn conjunctions(predicate: &Predicate) -> impl Iterator<Item = (&Clause, &Conjunction)> {
    let all = predicate.clauses.iter().flat_map(|clause| {
        let inner = clause.body.all_goals().flat_map(|goal| goal.parts());
        [&clause.body].into_iter().chain(inner).map(move |one| (clause, one))
    });
    all.filter(|(_, one)| one.goals.len() > 1)
}
