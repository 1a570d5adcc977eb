//! Divides one file into the parts whose results are kept, and tells when a part has changed.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::program::{Key, Predicate, PredicateId, Program};
use crate::syntax::{FileId, Focus, SourceFile, Span};

/// Predicates of one file that are joined by calls within it.
pub struct FilePart {
    /// In the program of the file alone.
    pub members: Vec<PredicateId>,
    pub keys: Vec<Key>,
    /// The same for as long as all that the file says of them is the same, wherever it stands.
    pub fingerprint: u64,
}

impl FilePart {
    pub fn all(alone: &Program, file: FileId) -> Vec<FilePart> {
        let (source, own) = (alone.project.file(file), alone.predicates().iter().filter(|it| it.file() == Some(file)));
        let mut groups = alone.graph.parts(&own.clone().map(|it| it.id).collect());
        // All directives go by one name, so they can only be judged together.
        let repeated: FxHashSet<Key> = own.map(|it| it.key).duplicates().collect();
        let joined = groups.extract_if(.., |group| group.iter().any(|id| repeated.contains(&alone[*id].key))).concat();
        groups.extend((!joined.is_empty()).then_some(joined));

        let mut common = DefaultHasher::new();
        directives(source).for_each(|text| text.hash(&mut common));
        let part = |members: Vec<PredicateId>| {
            let mut hasher = common.clone();
            members.iter().for_each(|id| hash(&alone[*id], source, &mut hasher));
            FilePart { keys: members.iter().map(|id| alone[*id].key).collect(), members, fingerprint: hasher.finish() }
        };
        groups.into_iter().map(part).collect()
    }

    /// The first of its predicates that has a clause or a signature at the place.
    pub fn member_at<'p>(&self, alone: &'p Program, place: Span) -> Option<&'p Predicate> {
        self.members.iter().map(|id| &alone[*id]).find(|predicate| spans(predicate).any(|span| touches(span, place)))
    }
}

fn hash(predicate: &Predicate, source: &SourceFile, hasher: &mut impl Hasher) {
    (predicate.key, predicate.is_closed(), predicate.expansion).hash(hasher);
    spans(predicate).for_each(|span| source.slice(span).hash(hasher));
    predicate.clauses.iter().for_each(|clause| clause.keeps_order.hash(hasher));
    for signature in &predicate.signatures {
        signature.solutions.map(|solutions| solutions as u8).hash(hasher);
        signature.parameters.iter().for_each(|parameter| parameter.ty.hash(hasher));
    }
}

fn spans(predicate: &Predicate) -> impl Iterator<Item = Span> {
    let signatures = predicate.signatures.iter().filter_map(|signature| Some(signature.place?.1));
    let delays = predicate.delays.iter().map(|delay| delay.span);
    signatures.chain(delays).chain(predicate.clauses.iter().map(|clause| clause.span()))
}

/// A cursor at either end of a span is on it.
pub fn touches(one: Span, other: Span) -> bool {
    one.start <= other.end && other.start <= one.end
}

pub fn directives(source: &SourceFile) -> impl Iterator<Item = &str> {
    source.sentences.iter().filter(|sentence| sentence.directive().is_some()).map(|it| source.slice(it.span))
}

/// The predicates of the parts that are not `wanted`.
pub fn others(wanted: &[&FilePart], parts: &[FilePart]) -> Vec<Key> {
    let wanted: FxHashSet<u64> = wanted.iter().map(|part| part.fingerprint).collect();
    parts.iter().filter(|part| !wanted.contains(&part.fingerprint)).flat_map(|part| part.keys.clone()).collect()
}

pub fn focus(file: FileId, except: impl IntoIterator<Item = Key>) -> Arc<Focus> {
    Arc::new(Focus { file, except: except.into_iter().map(|key| (key.name, key.arity)).collect() })
}
