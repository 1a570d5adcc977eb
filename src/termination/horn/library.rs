//! What the prover knows of built-ins by their names.
//!
//! A few are operations of their own. The answers of others are described in `library.pl`, by
//! clauses that are analysed like any others, so that they serve every norm alike.

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Comparison, Goal, Operation, Sameness, Test};
use crate::program::conjuncts;
use crate::syntax::{Arguments, Atom, Kind, Term, read_term};
use crate::termination::problem::GoalSite;

/// One clause of `library.pl`.
pub struct Description {
    pub head: Arguments,
    pub body: Vec<Term>,
    pub variable_count: usize,
}

/// The lines for one name. They are read when first wanted, as a small run wants few of them.
#[derive(Default)]
struct Lines {
    lines: Vec<&'static str>,
    by_arity: OnceLock<HashMap<usize, Vec<Description>>>,
}

static ENTRIES: LazyLock<FxHashMap<&str, Lines>> = LazyLock::new(|| {
    let mut entries: FxHashMap<_, Lines> = FxHashMap::default();
    for line in include_str!("library.pl").lines().filter(|line| !line.is_empty() && !line.starts_with('%')) {
        let (name, _) = line.split_once('(').expect("a head in library.pl has arguments");
        entries.entry(name.trim_matches('\'')).or_default().lines.push(line);
    }
    entries
});

fn read(line: &&str) -> Description {
    let sentence = read_term(line.trim_end_matches('.'), &[]).expect("library.pl has one clause to a line");
    let (head, body) = match sentence.term.parts() {
        Some((":-", [head, body])) => (head, conjuncts(body)),
        _ => (&sentence.term, Vec::new()),
    };
    let body = body.into_iter().cloned().collect();
    Description { head: head.shared_args(), body, variable_count: sentence.variables.len() }
}

pub fn descriptions(name: Atom, arity: usize) -> Option<&'static [Description]> {
    let entry = ENTRIES.get(name.as_str())?;
    let read_all = || entry.lines.iter().map(read).into_group_map_by(|description| description.head.len());
    entry.by_arity.get_or_init(read_all).get(&arity).map(Vec::as_slice)
}

/// The goals for a built-in that ends on any arguments and is an operation, or says nothing of use.
pub fn primitive(site: GoalSite, name: Atom, args: &[Term]) -> Option<Vec<Goal>> {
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
        ("#<", [left, right]) | ("#>", [right, left]) => goal(Operation::Constrain(Comparison::Less), &[left, right]),
        ("#=<", [left, right]) | ("#>=", [right, left]) => {
            goal(Operation::Constrain(Comparison::AtMost), &[left, right])
        }
        ("#=", [left, right]) => goal(Operation::Constrain(Comparison::Equal), &[left, right]),
        ("#\\=", [left, right]) => goal(Operation::Constrain(Comparison::Unequal), &[left, right]),
        ("var", [term]) => goal(Operation::Test(Test::Unbound), &[term]),
        ("nonvar", [term]) => goal(Operation::Test(Test::Bound), &[term]),
        ("integer", [term]) => goal(Operation::Test(Test::Integer), &[term]),
        ("atom" | "atomic" | "number" | "float" | "string", [term]) => goal(Operation::Test(Test::Atomic), &[term]),
        ("is_list", [term]) => goal(Operation::Test(Test::List), &[term]),
        ("arg", [index, whole, part]) => {
            [goal(Operation::Test(Test::Integer), &[index]), goal(Operation::ArgumentOf, &[part, whole])].concat()
        }
        ("fail" | "false", []) => goal(Operation::Fail, &[]),
        // A cyclic term passes `ground/1`, so that test does not make a term finite.
        ("ground", [_]) | ("true", []) => Vec::new(),
        _ => return None,
    })
}

/// `left = right`, taken apart until each equation has a variable on one side.
fn unification(site: GoalSite, left: &Term, right: &Term) -> Vec<Goal> {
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
