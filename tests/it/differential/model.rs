//! A generated program, and its two texts: the reference, and the shuffled source that blockgen gets.
//!
//! Goals are held as text, in an order that works forwards. The name in a call ends with `→` or `←`
//! for the direction that it runs in. The source drops the arrows. The reference has a second copy of
//! each reversible predicate, `name_back`, whose goals are reversed and whose arrows are turned round.

use std::collections::BTreeSet;

use itertools::Itertools;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Integer,
    /// Of integers.
    List,
    Tree,
    Peano,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Parameter {
    pub sort: Sort,
    pub is_input: bool,
}

#[derive(Clone)]
pub struct Program {
    pub predicates: Vec<Predicate>,
    pub is_module: bool,
    /// How the blocks that it already has are written.
    pub delays: DelayStyle,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DelayStyle {
    Portable,
    Bare,
    When,
}

#[derive(Clone)]
pub struct Predicate {
    pub name: String,
    /// As it runs forwards. A grammar rule's two lists are the last.
    pub parameters: Vec<Parameter>,
    pub clauses: Vec<Clause>,
    pub is_reversible: bool,
    pub is_grammar: bool,
    pub modes: Vec<Mode>,
    pub has_types: bool,
    /// The marked positions of each spec.
    pub blocks: Vec<Vec<usize>>,
}

/// A declared mode.
#[derive(Clone)]
pub struct Mode {
    /// As `+-`.
    pub marks: String,
    pub runs_backwards: bool,
}

#[derive(Clone)]
pub struct Clause {
    pub head: String,
    pub body: Vec<Goal>,
}

#[derive(Clone)]
pub struct Goal {
    /// With a `#` for each of `parts`.
    pub text: String,
    pub parts: Vec<Vec<Goal>>,
    pub role: Role,
    /// The variables that it produces.
    pub binds: Vec<String>,
    /// It would mean something else with other arguments bound, and no signature says which are.
    pub is_pinned: bool,
    /// Its place among its neighbours in the source.
    pub rank: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Test,
    /// A test that keeps the next goal from raising an error.
    Guard,
    Cut,
    /// It consumes part of a grammar rule's list.
    Threaded,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Source,
    Forwards,
    Backwards,
}

pub const SWI_IMPORT: &str = ":- use_module(library(dialect/sicstus/block)).";

const TYPES: &str = "\
% blockgen: type tree ---> tip ; fork(tree, integer, tree).
% blockgen: type peano ---> z ; s(peano).
";

impl Goal {
    pub fn new(text: impl Into<String>, role: Role) -> Goal {
        Goal { text: text.into(), parts: Vec::new(), role, binds: Vec::new(), is_pinned: false, rank: 0 }
    }

    pub fn variables(&self) -> BTreeSet<&str> {
        variables(&self.text).chain(self.parts.iter().flatten().flat_map(Goal::variables)).collect()
    }

    fn mentions(&self, text: &str) -> bool {
        self.text.contains(text) || self.parts.iter().flatten().any(|goal| goal.mentions(text))
    }

    fn spell(&self, view: View) -> String {
        let part = |goals: &Vec<Goal>| match ordered(goals, view).iter().map(|goal| goal.spell(view)).join(", ") {
            text if text.is_empty() => "true".into(),
            text => text,
        };
        self.text.split('#').map(String::from).interleave(self.parts.iter().map(part)).collect()
    }
}

pub fn variables(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| word.starts_with(|c: char| c.is_ascii_uppercase()))
}

fn ordered(goals: &[Goal], view: View) -> Vec<&Goal> {
    match view {
        View::Source => goals.iter().sorted_by_key(|goal| goal.rank).collect(),
        View::Forwards => goals.iter().collect(),
        View::Backwards => goals.iter().rev().sorted_by_key(|goal| goal.role == Role::Test).collect(),
    }
}

impl Clause {
    pub fn mentions(&self, text: &str) -> bool {
        self.body.iter().any(|goal| goal.mentions(text))
    }
}

impl Predicate {
    pub fn calls(&self, name: &str) -> bool {
        ['→', '←'].iter().any(|arrow| self.clauses.iter().any(|clause| clause.mentions(&format!("{name}{arrow}"))))
    }

    pub fn indicator(&self) -> String {
        format!("{}/{}", self.name, self.parameters.len())
    }

