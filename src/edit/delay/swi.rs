//! The import of SWI-Prolog's block library, and the programs that must do without it.

use std::ops::RangeInclusive;

use super::sentences::{declarations, goal_at, library_load};
use crate::edit::terms::{infix_parts, is_bare_operation};
use crate::edit::text::Draft;
use crate::program::conjuncts;
use crate::syntax::{Project, SourceFile, Term};

pub const LIBRARY: &str = "dialect/sicstus/block";

/// The library keeps each module's specs in this predicate, as if one file held them all.
const SPEC_TABLE: &str = "'$block_pred'/1";

/// In these versions `wrap_predicate/4` runs a wrapper in the module of its caller, where the library's helper
/// is not. The declaration is that of earlier versions, which run it in the module of the wrapped predicate.
/// To import each module into `prolog_wrap` would do for one, but two with a block on `p/2` would share a helper.
const FAULTY_VERSIONS: &str = "(current_prolog_flag(version, V), V >= 90122, V =< 90314)";
const EARLIER_DECLARATION: &str = "prolog_wrap:wrap_predicate(:,+,-,+)";

/// What a project does that the library cannot live with.
#[derive(Clone, Copy)]
pub struct Traps {
    pub has_block_operand: bool,
    /// The library of 9.0.4 autoloads `append/3`.
    pub lacks_autoloading: bool,
}

impl Traps {
    pub fn in_project(project: &Project) -> Traps {
        let any = |test: fn(&SourceFile) -> bool| project.files.iter().any(|source| test(source));
        Traps { has_block_operand: any(has_block_operand), lacks_autoloading: any(limits_autoloading) }
    }
}

/// Whether a file has `block` beside an operator, as in `Kind = block, ...`, or a term such as `block(a)`. The import
/// makes the word a prefix operator in all files, so that the first reads otherwise and the second prints otherwise,
/// and a predicate that cannot be asserted.
fn has_block_operand(source: &SourceFile) -> bool {
    let is_block = |operand: &Term| operand.as_atom().is_some_and(|name| name == "block") && !operand.parenthesised;
    let is_operation = |term: &Term| {
        is_bare_operation(term, &source.text) || (term.parenthesised && infix_parts(term, &source.text).is_some())
    };
    let mut terms = source.sentences.iter().flat_map(|sentence| sentence.term.subterms());
    let is_call = |term: &Term| matches!(term.parts(), Some(("block", [_])));
    let others = source
        .sentences
        .iter()
        .filter(|it| !it.directive().is_some_and(|goal| conjuncts(goal).into_iter().any(is_call)));
    source.text.contains("block")
        && (terms.any(|term| term.args().iter().any(is_block) && is_operation(term))
            || others.flat_map(|sentence| sentence.term.subterms()).any(is_call))
}

/// In a clause too, as a directive may call it.
fn limits_autoloading(source: &SourceFile) -> bool {
    let is = |term: &Term, name: &str| term.as_atom().is_some_and(|atom| atom == name);
    let limits = |term: &Term| match term.parts() {
        Some(("set_prolog_flag", [flag, value])) => is(flag, "autoload") && !is(value, "true"),
        _ => false,
    };
    source.text.contains("autoload") && source.sentences.iter().flat_map(|it| it.term.subterms()).any(limits)
}

pub fn import_text(needs_table: bool, is_hidden_from_others: bool) -> String {
    let table = if needs_table { format!(":- multifile({SPEC_TABLE}).\n") } else { String::new() };
    let lines = format!(":- use_module(library({LIBRARY})).\n{table}{}", workaround_text());
    if is_hidden_from_others { format!(":- if(current_prolog_flag(dialect, swi)).\n{lines}\n:- endif.") } else { lines }
}

fn workaround_text() -> String {
    format!(":- if({FAULTY_VERSIONS}).\n:- meta_predicate({EARLIER_DECLARATION}).\n:- endif.")
}

/// The sentences of the import, with an `:- if` that holds nothing else.
pub fn import(source: &SourceFile) -> Option<RangeInclusive<usize>> {
    let load = library_load(source, LIBRARY)?;
    let last = below_table(source, load);
    let last = workaround(source).filter(|it| *it.start() == last + 1).map_or(last, |it| *it.end());
    Some(match (load.checked_sub(1).and_then(|before| goal_at(source, before)), goal_at(source, last + 1)) {
        (Some(("if", [_])), Some(("endif", []))) => load - 1..=last + 1,
        _ => load..=last,
    })
}

/// The directive `expects_dialect(sicstus)`, which loads the library too.
pub fn expectation(source: &SourceFile) -> Option<usize> {
    let is_sicstus = |name: &Term| matches!(name.parts(), Some(("sicstus" | "sicstus4", [])));
    let found = declarations(source).find(|(_, goal)| matches!(goal, ("expects_dialect", [name]) if is_sicstus(name)));
    found.map(|(sentence, _)| sentence)
}

pub fn has_table_declaration(source: &SourceFile) -> bool {
    (0..source.sentences.len()).any(|sentence| is_table_declaration(source, sentence))
}

fn is_table_declaration(source: &SourceFile, sentence: usize) -> bool {
    matches!(goal_at(source, sentence), Some(("multifile", [table])) if source.slice(table.span) == SPEC_TABLE)
}

/// The sentence that loads the library, or the table's declaration if that follows it.
fn below_table(source: &SourceFile, load: usize) -> usize {
    load + usize::from(is_table_declaration(source, load + 1))
}

fn workaround(source: &SourceFile) -> Option<RangeInclusive<usize>> {
    let is_earlier =
        |spec: &Term| source.slice(spec.span).split_whitespace().collect::<String>() == EARLIER_DECLARATION;
    let (at, _) =
        declarations(source).find(|(_, goal)| matches!(goal, ("meta_predicate", [spec]) if is_earlier(spec)))?;
    let around = (goal_at(source, at.checked_sub(1)?), goal_at(source, at + 1));
    matches!(around, (Some(("if", [_])), Some(("endif", [])))).then(|| at - 1..=at + 1)
}

/// Puts the workaround below the sentence that loads the library, unless the file has it.
pub fn add_workaround(draft: &mut Draft, load: usize) {
    let source = draft.layout.source;
    if workaround(source).is_none() {
        draft.note(draft.span_of(load), "SWI-Prolog 9.1.22 to 9.3.14 need a declaration to run blocks");
        draft.add_below(below_table(source, load), &workaround_text());
    }
}

pub fn remove_import(draft: &mut Draft, reason: &str) {
    let source = draft.layout.source;
    if let Some(sentences) = import(source).or_else(|| workaround(source)) {
        draft.note(draft.span_of(*sentences.start()), reason);
        sentences.for_each(|sentence| draft.erase_sentence(sentence));
    }
}
