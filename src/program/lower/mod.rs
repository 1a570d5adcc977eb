//! Translates the term of a clause into goals, with each name resolved.

mod control;
mod grammar;
mod sharing;

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::builtins::library;
use super::collect::{ClauseParts, Collected};
use super::{
    Arithmetic, Builtin, Clause, ClauseForm, Conjunction, ConjunctionId, Goal, GoalId, GoalKind, Home, Key, Nature,
    Opacity, PredicateId, Seat, TypeTest,
};
use crate::syntax::{FileId, Project, SourceFile, Term, Var};

pub struct Lowerer<'c, 'a> {
    collected: &'c mut Collected<'a>,
    next_id: u32,
    /// The library predicates made so far, with the scope and closure of higher-order ones.
    library: FxHashMap<(Key, Option<(FileId, Key)>), PredicateId>,
    /// Predicates that a call may or may not mean.
    pub ambiguous: Vec<PredicateId>,
    context: Context,
}

/// The clause in hand.
#[derive(Clone, Copy)]
struct Context {
    /// The file in whose scope names are resolved, or none for a module that we cannot see.
    file: Option<FileId>,
    predicate: PredicateId,
    variable_count: usize,
}

impl<'c, 'a> Lowerer<'c, 'a> {
    pub fn new(collected: &'c mut Collected<'a>) -> Self {
        let context = Context { file: None, predicate: PredicateId(0), variable_count: 0 };
        Lowerer { collected, next_id: 0, library: FxHashMap::default(), ambiguous: Vec::new(), context }
    }

    /// Adds a clause to its predicate.
    pub fn clause(
        &mut self,
        predicate: PredicateId,
        file: Option<FileId>,
        source: &Arc<SourceFile>,
        sentence: usize,
        parts: ClauseParts,
    ) {
        let variable_count = source.sentences[sentence].variables.len();
        let outer = std::mem::replace(&mut self.context, Context { file, predicate, variable_count });
        let mut head = parts.head.map_or(&[][..], Term::args).to_vec();
        let mut body = match (parts.form, parts.body) {
            (ClauseForm::Grammar, Some(body)) => self.grammar_rule(&mut head, parts.beside_head, body),
            (ClauseForm::SingleSided, Some(body)) => self.single_sided(parts.beside_head, body),
            (_, Some(body)) => self.conjunction(body),
            (_, None) => self.of_goals(Vec::new()),
        };
        sharing::find_inputs(&head, &mut body);
        let variable_count = std::mem::replace(&mut self.context, outer).variable_count;
        let clause = Clause {
            source: source.clone(),
            sentence,
            form: parts.form,
            head,
            body,
            variable_count,
            keeps_order: false,
        };
        self.collected.predicates[predicate.index()].clauses.push(clause);
    }

    /// `Head, Guard => Body` commits after its guard.
    fn single_sided(&mut self, guard: Option<&Term>, body: &Term) -> Conjunction {
        let (guard_goals, body_goals) = (guard.map(|guard| (guard, self.conjunction(guard))), self.conjunction(body));
        let mut goals = Vec::new();
        goals.extend(guard_goals.map(|(guard, inner)| self.finish(guard, Seat::Threaded, GoalKind::Group(inner))));
        goals.push(self.finish(body, Seat::Threaded, GoalKind::Cut));
        goals.push(self.finish(body, Seat::Threaded, GoalKind::Group(body_goals)));
        self.of_goals(goals)
    }

    fn fresh_id(&mut self) -> u32 {
        self.next_id += 1;
        self.next_id
    }

    fn fresh_variable(&mut self) -> Term {
        self.context.variable_count += 1;
        Term::var(Var(self.context.variable_count as u32 - 1))
    }

    fn of_goals(&mut self, goals: Vec<Goal>) -> Conjunction {
        Conjunction { id: ConjunctionId(self.fresh_id()), goals }
    }

    fn conjunction(&mut self, term: &Term) -> Conjunction {
        let goals = members(term).into_iter().map(|member| self.goal(member)).collect();
        self.of_goals(goals)
    }

    fn goal(&mut self, term: &Term) -> Goal {
        let kind = self.kind(term);
        self.finish(term, Seat::Free, kind)
    }

    fn finish(&mut self, written: &Term, seat: Seat, kind: GoalKind) -> Goal {
        let mut goal =
            Goal { id: GoalId(self.fresh_id()), written: written.clone(), seat, variables: Vec::new(), kind };
        let inner = goal.parts().flat_map(|part| &part.goals).flat_map(|inner| inner.variables.iter().copied());
        goal.variables =
            goal.arguments().into_iter().flat_map(Term::variables).chain(inner).sorted_unstable().dedup().collect();
        goal
    }

