//! Clause bodies as trees of goals.
//!
//! Grammar rules, `call/N` and their like are already translated here, but each goal keeps the term
//! that it was written as, so that an edit can move its text.

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::{Arithmetic, Builtin, Key, PredicateId, Property, TypeTest};
use crate::syntax::{Arguments, Span, Term, Var, quoted};

/// Unique in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GoalId(pub u64);

/// Unique in a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConjunctionId(pub u64);

/// Goals with commas between them: the unit that is reordered.
#[derive(Debug)]
pub struct Conjunction {
    pub id: ConjunctionId,
    pub goals: Vec<Goal>,
}

#[derive(Debug)]
pub struct Goal {
    pub id: GoalId,
    pub written: Term,
    pub placement: Placement,
    /// Each variable of the goal once, those that translation adds included. An else-branch in a long chain
    /// leaves out those that only later branches have.
    pub variables: SmallVec<[Var; 4]>,
    pub kind: GoalKind,
    /// How deep goals nest in it.
    pub depth: u32,
    cuts: bool,
}

/// How freely a goal's text can move among its neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Free,
    /// It consumes part of a grammar rule's list, so it keeps its order with others that do.
    Threaded,
    /// Translation added it at the end; it has no text.
    Hidden,
}

#[derive(Debug)]
pub enum GoalKind {
    Call {
        predicate: PredicateId,
        args: Arguments,
    },
    Builtin {
        builtin: &'static Builtin,
        args: Arguments,
    },
    Unify(Term, Term),
    Arithmetic(Arithmetic),
    TypeTest {
        test: TypeTest,
        subject: Term,
    },
    True,
    Fail,
    Cut,
    /// Goals in parentheses, or in a grammar rule's braces.
    Group(Conjunction),
    Or(Vec<Conjunction>),
    /// `once/1` and `ignore/1` too. Without `otherwise`, it fails when the condition does.
    IfThenElse {
        condition: Conjunction,
        then: Conjunction,
        otherwise: Option<Conjunction>,
        soft: bool,
    },
    /// `\+` and `forall/2`.
    Not(Enclosed),
    Collect {
        collector: Collector,
        template: Box<Term>,
        inside: Enclosed,
        result: Box<Term>,
    },
    Opaque(Opacity),
}

/// Goals that are run to the end, and whose bindings are then undone.
#[derive(Debug)]
pub struct Enclosed {
    pub goals: Conjunction,
    /// The variables that it shares with the rest of the clause.
    pub inputs: Vec<Var>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Collector {
    Findall,
    /// `bagof/3` and `setof/3`, which also bind these variables.
    Grouped(Vec<Var>),
    Count,
    /// Any other use of `aggregate_all/3`.
    Aggregate,
}

/// Why nothing is known of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opacity {
    UnknownPredicate,
    UnknownClosure,
    /// It ends, and leaves a goal to run elsewhere, as `thread_create/3` does.
    Deferred,
    /// A constraint, or the user's own `when/2` or `freeze/2`.
    Constraint,
    /// The ball that `catch/3` takes. Its goal and its recovery are the branches of an [`GoalKind::Or`].
    Catch,
    /// `throw/1` and what is sure to call it.
    Throw,
}

impl Goal {
    pub(super) fn new(id: GoalId, written: Term, placement: Placement, kind: GoalKind) -> Goal {
        let cuts = |goals: &Conjunction| goals.goals.iter().any(Goal::cuts_clause);
        let cuts = match &kind {
            GoalKind::Group(goals) => cuts(goals),
            GoalKind::Or(branches) => branches.iter().any(cuts),
            GoalKind::IfThenElse { then, otherwise, .. } => cuts(then) || otherwise.as_ref().is_some_and(cuts),
            other => matches!(other, GoalKind::Cut),
        };
        let goal = Goal { id, written, placement, variables: SmallVec::new(), kind, depth: 0, cuts };
        let mut variables = SmallVec::<[Var; 32]>::new();
        goal.arguments().into_iter().for_each(|arg| arg.variables().for_each(|var| variables.push(var)));
        goal.inner_goals().for_each(|inner| variables.extend_from_slice(&inner.variables));
        variables.sort();
        variables.dedup();
        let depth = goal.inner_goals().map(|inner| inner.depth + 1).max().unwrap_or(0);
        Goal { variables: SmallVec::from_slice(&variables), depth, ..goal }
    }

    pub fn span(&self) -> Span {
        self.written.span
    }

