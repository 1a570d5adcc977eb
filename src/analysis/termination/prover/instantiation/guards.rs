//! What a cut tells the clauses after it.
//!
//! After `p(0, []) :- !.` a later clause knows that its first argument is not 0, but only if that
//! is an integer already and the second is fresh, so that nothing else can have failed.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Traits;
use crate::analysis::termination::prover::horn::{Commit, Comparison, Operation, Routine};
use crate::syntax::{Kind, Term, Var};

/// A table of cuts would otherwise give each row a guard for every row above it.
const MOST_GUARDS: usize = 8;

/// What the cuts of a routine say about calls with one pattern.
pub struct Guards {
    /// How many clauses can be reached.
    pub reachable: usize,
    guards: Vec<Guard>,
}

/// A comparison that holds from one clause on. Variable `i` in it stands for argument `i`.
struct Guard {
    first_clause: usize,
    comparison: Comparison,
    sides: Vec<Term>,
}

impl Guards {
    pub fn new(routine: &Routine, call: &[Traits]) -> Guards {
        let mut guards = Vec::new();
        for commit in routine.commits.iter().take(MOST_GUARDS) {
            match escapes(commit, call) {
                Some(ways) if ways.is_empty() => return Guards { reachable: commit.discards_from, guards },
                Some(ways) => guards.extend(ways.into_iter().exactly_one().ok()),
                None => {}
            }
        }
        Guards { reachable: routine.clauses.len(), guards }
    }

    /// The comparisons that hold in the clause at `index`, in terms of its `head`.
    pub fn of_clause(&self, index: usize, head: &[Term]) -> impl Iterator<Item = (Comparison, Vec<Term>)> {
        self.guards.iter().filter(move |guard| guard.first_clause <= index).filter_map(|guard| {
            Some((guard.comparison, replaced(&guard.sides, &|var| head.get(var.index()).cloned())?))
        })
    }
}

/// The ways in which a call can get past `commit`, or `None` if one of them is no comparison of integers.
fn escapes(commit: &Commit, call: &[Traits]) -> Option<Vec<Guard>> {
    let guard = |comparison, sides| Guard { first_clause: commit.discards_from, comparison, sides };
    let integer_at =
        |position: usize| call[position].contains(Traits::INTEGER).then(|| Term::var(Var(position as u32)));
    let mut ways = Vec::new();
    let mut positions = FxHashMap::default();
    for (position, pattern) in commit.head.iter().enumerate().filter(|&(position, _)| call[position] != Traits::FRESH) {
        let other = match pattern.as_var() {
            Some(var) => match *positions.entry(var).or_insert(position) {
                first if first == position => continue,
                first => integer_at(first)?,
            },
            None => pattern.as_integer().map(|_| pattern.clone())?,
        };
        ways.push(guard(Comparison::Unequal, vec![integer_at(position)?, other]));
    }
    if let Some(test) = &commit.test {
        let failure = test.negated()?;
        let comparison = match failure.operation {
            Operation::Compare(comparison) => comparison,
            Operation::Differ if failure.args.iter().all(|it| it.as_var().is_some() || it.as_integer().is_some()) => {
                Comparison::Unequal
            }
            _ => return None,
        };
        ways.push(guard(comparison, replaced(&failure.args, &|var| integer_at(*positions.get(&var)?))?));
    }
    Some(ways)
}

/// `terms` with each variable replaced, if each has a replacement.
fn replaced(terms: &[Term], replacement: &impl Fn(Var) -> Option<Term>) -> Option<Vec<Term>> {
    let replace = |term: &Term| match &term.kind {
        Kind::Var(var) => replacement(*var),
        Kind::Constant(_) => Some(term.clone()),
        Kind::Compound(name, args) => Some(Term::compound(*name, replaced(args, replacement)?)),
    };
    terms.iter().map(replace).collect()
}
