//! Predicates that may be called in ways that the call graph does not show.
//!
//! Where a scope passes terms to a goal that we cannot see into, any term that it holds may be
//! called. So a predicate counts as mentioned when its name stands there as data, with at most
//! its own number of arguments.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{GoalKind, Opacity, Predicate, PredicateId, Scopes};
use crate::syntax::{Atom, FileId, LoadKind, LoadTarget, Project, Term};

/// Each mentioned predicate, with one predicate that mentions it.
pub fn find_mentions(predicates: &[Predicate], scopes: &Scopes) -> FxHashMap<PredicateId, PredicateId> {
    let module_of = |predicate: &Predicate| predicate.file().map(|file| scopes.module(file));
    let may_call_data = |kind: &GoalKind| matches!(kind, GoalKind::Opaque(opacity) if !matches!(opacity, Opacity::Throw | Opacity::Catch));
    let takes_terms = |goal: &super::Goal| may_call_data(&goal.kind) && !goal.variables.is_empty();
    let calling: FxHashSet<_> =
        predicates.iter().filter(|one| one.all_goals().any(takes_terms)).map(module_of).collect();

    let mut by_name: FxHashMap<(Option<Option<Atom>>, Atom), Vec<&Predicate>> = FxHashMap::default();
    for predicate in predicates {
        by_name.entry((module_of(predicate), predicate.key.name)).or_default().push(predicate);
    }
    let mut mentions = FxHashMap::default();
    // `Module:name(...)` may mean that name anywhere.
    let mut unqualified: FxHashMap<Atom, PredicateId> = FxHashMap::default();
    for holder in predicates.iter().filter(|holder| holder.file().is_some()) {
        let module = module_of(holder);
        let mut terms: Vec<&Term> = Vec::new();
        for goal in holder.all_goals().filter(|goal| calling.contains(&module) || may_call_data(&goal.kind)) {
            terms.extend(goal.arguments());
        }
        if calling.contains(&module) {
            terms.extend(holder.clauses.iter().flat_map(|clause| &clause.head));
        }
        for term in terms.into_iter().flat_map(Term::subterms) {
            if let Some((":", [qualifier, inner])) = term.parts()
                && let (Some(_), Some((name, _))) = (qualifier.as_var(), inner.callable())
            {
                unqualified.entry(name).or_insert(holder.id);
            }
            let (module, term) = match term.parts() {
                Some((":", [qualifier, inner])) => (Some(qualifier.as_atom().filter(|name| *name != "user")), inner),
                _ => (module, term),
            };
            let Some((name, args)) = term.callable() else { continue };
            for named in
                by_name.get(&(module, name)).into_iter().flatten().filter(|named| named.key.arity >= args.len())
            {
                mentions.entry(named.id).or_insert(holder.id);
            }
        }
    }
    mentions.extend(predicates.iter().filter_map(|one| Some((one.id, *unqualified.get(&one.key.name)?))));
    mentions
}

/// A clause with a syntax error may call anything whose name is in its file. And what a file that
/// is included twice defines also has callers in a scope that it was not given to.
pub fn partly_hidden(project: &Project, predicates: &[Predicate]) -> Vec<PredicateId> {
    let broken = project.files.iter().filter(|file| !file.errors.is_empty());
    let words: FxHashSet<&str> =
        broken.flat_map(|file| file.text.split(|c: char| !c.is_alphanumeric() && c != '_')).collect();
    let includes = project.files.iter().flat_map(|file| &file.loads).filter(|load| load.kind == LoadKind::Include);
    let included = includes.filter_map(|load| if let LoadTarget::File(id) = load.target { Some(id) } else { None });
    let twice: FxHashSet<FileId> = included.duplicates().collect();
    predicates
        .iter()
        .filter(|one| words.contains(one.key.name.as_str()) || one.file().is_some_and(|file| twice.contains(&file)))
        .map(|one| one.id)
        .collect()
}
