//! What the prover knows of built-ins by their names.
//!
//! A few are operations of their own. The answers of others are described in `library.pl`, by
//! clauses that are analysed like any others, so that they serve every norm alike.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Comparison, Goal, Operation, Sameness, Test};
use crate::analysis::termination::prover::problem::Site;
use crate::syntax::{Atom, Kind, Term, read_term};

/// One clause of `library.pl`.
pub struct Description {
    pub head: Vec<Term>,
    pub body: Vec<Term>,
    pub variable_count: usize,
}

static DESCRIPTIONS: LazyLock<FxHashMap<(Atom, usize), Vec<Description>>> = LazyLock::new(|| {
    let mut descriptions: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for line in include_str!("library.pl").lines().filter(|line| !line.is_empty() && !line.starts_with('%')) {
        let sentence = read_term(line.trim_end_matches('.'), &[]).expect("library.pl has one clause to a line");
        let (head, mut rest) = match sentence.term.parts() {
            Some((":-", [head, body])) => (head, Some(body)),
            _ => (&sentence.term, None),
        };
        let mut body = Vec::new();
        while let Some(goals) = rest.take() {
            if let Some((",", [first, others])) = goals.parts() {
                body.push(first.clone());
                rest = Some(others);
            } else {
                body.push(goals.clone());
            }
        }
        let (name, args) = head.callable().expect("a head in library.pl is callable");
        let description = Description { head: args.to_vec(), body, variable_count: sentence.variables.len() };
        descriptions.entry((name, args.len())).or_default().push(description);
    }
    descriptions
});

pub fn descriptions(name: Atom, arity: usize) -> Option<&'static [Description]> {
    DESCRIPTIONS.get(&(name, arity)).map(Vec::as_slice)
}

/// Whether a built-in breaks what the prover rests on. Most of these change a term in place, and
/// with it its size. `numbervars/3` makes a term ground that may be cyclic.
pub fn is_unsafe(name: Atom) -> bool {
    matches!(
        name.as_str(),
        "setarg" | "nb_setarg" | "nb_linkarg" | "b_set_dict" | "nb_set_dict" | "nb_link_dict" | "numbervars"
    )
}

/// The goals for a built-in that ends on any arguments and is an operation, or says nothing of use.
pub fn primitive(site: Site, name: Atom, args: &[Term]) -> Option<Vec<Goal>> {
    let goal =
        |operation, args: &[&Term]| vec![Goal { site, operation, args: args.iter().copied().cloned().collect() }];
    let compare = |comparison, left, right| goal(Operation::Compare(comparison), &[left, right]);
    Some(match (name.as_str(), args) {
        ("=" | "==", [left, right]) => unification(site, left, right),
        ("\\=", [left, right]) => goal(Operation::Differ(Sameness::Unifiable), &[left, right]),
        ("\\==", [left, right]) => goal(Operation::Differ(Sameness::Identical), &[left, right]),
        ("is", [result, expression]) => goal(Operation::Evaluate, &[result, expression]),
        ("<", [left, right]) | (">", [right, left]) => compare(Comparison::Less, left, right),
        ("=<", [left, right]) | (">=", [right, left]) => compare(Comparison::AtMost, left, right),
        ("=:=", [left, right]) => compare(Comparison::Equal, left, right),
        ("=\\=", [left, right]) => compare(Comparison::Unequal, left, right),
        ("var", [term]) => goal(Operation::Test(Test::Unbound), &[term]),
        ("nonvar", [term]) => goal(Operation::Test(Test::Bound), &[term]),
        ("integer", [term]) => goal(Operation::Test(Test::Integer), &[term]),
        ("atom" | "atomic" | "number" | "float" | "string", [term]) => goal(Operation::Test(Test::Atomic), &[term]),
        ("is_list", [term]) => goal(Operation::Test(Test::List), &[term]),
        ("arg", [index, whole, part]) => {
            [goal(Operation::Test(Test::Integer), &[index]), goal(Operation::ArgumentOf, &[part, whole])].concat()
        }
        ("fail" | "false", []) | ("throw", [_]) => goal(Operation::Fail, &[]),
        // A cyclic term passes `ground/1`, so that test does not make a term finite.
        ("ground", [_]) | ("true", []) => Vec::new(),
        _ => return None,
    })
}

/// `left = right`, taken apart until each equation has a variable on one side.
fn unification(site: Site, left: &Term, right: &Term) -> Vec<Goal> {
    let (mut goals, mut pending) = (Vec::new(), vec![(left, right)]);
    while let Some((left, right)) = pending.pop() {
        match (&left.kind, &right.kind) {
            (Kind::Var(_), _) | (_, Kind::Var(_)) => {
                goals.push(Goal::equation(site, left.clone(), right.clone()));
            }
            (Kind::Constant(one), Kind::Constant(other)) if one == other => {}
            (Kind::Compound(one, ones), Kind::Compound(other, others))
                if one == other && ones.len() == others.len() =>
            {
                pending.extend(ones.iter().zip(others.iter()).rev());
            }
            _ => return vec![Goal::failure(site)],
        }
    }
    goals
}
