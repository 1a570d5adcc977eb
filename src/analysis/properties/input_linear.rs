//! Input-linear: no head repeats a variable among its inputs, and `=` never has two inputs.
//!
//! Either of two weakenings makes a repetition a mere check for equality: its positions are of ground
//! type and the predicate never waits, or they are of constant type and its blocks wait for them.

use itertools::Itertools;

use super::moded::{Callee, ModedProgram};
use super::safe::Safety;
use super::selectable::waits_for;
use super::well_typed::Typing;
use super::{Bound, Cause, Spot, Verdict};
use crate::syntax::Var;

/// At least one weakening allows it.
#[derive(Clone, Copy, Debug)]
pub struct Repetition<'p> {
    pub spot: Spot<'p>,
    /// `None` for the two sides of `=`.
    pub var: Option<Var>,
    pub is_ground_and_safe: bool,
    pub is_awaited_constant: bool,
}

pub fn check<'p>(program: &ModedProgram<'_, 'p>, bound: &[Bound], safety: &Safety) -> Verdict<'p, Vec<Repetition<'p>>> {
    let (types, mut repetitions) = (program.types(), Vec::new());
    for clause in program.clauses() {
        let waits = |position| waits_for(&program.predicates[clause.owner], bound[clause.owner], position);
        for var in clause.head.consumed().duplicates() {
            let holders = || clause.head.inputs.iter().filter(|input| input.holds(var));
            repetitions.push(Repetition {
                spot: clause.at_head(),
                var: Some(var),
                is_ground_and_safe: !safety.may_wait(clause.owner) && holders().all(|input| types.is_ground(&input.ty)),
                is_awaited_constant: holders()
                    .all(|input| input.is_variable() && types.is_constant(&input.ty) && waits(input.position)),
            });
        }
        let unifications = clause.body.iter().filter(|literal| matches!(literal.callee, Callee::Unify));
        for test in unifications.filter(|literal| literal.arguments.outputs.is_empty()) {
            let (typing, _) = Typing::of(clause, types);
            repetitions.push(Repetition {
                spot: clause.at(test),
                var: None,
                is_ground_and_safe: safety.has_complete_input(clause, test)
                    && test.arguments.inputs.iter().all(|side| typing.is_ground(side.term)),
                is_awaited_constant: false,
            });
        }
    }
    match repetitions.iter().find(|one| !one.is_ground_and_safe && !one.is_awaited_constant) {
        Some(one) => Err(one.spot.breaks(one.var.map_or(Cause::Compares, Cause::Repeated))),
        None => Ok(repetitions),
    }
}
