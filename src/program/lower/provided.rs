//! Calls of the predicates that Prolog and its libraries provide.

use std::sync::Arc;

use super::control::takes_goal;
use super::{Context, Lowerer, Origin};
use crate::program::builtins::callbacks::Called;
use crate::program::builtins::{constraints, library};
use crate::program::collect::ClauseParts;
use crate::program::{Arithmetic, Builtin, GoalKind, Key, Nature, Opacity, PredicateId, TypeTest};
use crate::syntax::{Engine, FileId, LoadTarget, SourceFile, Term};

/// Whether the provided predicate of this name is known to call one of its arguments.
pub fn takes_goals(key: Key) -> bool {
    takes_goal(&key.name)
        || library::is_higher_order(key)
        || Builtin::find(key).is_some_and(|builtin| !builtin.goals().is_empty())
}

impl Lowerer<'_> {
    pub(super) fn provided(&mut self, term: &Term, key: Key) -> GoalKind {
        let args = term.args();
        if let Some(builtin) = constraints::find(key, self.context.has_solver)
            && self.context.engine.knows(key)
        {
            return GoalKind::Builtin { builtin, args: term.shared_args() };
        }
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
        if !self.context.engine.knows(key) {
            return GoalKind::Opaque(Opacity::UnknownPredicate);
        }
        if let Some(definition) = library::first_order(key) {
            let predicate = self.library_predicate(key, None, || definition.source().clone());
            return GoalKind::Call { predicate, args: term.shared_args() };
        }
        if library::is_higher_order(key) {
            let call = self.with_named_closure(key, args).or_else(|| self.library_instance(key, args));
            return call.unwrap_or(GoalKind::Opaque(Opacity::UnknownClosure));
        }
        match Builtin::for_call(key, args, |library| self.imports(library, key)) {
            Some(builtin) if !builtin.goals().is_empty() => self.around_goals(term, builtin),
            Some(builtin) if builtin.callbacks(args).iter().any(|called| matches!(called, Called::Argument)) => {
                GoalKind::Opaque(Opacity::UnknownClosure)
            }
            Some(builtin) => GoalKind::Builtin { builtin, args: term.shared_args() },
            None => GoalKind::Opaque(Opacity::UnknownPredicate),
        }
    }

    /// A call that the translation adds.
    pub(super) fn builtin_call<const N: usize>(&self, name: &str, args: [Term; N]) -> GoalKind {
        let builtin = Builtin::find(Key { name: name.into(), arity: N }).expect("the table has what translation adds");
        GoalKind::Builtin { builtin, args: args.into() }
    }

    /// Whether the file in scope takes a predicate from a library under its own name.
    fn imports(&self, library: &str, key: Key) -> bool {
        let lists = |list: &Term| {
            let is_plain = |item: &&Term| matches!(item.parts(), Some(("/" | "//", _)));
            list.list_parts().0.into_iter().filter(is_plain).any(|item| Key::from_indicator(item) == Some(key))
        };
        self.context.file.into_iter().flat_map(|file| &self.project.file(file).loads).any(|load| {
            matches!(&load.target, LoadTarget::Library(name) if name == library)
                && load.imports.as_ref().is_none_or(lists)
        })
    }

    /// Whether a call of this name would call one of its arguments.
    pub(super) fn takes_closure(&self, key: Key) -> bool {
        match self.context.file.and_then(|file| self.scopes.resolve(file, key)) {
            Some(id) => self.higher_order.template(id).is_some(),
            None => takes_goals(key),
        }
    }

    /// `maplist(add(N), Xs, Ys)`. One predicate serves all such calls in a file, and its text can be copied.
    fn with_named_closure(&mut self, key: Key, args: &[Term]) -> Option<GoalKind> {
        let (definition, (closure, rest)) = (library::higher_order(key)?, args.split_first()?);
        let (name, file) = (Key::of(closure, 0)?, self.context.file?);
        if self.takes_closure(Key { arity: name.arity + definition.closure_arity(), ..name }) {
            return None;
        }
        let predicate = self.library_predicate(key, Some((file, name)), || definition.specialised(name));
        Some(GoalKind::Call { predicate, args: closure.args().iter().chain(rest).cloned().collect() })
    }

    fn library_predicate(
        &mut self,
        key: Key,
        closure: Option<(FileId, Key)>,
        source: impl FnOnce() -> Arc<SourceFile>,
    ) -> PredicateId {
        let origin = Origin::Library(key, closure);
        if let Some(id) = self.made.get(&origin) {
            return *id;
        }
        let own = Key { arity: closure.map_or(key.arity, |(_, closure)| key.arity - 1 + closure.arity), ..key };
        let (id, source) = (self.reserve(origin, own, Nature::Static), source());
        // Only the closure is the user's own goal. The rest is written in SWI-Prolog's terms.
        let (file, engine) = closure.map_or((None, Engine::Swi), |(file, _)| (Some(file), self.context.engine));
        let context = Context { file, owner: Some((own, id)), predicate: None, engine, ..self.context };
        for (index, sentence) in source.sentences.iter().enumerate() {
            let clause = self.clause(context, &source, index, ClauseParts::of(&sentence.term));
            self.add_clause(id, clause);
        }
        id
    }
}
