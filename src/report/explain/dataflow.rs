//! Who produces and who consumes each variable of a clause, and which goals run early.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::words::{Words, excerpt, goal_text, sentence_list, variable_name};
use crate::analysis::flow::{ClauseRun, Fault, Flow, Operand, Procedure, Run, Step};
use crate::analysis::properties::signature_of_call;
use crate::program::{Clause, ClauseForm, ClauseParts, Conjunction, Goal, GoalId, GoalKind, Mark};
use crate::syntax::{Term, Var};

pub struct Dataflow {
    pub head: String,
    /// `:-` and its like, or the full stop of a fact.
    pub neck: &'static str,
    pub line: String,
    pub body: Vec<Entry>,
    pub variables: Vec<Variable>,
    /// Why each early goal is early.
    pub remarks: Vec<String>,
}

/// A line of the body.
pub struct Entry {
    /// `None` for a word such as `else`.
    pub number: Option<usize>,
    pub depth: usize,
    pub text: String,
    pub timing: Timing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    InTurn,
    Early,
    Unreached,
}

pub struct Variable {
    pub name: String,
    pub producers: Vec<End>,
    pub consumers: Vec<End>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum End {
    Call,
    /// By its number, from 1.
    Goal(usize),
    Answer,
}

impl Dataflow {
    pub fn new(words: Words, procedure: &Procedure, run: &ClauseRun) -> Dataflow {
        let clause = run.clause;
        let steps = run.body.iter().flat_map(Run::all_steps).collect_vec();
        let by_goal = steps.iter().map(|step| (step.goal.id, *step)).collect();
        let mut listing = Listing { clause, steps: by_goal, numbers: FxHashMap::default(), entries: Vec::new() };
        listing.conjunction(&clause.body, 0, Timing::InTurn);

        let mut variables: BTreeMap<Var, Variable> = BTreeMap::new();
        let mut note = |var: Var, end: End, produces: bool| {
            let blank = || Variable { name: variable_name(clause, var), producers: Vec::new(), consumers: Vec::new() };
            let variable = variables.entry(var).or_insert_with(blank);
            let ends = if produces { &mut variable.producers } else { &mut variable.consumers };
            ends.extend((!ends.contains(&end)).then_some(end));
            ends.sort();
        };
        for (term, arg) in clause.head.iter().zip(&procedure.pattern.0) {
            term.variables().filter(|_| arg.mark() != Mark::Out).for_each(|var| note(var, End::Call, true));
            term.variables().filter(|_| arg.mark() != Mark::In).for_each(|var| note(var, End::Answer, false));
        }
        for (step, number) in steps.iter().filter_map(|step| Some((*step, *listing.numbers.get(&step.goal.id)?))) {
            let is_own = |operand: &&Operand| {
                !step.goal.is_enclosure() || step.goal.arguments().iter().any(|term| holds(term, operand.var))
            };
            for operand in step.operands.iter().filter(is_own) {
                note(operand.var, End::Goal(number), produces(words.flow, step, operand));
            }
        }

        let early = steps.iter().filter(|step| step.is_early()).sorted_by_key(|step| step.goal.span().start);
        let remarks = early.map(|step| listing.why_early(step, &variables)).collect();
        let parts = ClauseParts::of(&clause.written().term);
        Dataflow {
            head: excerpt(&clause.source, parts.head.map_or(clause.span(), |head| head.span)),
            neck: match parts.form {
                _ if parts.body.is_none() => ".",
                ClauseForm::Plain => " :-",
                ClauseForm::Grammar => " -->",
                ClauseForm::SingleSided => " =>",
            },
            line: words.line(&clause.source, clause.span()),
            body: listing.entries,
            variables: variables.into_values().filter(|variable| variable.name != "_").collect(),
            remarks,
        }
    }
}

fn holds(term: &Term, var: Var) -> bool {
    term.variables().contains(&var)
}

fn produces(flow: &Flow, step: &Step, operand: &Operand) -> bool {
    let var = operand.var;
    let is_missing = matches!(step.fault, Some(Fault::Lacks(lacked) | Fault::Circular(lacked)) if lacked == var);
    let is_free = |term: &Term| step.operands.iter().any(|other| other.is_free && term.as_var() == Some(other.var));
    // An input that is only stored or passed on may be unbound, and is an input all the same.
    let is_carried = match (&step.goal.kind, step.call().and_then(|call| signature_of_call(flow, call))) {
        (GoalKind::Unify(left, right), _) => {
            [left, right].into_iter().find(|side| is_free(side)).is_some_and(|bound| !holds(bound, var))
        }
        (GoalKind::Call { args, .. }, Some((_, signature))) => args
            .iter()
            .zip(&signature.parameters)
            .all(|(arg, parameter)| parameter.mark == Mark::In || !holds(arg, var)),
        _ => false,
    };
    operand.is_free && step.goal.may_bind(var) && !is_missing && !is_carried
}

/// The body, one goal to a line.
struct Listing<'a, 'p> {
    clause: &'a Clause,
    steps: FxHashMap<GoalId, &'a Step<'p>>,
    numbers: FxHashMap<GoalId, usize>,
    entries: Vec<Entry>,
}

impl Listing<'_, '_> {
    fn conjunction(&mut self, conjunction: &Conjunction, depth: usize, outer: Timing) {
        for goal in &conjunction.goals {
            let timing = match self.steps.get(&goal.id) {
                None => Timing::Unreached,
                Some(step) if step.is_early() => Timing::Early,
                Some(_) => outer,
            };
            self.goal(goal, depth, timing);
        }
    }

