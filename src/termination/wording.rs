//! Measures and gaps in a programmer's words.

use std::fmt;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::check::Certificate;
use super::instantiation::{Fact, FactKind, Inst, PatternId, PatternTable};
use super::linear::Linear;
use super::ranking::{Justification, RecursiveCall};
use super::sizes::Norm;
use crate::syntax::{Term, cons, quoted};

pub const ENDLESS_TABLE: &str = "its table is not known to have finitely many answers";

/// Why a call ends.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measure {
    recurses: bool,
    /// What falls, the most significant first.
    phrases: Vec<String>,
}

impl Measure {
    pub fn by_patterns() -> Measure {
        let phrase = "taken pattern by pattern, each recursive call fails or gets smaller arguments";
        Measure { recurses: true, phrases: vec![phrase.to_owned()] }
    }

    /// The measure of a recursion that may go on as one with the measure `rest`.
    pub fn continued_by(self, rest: Option<&Measure>) -> Measure {
        let Some(rest) = rest else { return self };
        Measure { recurses: true, phrases: rest.phrases.iter().cloned().chain(self.phrases).unique().collect() }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self.recurses, &self.phrases[..]) {
            (false, _) => write!(out, "it does not call itself"),
            (true, []) => write!(out, "its recursion has a fixed depth"),
            (true, phrases) => write!(out, "{}", phrases.iter().format("; or else ")),
        }
    }
}

/// The measure of each of the `members` of a group that ends for `reasons`.
pub fn measures(table: &PatternTable, members: &[PatternId], reasons: &[Justification]) -> Vec<Measure> {
    let is_mutual = !members.iter().map(|&id| &table.routine(id).name).all_equal();
    let mut phrases = vec![Vec::new(); members.len()];
    for Justification { members: concerned, norm, certificate } in reasons {
        for &member in concerned {
            let id = members[member];
            let phrase = match certificate {
                Certificate::Ranking(functions) => functions.get(&member).and_then(|it| falling(table, id, norm, it)),
                Certificate::SizeChange => {
                    Some("on every way round the recursion some argument gets smaller".to_owned())
                }
                Certificate::Phases(_) => {
                    Some("a counter falls to its bound once the others have run far enough".to_owned())
                }
                Certificate::Tabled => Some("its table has finitely many calls and answers".to_owned()),
                Certificate::Succession => Some("some calls cannot follow one another".to_owned()),
            };
            let place = if is_mutual { format!("in {}, ", table.routine(id).name) } else { String::new() };
            phrases[member].extend(phrase.map(|phrase| place + &phrase));
        }
    }
    phrases.into_iter().map(|own| Measure { recurses: true, phrases: own.into_iter().unique().collect() }).collect()
}

/// `None` for a function that no argument enters.
fn falling(table: &PatternTable, id: PatternId, norm: &Norm, function: &Linear) -> Option<String> {
    let measured = norm.measured(&table.pattern(id).call).collect_vec();
    let (mut words, mut needs_bound) = (String::new(), false);
    for &(unknown, coefficient) in function.terms().iter().sorted_by_key(|(_, coefficient)| *coefficient < 0) {
        let (position, inst) = measured[unknown];
        words += match (words.is_empty(), coefficient < 0) {
            (true, false) => "",
            (true, true) => "minus ",
            (false, false) => " plus ",
            (false, true) => " minus ",
        };
        if coefficient.unsigned_abs() > 1 && function.terms().len() > 1 {
            words += &format!("{} times ", coefficient.unsigned_abs());
        }
        if !norm.takes_value(inst) {
            words += &quantity(table, id, norm, position);
        }
        words += &format!("argument {}", position + 1);
        needs_bound |= norm.takes_value(inst) || coefficient < 0;
    }
    Some(match function.terms() {
        [] => return None,
        [(_, ..0)] => format!("{} rises and has an upper bound", words.trim_start_matches("minus ")),
        _ if needs_bound => format!("{words} falls and has a lower bound"),
        _ => format!("{words} falls"),
    })
}

/// The words that go before "argument 2".
fn quantity(table: &PatternTable, id: PatternId, norm: &Norm, position: usize) -> String {
    let is_list = table.pattern(id).call[position].contains(Inst::LIST)
        || table.routine(id).clauses.iter().any(|clause| clause.head[position].as_cons().is_some());
    match norm {
        Norm::Skeleton if is_list => "the length of ".to_owned(),
        Norm::Skeleton | Norm::Size | Norm::Typed => "the size of ".to_owned(),
        Norm::Unvisited => "the number of nodes that are not yet in ".to_owned(),
        Norm::Ranks(_) => "the place, in a table of facts without cycles, of ".to_owned(),
        Norm::Focused { functor: (name, arity), factors, elsewhere, .. } => {
            let counted =
                if *name == cons() { "list cells".to_owned() } else { format!("{}/{arity} terms", quoted(name)) };
            let is_plain = *elsewhere == 1 && factors.iter().all(|&factor| factor == 1);
            format!("{} of the {counted} in ", if is_plain { "the number" } else { "a weighted count" })
        }
    }
}

/// What a recursive call lacks. `callee` is its pattern.
pub fn missing(table: &PatternTable, call: &RecursiveCall, callee: PatternId) -> String {
    let inst = &table.pattern(callee).call;
    let is_complete = |&position: &usize| inst[position].intersects(Inst::SKELETON | Inst::TYPED);
    let complete = (0..inst.len()).filter(is_complete).collect_vec();
    if complete.is_empty() {
        let lack = if inst.is_empty() { "it has no argument" } else { "no argument is known to be complete here" };
        return format!("nothing can shrink: {lack}");
    }
    let origin = |&position: &usize| {
        let origin = origin(table, call, &call.goal.args[position], inst[position])?;
        Some(format!("no argument is known to shrink: argument {} {origin}", position + 1))
    };
    complete.iter().find_map(origin).unwrap_or_else(|| "no argument is known to shrink".to_owned())
}

/// Where `arg` comes from, if an earlier goal makes it.
fn origin(table: &PatternTable, call: &RecursiveCall, arg: &Term, inst: Inst) -> Option<String> {
    let in_head: FxHashSet<_> = call.point.head.iter().flat_map(Term::variables).collect();
    let made = arg.variables().find(|var| !in_head.contains(var))?;
    let Fact { kind, .. } =
        call.point.facts.iter().find(|fact| fact.args.iter().flat_map(Term::variables).contains(&made))?;
    match kind {
        FactKind::Answers(producer) => Some(format!("comes from {}", table.routine(*producer).name)),
        FactKind::Evaluates if !inst.contains(Inst::INTEGER) => {
            Some("is not known to be an integer, and a float need not count down".to_owned())
        }
        FactKind::Evaluates => Some("is a counter, and no test before the call bounds it".to_owned()),
        _ => None,
    }
}