    fn kind(&mut self, term: &Term) -> GoalKind {
        let Some(key) = Key::of(term, 0) else { return GoalKind::Opaque(Opacity::UnknownClosure) };
        if let Some(control) = self.control(term) {
            return control;
        }
        match self.resolve(key) {
            // SWI-Prolog turns `Dict.key` into a goal of its own, before this one.
            _ if term.subterms().any(|part| matches!(part.parts(), Some((".", [_, _])))) => {
                GoalKind::Opaque(Opacity::UnknownClosure)
            }
            Some(predicate) => GoalKind::Call { predicate, args: term.args().to_vec() },
            None => self.provided(term, key),
        }
    }

    fn resolve(&mut self, key: Key) -> Option<PredicateId> {
        let caller = &self.collected.predicates[self.context.predicate.index()];
        if caller.home == Home::Library && caller.key == key {
            return Some(caller.id);
        }
        let found = self.context.file.and_then(|file| self.collected.scopes.resolve(file, key));
        if found.is_none() {
            self.ambiguous.extend(self.collected.scopes.shared(key));
        }
        found
    }

    /// A goal that Prolog or its library provides.
    fn provided(&mut self, term: &Term, key: Key) -> GoalKind {
        let args = term.args();
        if let Some(meta_call) = self.meta_call(term) {
            return meta_call;
        }
        match (key.name.as_str(), args) {
            ("=", [left, right]) => return GoalKind::Unify(left.clone(), right.clone()),
            (name, [left, right]) if Arithmetic::is_operator(name) => {
                return GoalKind::Arithmetic(Arithmetic { operator: key.name, sides: [left.clone(), right.clone()] });
            }
            (name, [subject]) if let Some(test) = TypeTest::named(name) => {
                return GoalKind::TypeTest { test, subject: subject.clone() };
            }
            _ => {}
        }
        if let Some(text) = library::first_order(key) {
            let predicate = self.library_predicate(key, None, || text.to_string());
            return GoalKind::Call { predicate, args: args.to_vec() };
        }
        if library::is_higher_order(key) {
            return self.higher_order(key, args).unwrap_or(GoalKind::Opaque(Opacity::UnknownClosure));
        }
        match Builtin::find(key) {
            Some(builtin) => GoalKind::Builtin { builtin, args: args.to_vec() },
            None => GoalKind::Opaque(Opacity::UnknownPredicate),
        }
    }

    fn higher_order(&mut self, key: Key, args: &[Term]) -> Option<GoalKind> {
        let (closure, lists) = args.split_first()?;
        let closure_key =
            Key::of(closure, 0).filter(|key| !matches!(key.name.as_str(), ":" | ">>" | "\\" | "^" | "call"))?;
        if library::is_higher_order(Key { arity: closure_key.arity + lists.len(), ..closure_key }) {
            return None;
        }
        let origin = Some((self.context.file?, closure_key));
        let predicate = self.library_predicate(key, origin, || library::specialised(key, closure_key));
        Some(GoalKind::Call { predicate, args: [closure.args(), lists].concat() })
    }

    fn library_predicate(
        &mut self,
        key: Key,
        closure: Option<(FileId, Key)>,
        text: impl Fn() -> String,
    ) -> PredicateId {
        if let Some(id) = self.library.get(&(key, closure)) {
            return *id;
        }
        let arity = closure.map_or(key.arity, |(_, closure)| key.arity - 1 + closure.arity);
        let id = self.collected.add(Key { arity, ..key }, Home::Library, Nature::Static);
        self.library.insert((key, closure), id);
        let source = Project::from_texts(&[("library", &text())]).file(FileId(0)).clone();
        for (index, sentence) in source.sentences.iter().enumerate() {
            self.clause(id, closure.map(|(file, _)| file), &source, index, ClauseParts::of(&sentence.term));
        }
        id
    }
}

/// The goals of a conjunction. Parentheses around some of them make those one goal.
fn members(term: &Term) -> Vec<&Term> {
    let (mut found, mut rest) = (Vec::new(), term);
    while let Some((",", [first, others])) = rest.parts()
        && (found.is_empty() || !rest.parenthesised)
    {
        found.push(first);
        rest = others;
    }
    found.push(rest);
    found
}

/// A closure with more arguments. It keeps the closure's place in the text.
fn extended(closure: &Term, extra: &[Term]) -> Option<Term> {
    let mut goal = match closure.parts()? {
        _ if extra.is_empty() => return Some(closure.clone()),
        (":", [module, inner]) => Term::compound(":".into(), [module.clone(), extended(inner, extra)?]),
        (name, args) => Term::compound(name.into(), [args, extra].concat()),
    };
    goal.span = closure.span;
    Some(goal)
}