    fn goal(&mut self, goal: &Goal, depth: usize, timing: Timing) {
        let keyword = |index: usize| match goal.kind {
            GoalKind::Or(_) => Some(if index == 0 { "either" } else { "or" }),
            GoalKind::IfThenElse { .. } => ["if", "then", "else"].get(index).copied(),
            GoalKind::Not(_) => Some("not"),
            _ => None,
        };
        let is_group = matches!(goal.kind, GoalKind::Group(_));
        if keyword(0).is_none() && !is_group {
            let number = self.numbers.len() + 1;
            self.numbers.insert(goal.id, number);
            self.entries.push(Entry { number: Some(number), depth, text: goal_text(self.clause, goal), timing });
        }
        for (index, part) in goal.parts().into_iter().enumerate().filter(|(_, part)| !part.goals.is_empty()) {
            let word = |word: &str| Entry { number: None, depth, text: word.into(), timing: Timing::InTurn };
            self.entries.extend(keyword(index).map(word));
            self.conjunction(part, depth + usize::from(!is_group), timing);
        }
    }

    fn why_early(&self, step: &Step, variables: &BTreeMap<Var, Variable>) -> String {
        let own = step.goal.all_goals().filter_map(|goal| self.numbers.get(&goal.id)).copied().collect_vec();
        let need = |operand: &Operand| {
            let producers = variables.get(&operand.var).into_iter().flat_map(|variable| &variable.producers);
            let numbers = producers.filter_map(|end| if let End::Goal(number) = end { Some(*number) } else { None });
            let source = match numbers.filter(|number| !own.contains(number)).max() {
                Some(number) if own.first().is_some_and(|first| number < *first) => {
                    format!(" from goal {number}, which is not finished by then")
                }
                Some(number) => format!(" from goal {number}"),
                None => ", which a later goal completes".into(),
            };
            format!("`{}`{source}", variable_name(self.clause, operand.var))
        };
        let name = match (self.numbers.get(&step.goal.id), own.first()) {
            (Some(number), _) => format!("Goal {number}"),
            (None, Some(first)) => format!("Around goal {first}, {}", step.goal.label()),
            (None, None) => step.goal.label(),
        };
        let is_read = |operand: &&Operand| {
            variables
                .get(&operand.var)
                .is_some_and(|one| !own.iter().any(|own| one.producers.contains(&End::Goal(*own))))
        };
        match step.late_operands().filter(is_read).map(need).collect_vec() {
            needs if needs.is_empty() => format!("{name} runs early: a later goal completes its input."),
            needs => format!("{name} runs early: it needs {}.", sentence_list(needs)),
        }
    }
}
