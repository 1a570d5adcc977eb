//! Control constructs, and the meta-calls whose goals can be seen.

use super::{Lowerer, Usage, extended};
use crate::program::{Collector, Conjunction, Enclosed, GoalKind, Key, Opacity, Placement, Property};
use crate::syntax::{Constant, Engine, Term};

/// In these modules a name of the table means what the table says.
const KNOWN_MODULES: [&str; 7] = ["system", "lists", "pairs", "ordsets", "assoc", "error", "option"];

impl Lowerer<'_> {
    /// What no program can redefine.
    pub(super) fn control(&mut self, term: &Term) -> Option<GoalKind> {
        Some(match term.parts()? {
            ("true", []) => GoalKind::True,
            ("fail" | "false", []) => GoalKind::Fail,
            ("!", []) => GoalKind::Cut,
            (",", [_, _]) => GoalKind::Group(self.conjunction(term)),
            ("\\+", [goal]) => self.negation(goal),
            (":", [module, goal]) => self.qualified(module, |lowerer| lowerer.kind(goal)),
            _ => self.branches(term, &mut |lowerer, _, branch| lowerer.conjunction(branch))?,
        })
    }

    /// A disjunction or an if-then-else, with `lower` for its parts.
    pub(super) fn branches(
        &mut self,
        term: &Term,
        lower: &mut impl FnMut(&mut Self, Part, &Term) -> Conjunction,
    ) -> Option<GoalKind> {
        let (first, other) = match term.parts()? {
            (";" | "|", [first, other]) => (first, Some(other)),
            _ => (term, None),
        };
        Some(match first.parts() {
            Some((arrow @ ("->" | "*->"), [condition, then])) => GoalKind::IfThenElse {
                condition: lower(self, Part::Condition, condition),
                then: lower(self, Part::Then, then),
                otherwise: other.map(|other| lower(self, Part::Whole, other)),
                soft: arrow == "*->",
            },
            _ => GoalKind::Or([first, other?].map(|branch| lower(self, Part::Whole, branch)).into()),
        })
    }

    pub(super) fn qualified(&mut self, module: &Term, lower: impl FnOnce(&mut Self) -> GoalKind) -> GoalKind {
        let (Some(module), outer) = (module.as_atom(), self.context.file) else {
            return GoalKind::Opaque(Opacity::UnknownClosure);
        };
        self.context.file = outer.and_then(|file| self.scopes.qualified(file, module));
        let is_known = self.context.file.is_some() || KNOWN_MODULES.contains(&module.as_str());
        let kind = if is_known { lower(self) } else { GoalKind::Opaque(Opacity::UnknownPredicate) };
        self.context.file = outer;
        kind
    }

    fn enclosed(&mut self, goal: &Term) -> Enclosed {
        Enclosed { goals: self.conjunction(goal), inputs: Vec::new() }
    }

    /// A goal that keeps its cuts to itself, as the argument of `call/1` does.
    pub(super) fn called(&mut self, goal: &Term) -> Conjunction {
        if !has_cut(goal) {
            return self.conjunction(goal);
        }
        let kind = self.apply(goal, Usage::Goal(0), &[]);
        let goals = vec![self.finish(goal, Placement::Threaded, kind)];
        self.of_goals(goals)
    }

    pub(super) fn first_answer(&mut self, condition: Conjunction, ignores_failure: bool) -> GoalKind {
        let then = self.of_goals(Vec::new());
        let otherwise = ignores_failure.then(|| self.of_goals(Vec::new()));
        GoalKind::IfThenElse { condition, then, otherwise, soft: false }
    }

    fn negation(&mut self, goal: &Term) -> GoalKind {
        GoalKind::Not(self.enclosed(goal))
    }

    pub(super) fn meta_call(&mut self, term: &Term) -> Option<GoalKind> {
        let ((name, args), properties) = (term.parts()?, Property::of(Key::of(term, 0)?));
        Some(match (name, args) {
            ("not", [goal]) => self.negation(goal),
            ("otherwise", []) => GoalKind::True,
            ("once" | "ignore", [goal]) => {
                let condition = self.conjunction(goal);
                self.first_answer(condition, name == "ignore")
            }
            ("forall", [generator, test]) => {
                let (first, second) = (GoalKind::Group(self.conjunction(generator)), self.negation(test));
                let goals = vec![
                    self.finish(generator, Placement::Threaded, first),
                    self.finish(test, Placement::Threaded, second),
                ];
                GoalKind::Not(Enclosed { goals: self.of_goals(goals), inputs: Vec::new() })
            }
            ("findall" | "bagof" | "setof" | "aggregate_all", [template, goal, result]) => {
                self.collect(name, template, goal, result)
            }
            ("call", [closure, extra @ ..]) => match extended(closure, extra) {
                Some(goal) if !has_cut(&goal) => self.kind(&goal),
                // `call((!, a), b)` is not worth following, and its thunk would hold the same call.
                Some(goal) if !extra.is_empty() => match goal.parts() {
                    Some(("," | ";" | "|" | "->" | "*->" | ":", [_, _])) => GoalKind::Opaque(Opacity::UnknownClosure),
                    _ => self.kind(&goal),
                },
                None if closure.as_var().is_none() => GoalKind::Opaque(Opacity::UnknownClosure),
                _ => self.apply(closure, Usage::Goal(extra.len()), extra),
            },
            (">>", [front, body, given @ ..]) if self.context.engine == Engine::Swi => {
                self.lambda(front, body, given).unwrap_or(GoalKind::Opaque(Opacity::UnknownClosure))
            }
            ("phrase", [body, list, rest @ ..]) if rest.len() <= 1 => {
                let rest = rest.first().cloned().unwrap_or_else(|| Term::constant(Constant::Nil));
                if body.as_var().is_some() || has_cut(body) {
                    self.apply(body, Usage::GrammarBody, &[list.clone(), rest])
                } else {
                    GoalKind::Group(self.grammar_body(body, list, &rest))
                }
            }
            ("apply", [_, _]) => GoalKind::Opaque(Opacity::UnknownClosure),
            ("catch" | "catch_with_backtrace", [goal, ball, recovery]) => {
                let (attempt, recover) = (self.called(goal), GoalKind::Group(self.called(recovery)));
                let goals = vec![
                    self.finish(ball, Placement::Threaded, GoalKind::Opaque(Opacity::Catch)),
                    self.finish(recovery, Placement::Threaded, recover),
                ];
                GoalKind::Or(vec![attempt, self.of_goals(goals)])
            }
            _ if properties.contains(Property::THROWS) => GoalKind::Opaque(Opacity::Throw),
            _ if properties.contains(Property::CONSTRAINS) => GoalKind::Opaque(Opacity::Constraint),
            (_, [clause, ..])
                if properties.contains(Property::ASSERTS) && matches!(clause.parts(), Some((":-", _))) =>
            {
                GoalKind::Opaque(Opacity::UnknownClosure)
            }
            _ if properties.contains(Property::DEFERS_GOAL) && self.context.engine == Engine::Swi => {
                GoalKind::Opaque(Opacity::Deferred)
            }
            _ => return None,
        })
    }

    fn collect(&mut self, name: &str, template: &Term, mut goal: &Term, result: &Term) -> GoalKind {
        let mut local = self.variables_of(template);
        while let Some(("^", [quantified, inner])) = goal.parts() {
            local.extend(self.variables_of(quantified));
            goal = inner;
        }
        let collector = match name {
            "findall" => Collector::Findall,
            "aggregate_all" if matches!(template.parts(), Some(("count", []))) => Collector::Count,
            "aggregate_all" => Collector::Aggregate,
            _ => Collector::Grouped(self.variables_of(goal).into_iter().filter(|var| !local.contains(var)).collect()),
        };
        let [template, result] = [template, result].map(|term| Box::new(term.clone()));
        GoalKind::Collect { collector, template, inside: self.enclosed(goal), result }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    Condition,
    Then,
    /// A branch of a disjunction, or an else-branch.
    Whole,
}

/// Whether it is a control construct, or one of the meta-calls that have rules here.
pub(super) fn takes_goal(name: &str) -> bool {
    const NAMES: &str = ", ; | -> *-> \\+ : ^ >> not once ignore forall findall bagof setof aggregate_all call phrase \
        apply catch catch_with_backtrace";
    NAMES.split(' ').any(|known| known == name)
}

fn has_cut(goal: &Term) -> bool {
    goal.subterms().any(|term| matches!(term.parts(), Some(("!", []))))
}