    /// The conjunctions directly inside the goal, in written order.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Conjunction> {
        let (branches, others) = match &self.kind {
            GoalKind::Or(branches) => (&branches[..], [None; 3]),
            GoalKind::IfThenElse { condition, then, otherwise, .. } => {
                (&[][..], [Some(condition), Some(then), otherwise.as_ref()])
            }
            GoalKind::Group(goals)
            | GoalKind::Not(Enclosed { goals, .. })
            | GoalKind::Collect { inside: Enclosed { goals, .. }, .. } => (std::slice::from_ref(goals), [None; 3]),
            _ => (&[][..], [None; 3]),
        };
        branches.iter().chain(others.into_iter().flatten())
    }

    pub(super) fn parts_mut(&mut self) -> Vec<&mut Conjunction> {
        match &mut self.kind {
            GoalKind::Or(branches) => branches.iter_mut().collect(),
            GoalKind::IfThenElse { condition, then, otherwise, .. } => {
                [condition, then].into_iter().chain(otherwise).collect()
            }
            GoalKind::Group(goals)
            | GoalKind::Not(Enclosed { goals, .. })
            | GoalKind::Collect { inside: Enclosed { goals, .. }, .. } => vec![goals],
            _ => Vec::new(),
        }
    }

    pub fn has_parts(&self) -> bool {
        self.depth > 0
    }

    /// The goals directly inside the goal, in written order.
    pub fn inner_goals(&self) -> impl Iterator<Item = &Goal> {
        self.parts().flat_map(|part| &part.goals)
    }

    /// The goal and all goals within it, in written order.
    pub fn all_goals(&self) -> impl Iterator<Item = &Goal> {
        walk(std::slice::from_ref(self))
    }

    pub fn callee(&self) -> Option<PredicateId> {
        match self.kind {
            GoalKind::Call { predicate, .. } => Some(predicate),
            _ => None,
        }
    }

    /// The terms that the goal passes on, apart from those of the goals within it.
    pub fn arguments(&self) -> SmallVec<[&Term; 8]> {
        match &self.kind {
            GoalKind::Call { args, .. } | GoalKind::Builtin { args, .. } => args.iter().collect(),
            GoalKind::Unify(left, right) => smallvec![left, right],
            GoalKind::Arithmetic(arithmetic) => arithmetic.sides.iter().collect(),
            GoalKind::TypeTest { subject, .. } => smallvec![subject],
            GoalKind::Collect { template, result, .. } => smallvec![&**template, &**result],
            GoalKind::Opaque(_) => smallvec![&self.written],
            _ => SmallVec::new(),
        }
    }

    /// Whether it calls a provided predicate that has this property.
    pub fn has(&self, property: Property) -> bool {
        match self.kind {
            GoalKind::Builtin { builtin, .. } => builtin.has(property),
            GoalKind::Collect { .. } => {
                Key::of(&self.written, 0).is_some_and(|key| Property::of(key).contains(property))
            }
            _ => false,
        }
    }

    /// Whether it compares two terms without binding them.
    pub fn is_comparison(&self) -> bool {
        matches!(self.kind, GoalKind::Builtin { builtin, .. } if builtin.has(Property::COMPARES))
    }

    /// Whether it is of a kind that a wrapper can make wait: arithmetic, or a test that Prolog provides.
    pub fn can_be_wrapped(&self) -> bool {
        match self.kind {
            GoalKind::Arithmetic(_) | GoalKind::Not(_) => true,
            GoalKind::IfThenElse { .. } => !self.cuts_clause(),
            _ => self.is_comparison() || self.folds_a_written_list(),
        }
    }

    /// As `sum_list([A, B, C], 15)`, which is arithmetic on its variables in all but name.
    pub fn folds_a_written_list(&self) -> bool {
        self.has(Property::FOLDS_NUMBERS) && self.arguments()[0].list_parts().1.is_nil()
    }

    pub fn is_arithmetic(&self) -> bool {
        matches!(self.kind, GoalKind::Arithmetic(_))
    }

    /// How a message names the goal: as `name/arity` where it is a call.
    pub fn label(&self) -> String {
        match (&self.kind, self.written.parts()) {
            (GoalKind::Opaque(Opacity::Catch), _) => "catch/3".into(),
            (GoalKind::Cut, _) => "the cut".into(),
            (GoalKind::IfThenElse { .. }, Some((";" | "|" | "->" | "*->", _))) => "the if-then-else".into(),
            (GoalKind::Or(_), Some((";" | "|", _))) => "the disjunction".into(),
            (GoalKind::Not(_), Some(("\\+", _))) => "the negation".into(),
            (GoalKind::Group(_), Some(("{}", _))) => "the part in braces".into(),
            (GoalKind::Group(_), Some((",", _))) => "the part in brackets".into(),
            (GoalKind::Unify(..), _) if self.placement != Placement::Free => "the list of terminals".into(),
            (GoalKind::Call { args, .. }, Some((name, written)))
                if self.placement == Placement::Threaded && args.len() == written.len() + 2 =>
            {
                format!("{}//{}", quoted(name), written.len())
            }
            (_, Some((":", [_, inner]))) if let Some((name, args)) = inner.parts() => {
                format!("{}/{}", quoted(name), args.len())
            }
            (_, Some((name, args))) => format!("{}/{}", quoted(name), args.len()),
            (_, None) => "the meta-call".into(),
        }
    }

    /// Whether it is a variable, or passes one as its first argument, as `call/N` and `maplist` do.
    pub fn is_variable_call(&self) -> bool {
        self.written.args().first().unwrap_or(&self.written).as_var().is_some()
    }

    /// Whether it undoes the bindings of the goals within it.
    pub fn is_enclosure(&self) -> bool {
        matches!(self.kind, GoalKind::Not(_) | GoalKind::Collect { .. })
    }

    /// Whether the goal could bind this variable in some mode.
    pub fn may_bind(&self, var: Var) -> bool {
        let holds = |term: &Term| term.variables().contains(&var);
        match &self.kind {
            GoalKind::Arithmetic(arithmetic) => arithmetic.result().is_some_and(holds),
            GoalKind::Collect { collector: Collector::Grouped(grouped), .. } if grouped.contains(&var) => true,
            GoalKind::Collect { result, .. } => holds(result),
            GoalKind::Not(_) | GoalKind::TypeTest { .. } => false,
            _ if self.has_parts() => self.inner_goals().any(|inner| inner.may_bind(var)),
            _ => !self.is_comparison() && self.variables.contains(&var),
        }
    }

    /// Whether running it can cut the clause that it stands in.
    pub fn cuts_clause(&self) -> bool {
        self.cuts
    }
}