    fn clauses_text(&self, view: View) -> String {
        let goal_text = |goal: &Goal| match goal.role {
            Role::Plain | Role::Test | Role::Guard if self.is_grammar => format!("{{ {} }}", goal.spell(view)),
            _ => goal.spell(view),
        };
        let neck = if self.is_grammar { "-->" } else { ":-" };
        let clause_text =
            |Clause { head, body }: &Clause| match ordered(body, view).into_iter().map(goal_text).join(",\n    ") {
                body if body.is_empty() => format!("{head}.\n"),
                body => format!("{head} {neck}\n    {body}.\n"),
            };
        let (forwards, backwards) = match view {
            View::Source => ("", ""),
            View::Forwards => ("", "_back"),
            View::Backwards => ("_back", ""),
        };
        self.clauses.iter().map(clause_text).join("").replace('→', forwards).replace('←', backwards)
    }

    fn signature(&self, mode: &Mode) -> String {
        let argument = |(index, (mark, parameter)): (usize, (char, &Parameter))| match parameter.sort {
            _ if !self.has_types => format!("{mark}A{index}"),
            Sort::Integer => format!("{mark}A{index}:integer"),
            Sort::List => format!("{mark}A{index}:list(integer)"),
            Sort::Tree => format!("{mark}A{index}:tree"),
            Sort::Peano => format!("{mark}A{index}:peano"),
        };
        let (hidden, slashes) = if self.is_grammar { (2, "//") } else { (0, "") };
        let shown = mode.marks.chars().zip(&self.parameters).enumerate().take(self.parameters.len() - hidden);
        format!("%! {}({}){slashes}.\n", self.name, shown.map(argument).join(", "))
    }

    fn delay(&self, marked: &[usize], style: DelayStyle) -> String {
        let (name, positions) = (&self.name, 0..self.parameters.len());
        if style == DelayStyle::When {
            let head = format!("{name}({})", positions.map(|position| format!("A{position}")).join(", "));
            let unbound = marked.iter().map(|position| format!("var(A{position})")).join(", ");
            let bound = marked.iter().map(|position| format!("nonvar(A{position})")).join(" ; ");
            return format!("{head} :- {unbound}, !, when(({bound}), {head}).\n");
        }
        let marks = positions.map(|position| if marked.contains(&position) { '-' } else { '?' }).join(",");
        format!(":- block {name}({marks}).\n")
    }
}

impl Program {
    pub fn source(&self) -> String {
        let mut text = String::new();
        if self.is_module {
            let declared = self.predicates.iter().filter(|predicate| !predicate.modes.is_empty());
            text += &format!(":- module(generated, [{}]).\n", declared.map(Predicate::indicator).join(", "));
        }
        if self.delays == DelayStyle::Portable && self.has_blocks() {
            text += &format!(":- if(current_prolog_flag(dialect, swi)).\n{SWI_IMPORT}\n:- endif.\n");
        }
        text += TYPES;
        for predicate in &self.predicates {
            text.push('\n');
            text.extend(predicate.modes.iter().map(|mode| predicate.signature(mode)));
            text.extend(predicate.blocks.iter().map(|marked| predicate.delay(marked, self.delays)));
            text += &predicate.clauses_text(View::Source);
        }
        text
    }

    pub fn reference(&self) -> String {
        let forwards = self.predicates.iter().map(|predicate| predicate.clauses_text(View::Forwards));
        let reversible = self.predicates.iter().filter(|predicate| predicate.is_reversible);
        forwards.chain(reversible.map(|predicate| predicate.clauses_text(View::Backwards))).join("\n")
    }

    pub fn has_blocks(&self) -> bool {
        self.predicates.iter().any(|predicate| !predicate.blocks.is_empty())
    }

    /// Each declared mode, with its predicate.
    pub fn modes(&self) -> impl Iterator<Item = (&Predicate, &Mode)> {
        self.predicates.iter().flat_map(|predicate| predicate.modes.iter().map(move |mode| (predicate, mode)))
    }

    /// Drops the predicates that no signature reaches.
    pub fn prune(&mut self) {
        let (mut kept, mut rest): (Vec<_>, Vec<_>) = self.predicates.iter().partition(|one| !one.modes.is_empty());
        while let Some(called) = rest.iter().position(|one| kept.iter().any(|caller| caller.calls(&one.name))) {
            kept.push(rest.swap_remove(called));
        }
        let unreached = rest.into_iter().map(|predicate| predicate.name.clone()).collect_vec();
        self.predicates.retain(|predicate| !unreached.contains(&predicate.name));
    }
}
