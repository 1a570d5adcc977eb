//! Recognises the predicates that look for an item in a list, or add one at its end, by the form of their clauses.

use itertools::Itertools;

use super::library;
use crate::syntax::{Term, cons};
use crate::termination::problem::{Clause, Goal, GoalKind, Routine, RoutineId, Strategy};

/// A built-in that stands for any test for an item.
pub const MEMBER: &str = "$member";

/// An item and a list such that, if both are ground, `goal` cannot fail while the one is in the other.
pub fn sought(goal: &Goal, routines: &[Routine]) -> Option<[Term; 2]> {
    match &goal.kind {
        GoalKind::Builtin { name, args, .. } if let [item, list] = &args[..] => {
            let mut finders = library::descriptions("$finds".into(), 1)?.iter();
            finders.any(|finder| finder.head[0].as_atom() == Some(*name)).then(|| [item.clone(), list.clone()])
        }
        _ => search(goal, routines, |roles| roles.contains(&Role::Hit) && roles.iter().any(Role::goes_on)),
    }
}

/// An item and a list such that, if both are ground, `goal` cannot succeed while the one is in the other.
pub fn avoided(goal: &Goal, routines: &[Routine]) -> Option<[Term; 2]> {
    search(goal, routines, |roles| roles.contains(&Role::End) && roles.contains(&Role::SkipAnother))
}

/// A list for each item of which `goal` has at most one answer. If the list is unfinished, `goal` does not end.
pub fn enumerated(goal: &Goal, routines: &[Routine]) -> Option<Term> {
    let GoalKind::Call(id, _) = goal.kind else { return None };
    let [_, list] = search(goal, routines, |roles| roles.contains(&Role::Hit) && roles.contains(&Role::Skip))?;
    // `has(X, [X|_]) :- !` has one answer on an unbound list, which may yet turn out to be empty.
    let Routine { clauses, strategy, .. } = &routines[id.0 as usize];
    let is_plain = clauses.iter().any(|clause| clause.body.is_empty()) && !clauses.iter().any(|it| it.is_single_sided);
    (is_plain && *strategy == Strategy::DepthFirst).then_some(list)
}

/// Two lists that have the same items once `goal` has succeeded: after `append(Xs, [X], Ys)`, `Ys` and `[X|Xs]`.
pub fn extended(goal: &Goal, routines: &[Routine]) -> Option<[Term; 2]> {
    let GoalKind::Call(id, args) = &goal.kind else { return None };
    let ([base, step], [front, back, whole]) = (&routines[id.0 as usize].clauses[..], &args[..]) else { return None };
    let (item, _) = back.as_cons().filter(|(_, end)| end.is_nil())?;
    let ((taken, rest), (given, joined)) = step.head[0].as_cons().zip(step.head[2].as_cons())?;
    let goes_on = |goal: &Goal| {
        matches!(&goal.kind, GoalKind::Call(callee, args)
            if callee == id && args.iter().zip([rest, &step.head[1], joined]).all(|(arg, part)| arg.same(part)))
    };
    let joins = base.head[0].is_nil()
        && base.head[1].same(&base.head[2])
        && taken.same(given)
        && matches!(&step.body[..], [only] if goes_on(only));
    joins.then(|| [whole.clone(), Term::compound(cons(), vec![item.clone(), front.clone()])])
}

/// The item and the list of a call whose routine has two clauses with `wanted` roles.
fn search(goal: &Goal, routines: &[Routine], wanted: impl Fn([Role; 2]) -> bool) -> Option<[Term; 2]> {
    let GoalKind::Call(id, args) = &goal.kind else { return None };
    let ([one, other], [_, _]) = (&routines[id.0 as usize].clauses[..], &args[..]) else { return None };
    let fits = |&places: &[usize; 2]| {
        role(one, *id, places).zip(role(other, *id, places)).is_some_and(|roles| wanted(roles.into()))
    };
    Some([[0, 1], [1, 0]].into_iter().find(fits)?.map(|place| args[place].clone()))
}

#[derive(PartialEq, Eq)]
enum Role {
    /// `has(X, [X|_])`, or `has(X, [Y|_]) :- X == Y, !`.
    Hit,
    /// `has(X, [_|Xs]) :- has(X, Xs)`.
    Skip,
    /// `has(X, [Y|Xs]) :- X \== Y, has(X, Xs)`.
    SkipAnother,
    /// `lacks(_, [])`.
    End,
}

impl Role {
    fn goes_on(&self) -> bool {
        matches!(self, Role::Skip | Role::SkipAnother)
    }
}

fn role(clause: &Clause, own: RoutineId, [item, list]: [usize; 2]) -> Option<Role> {
    if clause.head[list].is_nil() {
        return Some(Role::End);
    }
    let (first, rest) = clause.head[list].as_cons()?;
    let (wanted, first, rest) = (clause.head[item].as_var()?, first.as_var()?, rest.as_var()?);
    if rest == wanted || rest == first {
        return None;
    }
    let compares = |goal: &Goal, operators: &[&str]| match &goal.kind {
        GoalKind::Builtin { name, args, .. } if operators.contains(&name.as_str()) => {
            args.iter().map(Term::as_var).sorted().eq([wanted, first].map(Some).into_iter().sorted())
        }
        _ => false,
    };
    match clause.body.split_last() {
        Some((Goal { kind: GoalKind::Call(callee, args), .. }, tests)) if *callee == own => {
            let goes_on = args[item].as_var() == Some(wanted) && args[list].as_var() == Some(rest);
            (goes_on && wanted != first && tests.iter().all(|test| compares(test, &["\\=", "\\==", "dif"])))
                .then_some(if tests.is_empty() { Role::Skip } else { Role::SkipAnother })
        }
        _ => {
            let is_harmless = |goal: &Goal| matches!(goal.kind, GoalKind::Cut) || compares(goal, &["=", "=="]);
            // A cut that comes before the comparison would end the search at the first item.
            let compares_first = wanted == first || clause.body.first().is_some_and(|it| compares(it, &["=", "=="]));
            (compares_first && clause.body.iter().all(is_harmless)).then_some(Role::Hit)
        }
    }
}