impl Conjunction {
    /// Where one of its goals is written.
    pub fn index_of(&self, goal: &Goal) -> usize {
        self.goals.iter().take_while(|other| other.id != goal.id).count()
    }

    /// Its one written goal, taken out of any brackets.
    pub fn sole_goal(&self) -> Option<&Goal> {
        let goal = self.goals.iter().filter(|goal| goal.placement != Placement::Hidden).exactly_one().ok()?;
        if let GoalKind::Group(inner) = &goal.kind { inner.sole_goal() } else { Some(goal) }
    }

    /// The two branches, if it is one if-then-else that only asks whether a variable is bound.
    pub fn mode_branches(&self) -> Option<[&Conjunction; 2]> {
        let GoalKind::IfThenElse { condition, then, otherwise, .. } = &self.sole_goal()?.kind else { return None };
        let asks_for_mode =
            matches!(&condition.sole_goal()?.kind, GoalKind::TypeTest { test, .. } if test.asks_for_mode());
        asks_for_mode.then_some([then, otherwise.as_ref()?])
    }

    /// Its goals and all goals within them, in written order.
    pub fn all_goals(&self) -> impl Iterator<Item = &Goal> {
        walk(&self.goals)
    }
}

fn walk(goals: &[Goal]) -> impl Iterator<Item = &Goal> {
    let (mut current, mut later) = (goals, SmallVec::<[&[Goal]; 8]>::new());
    std::iter::from_fn(move || {
        while current.is_empty() {
            current = later.pop()?;
        }
        let goal = current.split_off_first()?;
        if goal.has_parts() {
            later.push(std::mem::take(&mut current));
            goal.parts().rev().for_each(|part| later.push(&part.goals));
        }
        Some(goal)
    })
}

/// The members of a comma-separated sequence or of a list, as declarations take them.
pub fn conjuncts(term: &Term) -> Vec<&Term> {
    let (mut found, mut later) = (Vec::new(), vec![term]);
    while let Some(term) = later.pop() {
        match term.parts() {
            Some(("," | "[|]", [first, rest])) => later.extend([rest, first]),
            _ if term.is_nil() => {}
            _ => found.push(term),
        }
    }
    found
}

/// The term without the modules in front of it.
pub fn unqualified(mut term: &Term) -> &Term {
    while let Some((":", [_, inner])) = term.parts() {
        term = inner;
    }
    term
}
