//! What the text of a term needs when it is put in another place.

use std::ops::Range;

use crate::syntax::{Atom, Constant, Kind, Term, Var, quoted};

/// Whether a compound is written with an operator, and not in brackets of any kind.
pub fn is_bare_operation(term: &Term, text: &str) -> bool {
    let ([first, ..], false) = (term.args(), term.parenthesised) else { return false };
    let last = term.args().last().unwrap_or(first);
    let is_enclosed = term.span.start < first.span.start && last.span.end < term.span.end;
    !is_enclosed && term.as_cons().is_none() && !text[term.span.range()].starts_with(['"', '`'])
}

/// Whether a conjunction can be an operand of this operator without parentheses.
pub fn is_control_operator(name: &str) -> bool {
    matches!(name, "," | ";" | "|" | "->" | "*->" | ":-" | "-->" | "=>")
}

/// Whether an operator that binds no tighter than a comma is at the top of the term.
fn is_loose(term: &Term) -> bool {
    let (Some((name, [first, _])), false) = (term.parts(), term.parenthesised) else { return false };
    is_control_operator(name) && first.span.start == term.span.start
}

/// The text of a goal, fit to stand between commas.
pub fn as_conjunct(term: &Term, text: String) -> String {
    if is_loose(term) { format!("({text})") } else { text }
}

/// Whether the term means the same next to any operator.
pub fn is_primary(term: &Term, text: &str) -> bool {
    match &term.kind {
        Kind::Var(_) => true,
        Kind::Constant(Constant::Nil | Constant::String(_)) => true,
        Kind::Constant(_) => {
            term.parenthesised || text[term.span.range()].starts_with(|c: char| c.is_alphanumeric() || c == '\'')
        }
        Kind::Compound(..) => !is_bare_operation(term, text),
    }
}

/// Whether the term can be a side of `=`, `is` or a comparison without parentheses.
pub fn fits_beside_equals(term: &Term, text: &str) -> bool {
    let is_tighter =
        |(name, _)| matches!(name, "+" | "-" | "*" | "/" | "//" | "mod" | "rem" | "div" | "^" | "**" | ":");
    is_primary(term, text)
        || term.as_integer().is_some()
        || (!term.args().is_empty() && term.parts().is_some_and(is_tighter))
}

/// Each written occurrence of a variable, without any parentheses around it.
pub fn occurrences<'t>(term: &'t Term, names: &'t [Atom], text: &'t str) -> impl Iterator<Item = (Var, Range<usize>)> {
    term.subterms().filter_map(move |term| {
        let (var, span) = (term.as_var()?, term.span.range());
        let name = names.get(var.index())?.as_str();
        let start = span.start + text[span].find(name)?;
        Some((var, start..start + name.len()))
    })
}

/// `name(A, B)`, or `name` alone.
pub fn call(name: &str, arguments: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let (name, arguments) = (quoted(name), itertools::join(arguments, ", "));
    if arguments.is_empty() { name } else { format!("{name}({arguments})") }
}

/// Ends a clause, without letting the full stop join a symbol before it.
pub fn with_full_stop(text: String) -> String {
    let ends_safely = text.ends_with(|c: char| c.is_alphanumeric() || "_)]}'\"`!".contains(c));
    text + if ends_safely { "." } else { " ." }
}

/// The operator and operands of a term that is written with one between them.
pub fn infix_parts<'t>(term: &'t Term, text: &str) -> Option<(&'static str, &'t Term, &'t Term)> {
    let (name, [left, right]) = term.parts()? else { return None };
    let before = text.get(term.span.range().start..left.span.range().start)?;
    before.chars().all(|c| c == '(' || c.is_whitespace()).then_some((name, left, right))
}

/// The name of an atom, or of a compound that is written as `name(...)`.
pub fn name_span(term: &Term, text: &str) -> Option<Range<usize>> {
    let (span, name) = (term.span.range(), quoted(term.parts()?.0));
    let rest = text[span.clone()].strip_prefix(&name)?;
    (rest.is_empty() || (rest.starts_with('(') && !is_bare_operation(term, text)))
        .then(|| span.start..span.start + name.len())
}
