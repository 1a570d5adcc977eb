//! Safe positions. A goal is in one if all that the permutation puts before it also stands before it.
//! A goal whose ancestors are all in safe positions never waits, and starts with complete input.

use rustc_hash::FxHashSet;

use super::breach::requires;
use super::moded::{Literal, ModedClause, ModedProgram};
use super::well_typed::Typing;
use super::{Cause, Permutation, Property, Spot, Verdict, nicely_moded, selectable};
use crate::program::{GoalId, closure};

pub struct Safety {
    /// The goals that are not in a safe position, each with the index of its predicate.
    early: FxHashSet<(usize, GoalId)>,
    /// The predicates that such goals lead to.
    waiting: FxHashSet<usize>,
}

impl Safety {
    /// For a query in a safe position.
    pub fn of(program: &ModedProgram) -> Safety {
        let (mut early, mut called_early) = (FxHashSet::default(), Vec::new());
        for clause in program.clauses().filter(|clause| !clause.body.is_empty()) {
            let order = nicely_moded::order(clause).or_else(|_| Typing::of(clause, program.types()).1);
            let unsafe_goals = order.map_or_else(|_| (0..clause.body.len()).collect(), |order| overtaken(&order));
            for literal in unsafe_goals.into_iter().map(|index| &clause.body[index]) {
                early.insert((clause.owner, literal.goal.id));
                called_early.extend(literal.defined());
            }
        }
        let callees = |index: usize| {
            program.predicates[index].clauses.iter().flat_map(|clause| &clause.body).filter_map(Literal::defined)
        };
        Safety { early, waiting: closure(called_early, callees) }
    }

    /// For a query that may itself be early.
    pub fn anywhere(program: &ModedProgram) -> Safety {
        Safety { waiting: (0..program.predicates.len()).collect(), ..Safety::of(program) }
    }

    pub fn is_early(&self, clause: &ModedClause, literal: &Literal) -> bool {
        self.early.contains(&(clause.owner, literal.goal.id))
    }

    pub fn may_wait(&self, predicate: usize) -> bool {
        self.waiting.contains(&predicate)
    }

    pub fn has_complete_input(&self, clause: &ModedClause, literal: &Literal) -> bool {
        !self.may_wait(clause.owner) && !self.is_early(clause, literal)
    }

    pub fn early_goals<'p>(&self, program: &ModedProgram<'_, 'p>) -> Vec<Spot<'p>> {
        let early = program.literals().filter(|(clause, literal)| self.is_early(clause, literal));
        early.map(|(clause, literal)| clause.at(literal)).collect()
    }
}

/// The goals that an order puts after one that stands to their right.
fn overtaken(order: &[usize]) -> Vec<usize> {
    let mut rightmost = 0;
    let is_overtaken = |index: &usize| {
        rightmost = rightmost.max(*index);
        *index < rightmost
    };
    order.iter().copied().filter(is_overtaken).collect()
}

/// Whether the program runs as it would without blocks: it is well typed as it stands, and no block
/// holds a call whose input is complete.
pub fn left_to_right<'p>(
    program: &ModedProgram<'_, 'p>,
    well_typed: &Verdict<'p, Vec<Permutation<'p>>>,
) -> Verdict<'p> {
    requires(Property::WellTyped, well_typed)?;
    for clause in program.clauses() {
        let order = Typing::of(clause, program.types()).1?;
        if let Some(index) = overtaken(&order).into_iter().min() {
            return Err(clause.at(&clause.body[index]).breaks(Cause::Early));
        }
    }
    selectable::releases_complete_calls(program)
}
