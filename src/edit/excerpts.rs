//! Builds new code from the text of old terms, and knows which comments that leaves behind.

use std::ops::Range;

use super::terms::as_conjunct;
use super::text::Layout;
use crate::syntax::{Constant, Kind, Span, Term, quoted};

pub struct Excerpts<'p> {
    layout: Layout<'p>,
    copied: Vec<Span>,
}

impl<'p> Excerpts<'p> {
    pub fn new(layout: Layout<'p>) -> Excerpts<'p> {
        Excerpts { layout, copied: Vec::new() }
    }

    pub fn text(&mut self, span: Span) -> &'p str {
        self.copied.push(span);
        self.layout.source.slice(span)
    }

    /// The text of a term, fit to be an argument.
    pub fn argument(&mut self, term: &Term) -> String {
        as_conjunct(term, self.text(term.span).to_string())
    }

    /// The arguments of a compound. Those of a list cell may have no text of their own.
    pub fn arguments_of(&mut self, compound: &Term) -> Vec<String> {
        let Some((item, tail)) = compound.as_cons() else {
            return compound.args().iter().map(|argument| self.argument(argument)).collect();
        };
        if item.span == tail.span {
            let rest = itertools::join(tail.list_parts().0.into_iter().map(character), ",");
            return vec![character(item), format!("[{rest}]")];
        }
        let follows_comma = self.layout.text[self.layout.next_token(item.span.range().end)..].starts_with(',');
        let is_in_brackets = self.layout.source.slice(tail.span).ends_with(']')
            && tail.as_cons().is_some_and(|(next, _)| next.span.start == tail.span.start);
        let tail = match tail.is_nil() {
            true => "[]".to_string(),
            false if follows_comma && is_in_brackets => format!("[{}", self.text(tail.span)),
            false => self.argument(tail),
        };
        vec![self.argument(item), tail]
    }

    /// The comments in `old` that no excerpt holds, as lines to put before the code that replaces it.
    pub fn lead(&self, old: Range<usize>) -> String {
        let is_copied = |at: usize| self.copied.iter().any(|span| span.range().contains(&at));
        let mut comments = self.layout.comments_in(old.clone()).filter(|comment| !is_copied(comment.start)).peekable();
        match comments.peek() {
            Some(_) => self.layout.as_lead(comments, &self.layout.alignment(old.start)),
            None => String::new(),
        }
    }
}

/// One item of a list that is written in quotes.
fn character(item: &Term) -> String {
    match item.kind {
        Kind::Constant(Constant::Integer(code)) => code.to_string(),
        _ => quoted(&item.as_atom().unwrap_or_default()),
    }
}
