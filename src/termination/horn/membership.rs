//! Recognises a test for an item of a list, whose failure says that the item is new.

use itertools::Itertools;

use super::library;
use crate::syntax::Term;
use crate::termination::problem::{Clause, Goal, GoalKind, Routine, RoutineId};

/// A built-in that stands for any such test.
pub const MEMBER: &str = "$member";

/// An item and a list such that, if both are ground, `goal` cannot fail while the one is in the other.
pub fn sought(goal: &Goal, routines: &[Routine]) -> Option<[Term; 2]> {
    let (args, [item, list]) = match &goal.kind {
        GoalKind::Builtin { name, args, .. } if args.len() == 2 => {
            let mut finders = library::descriptions("$finds".into(), 1)?.iter();
            (args, finders.any(|finder| finder.head[0].as_atom() == Some(*name)).then_some([0, 1])?)
        }
        GoalKind::Call(id, args) if args.len() == 2 => {
            let [one, other] = &routines[id.0 as usize].clauses[..] else { return None };
            let searches = |&places: &[usize; 2]| {
                let kinds = [one, other].map(|clause| role(clause, *id, places));
                kinds.contains(&Some(Role::Hit)) && kinds.contains(&Some(Role::Skip))
            };
            (args, [[0, 1], [1, 0]].into_iter().find(searches)?)
        }
        _ => return None,
    };
    Some([args[item].clone(), args[list].clone()])
}

#[derive(PartialEq, Eq)]
enum Role {
    /// `has(X, [X|_])`, or `has(X, [Y|_]) :- X == Y, !`.
    Hit,
    /// `has(X, [_|Xs]) :- has(X, Xs)`, perhaps behind `X \== Y`.
    Skip,
}

fn role(clause: &Clause, own: RoutineId, [item, list]: [usize; 2]) -> Option<Role> {
    let (first, rest) = clause.head[list].as_cons()?;
    let (wanted, first, rest) = (clause.head[item].as_var()?, first.as_var()?, rest.as_var()?);
    if rest == wanted || rest == first {
        return None;
    }
    let compares = |goal: &Goal, operators: [&str; 2]| match &goal.kind {
        GoalKind::Builtin { name, args, .. } if operators.contains(&name.as_str()) => {
            args.iter().map(Term::as_var).sorted().eq([wanted, first].map(Some).into_iter().sorted())
        }
        _ => false,
    };
    match clause.body.split_last() {
        Some((Goal { kind: GoalKind::Call(callee, args), .. }, tests)) if *callee == own => {
            let goes_on = args[item].as_var() == Some(wanted) && args[list].as_var() == Some(rest);
            (goes_on && wanted != first && tests.iter().all(|test| compares(test, ["\\=", "\\=="])))
                .then_some(Role::Skip)
        }
        _ => {
            let is_harmless = |goal: &Goal| matches!(goal.kind, GoalKind::Cut) || compares(goal, ["=", "=="]);
            // A cut that comes before the comparison would end the search at the first item.
            let compares_first = wanted == first || clause.body.first().is_some_and(|it| compares(it, ["=", "=="]));
            (compares_first && clause.body.iter().all(is_harmless)).then_some(Role::Hit)
        }
    }
}
