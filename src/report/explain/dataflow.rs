//! One clause in one mode: its goals by number, its variables, and which goals run early and why.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::variables::{self, End, Variable};
use super::words::{Words, excerpt, goal_text, sentence_list, variable_name};
use crate::analysis::flow::{ClauseRun, Operand, Procedure, Run, Step};
use crate::program::{Clause, ClauseForm, ClauseParts, Conjunction, Goal, GoalId, GoalKind};
use crate::syntax::Var;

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

impl Dataflow {
    pub fn new(words: Words, procedure: &Procedure, run: &ClauseRun) -> Dataflow {
        let clause = run.clause;
        let steps = run.body.iter().flat_map(Run::all_steps).collect_vec();
        let by_goal = steps.iter().map(|step| (step.goal.id, *step)).collect();
        let mut listing = Listing { clause, steps: by_goal, numbers: FxHashMap::default(), entries: Vec::new() };
        listing.conjunction(&clause.body, 0, Timing::InTurn);

        let variables = variables::of_clause(words.flow, &procedure.pattern, run, &listing.numbers);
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
            GoalKind::Not(_) if matches!(goal.written.parts(), Some(("forall", _))) => Some("for all"),
            GoalKind::Not(_) => Some("not"),
            _ => None,
        };
        let is_group = matches!(goal.kind, GoalKind::Group(_));
        if keyword(0).is_none() && !is_group {
            let number = self.numbers.len() + 1;
            self.numbers.insert(goal.id, number);
            self.entries.push(Entry { number: Some(number), depth, text: goal_text(self.clause, goal), timing });
        }
        for (index, part) in goal.parts().enumerate().filter(|(_, part)| !part.goals.is_empty()) {
            let word = |word: &str| Entry { number: None, depth, text: word.into(), timing: Timing::InTurn };
            self.entries.extend(keyword(index).map(word));
            self.conjunction(part, depth + usize::from(!is_group), timing);
        }
    }

    fn why_early(&self, step: &Step, variables: &BTreeMap<Var, Variable>) -> String {
        let own = step.goal.all_goals().filter_map(|goal| self.numbers.get(&goal.id)).copied().collect_vec();
        let producer = |operand: &Operand| {
            let ends = variables.get(&operand.var).into_iter().flat_map(|variable| &variable.producers);
            ends.filter_map(|end| if let End::Goal(number) = end { Some(*number) } else { None }).max()
        };
        let late = step.late_operands().into_group_map_by(|operand| producer(operand));
        let late = late.into_iter().filter(|(source, _)| source.is_none_or(|number| !own.contains(&number)));
        let need = |(source, operands): (Option<usize>, Vec<&Operand>)| {
            let names = operands.iter().map(|operand| format!("`{}`", variable_name(self.clause, operand.var)));
            let source = match source {
                Some(number) if own.iter().all(|own| number < *own) => {
                    format!("goal {number}, which is not finished by then")
                }
                Some(number) => format!("goal {number}"),
                None => "a later goal".into(),
            };
            format!("{} from {source}", sentence_list(names))
        };
        let needs = late.sorted_by_key(|(source, _)| *source).map(need).collect_vec();
        let needs = if needs.is_empty() { "what a later goal produces".into() } else { sentence_list(needs) };
        match own[..] {
            [first, .., last] => format!("Goals {first} to {last} run early, as one: they need {needs}."),
            [only] => format!("Goal {only} runs early: it needs {needs}."),
            [] => format!("A goal runs early: it needs {needs}."),
        }
    }
}
