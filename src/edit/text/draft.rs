//! One file while it is edited.
//!
//! Sentences that come and go are settled last, when their neighbours are known, so that the empty
//! lines between them come out as a person would leave them.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;

use super::{Layout, Patches};
use crate::syntax::{SourceFile, Span};

pub struct Draft<'p> {
    pub layout: Layout<'p>,
    pub patches: Patches<'p>,
    pub notes: Vec<(Span, String)>,
    /// Code that goes, by its start.
    erased: BTreeMap<usize, usize>,
    /// New paragraphs, by the index of the sentence that they follow.
    paragraphs: BTreeMap<usize, Vec<String>>,
    /// Where a paragraph has been put above the code.
    opening: Option<usize>,
}

impl<'p> Draft<'p> {
    pub fn new(source: &'p SourceFile) -> Draft<'p> {
        let (layout, patches) = (Layout::new(source), Patches::new(&source.text));
        Draft {
            layout,
            patches,
            notes: Vec::new(),
            erased: BTreeMap::new(),
            paragraphs: BTreeMap::new(),
            opening: None,
        }
    }

    pub fn span_of(&self, sentence: usize) -> Span {
        self.layout.source.sentences[sentence].span
    }

    pub fn note(&mut self, span: Span, reason: impl Into<String>) {
        self.notes.push((span, reason.into()));
    }

    /// Removes the code in a range, and the lines that this empties. Comments stay.
    pub fn erase(&mut self, range: Range<usize>) {
        let mut start = range.start;
        for comment in self.layout.comments_in(range.clone()).chain(std::iter::once(range.end..range.end)) {
            let code = self.layout.after_space(start)..self.layout.before_space(comment.start);
            if !code.is_empty() {
                self.erase_with_comments(code);
            }
            start = comment.end;
        }
    }

    /// For text that is written again elsewhere.
    pub fn erase_with_comments(&mut self, range: Range<usize>) {
        self.erased.insert(range.start, range.end);
    }

    pub fn erase_sentence(&mut self, sentence: usize) {
        self.erase(self.span_of(sentence).range());
    }

    pub fn is_erased(&self, sentence: usize) -> bool {
        let start = self.span_of(sentence).range().start;
        self.erased.range(..=start).next_back().is_some_and(|(_, end)| start < *end)
    }

    /// Puts whole lines directly above a place.
    pub fn add_above(&mut self, at: usize, lines: &str) {
        let (layout, blanks) = (self.layout, self.layout.before_blanks(at));
        let lines = layout.with_line_ends(&format!("{lines}\n"));
        if layout.starts_line(at) {
            self.patches.insert(blanks, lines);
        } else {
            self.patches.delete(blanks..at);
            self.patches.insert(at, format!("{}{lines}", layout.newline));
        }
    }

    /// Puts text and an empty line above all the code, at the start of a line.
    pub fn add_opening(&mut self, at: usize, text: &str) {
        self.patches.insert_first(at, self.layout.with_line_ends(&format!("{text}\n\n")));
        self.opening = Some(at);
    }

    /// Puts whole lines directly below a sentence.
    pub fn add_below(&mut self, sentence: usize, lines: &str) {
        let end = self.span_of(sentence).range().end;
        let (place, text) = match self.layout.trailer(end) {
            Some(trailer) => (trailer.end..trailer.end, format!("\n{lines}")),
            None => (end..self.layout.after_blanks(end), format!("\n{lines}\n")),
        };
        self.patches.replace(place, self.layout.with_line_ends(&text));
    }

    /// Puts text below a sentence, with an empty line on each side.
    pub fn add_paragraph(&mut self, sentence: usize, text: String) {
        self.paragraphs.entry(sentence).or_default().push(text);
    }

    /// Whether an empty line, or the end of the file, comes after a sentence.
    pub fn ends_paragraph(&self, sentence: usize) -> bool {
        let trailer = self.layout.trailer(self.span_of(sentence).range().end);
        trailer.and_then(|it| self.layout.next_line(it.end)).is_some_and(|line| self.layout.ends_line(line))
    }

    pub fn finish(mut self) -> (String, Vec<(Span, String)>) {
        for (sentence, paragraphs) in std::mem::take(&mut self.paragraphs) {
            let sentence = (0..=sentence).rfind(|index| !self.is_erased(*index)).unwrap_or(sentence);
            let gap = if self.ends_paragraph(sentence) { "" } else { "\n" };
            self.add_below(sentence, &format!("\n{}{gap}", paragraphs.join("\n\n")));
        }
        let layout = self.layout;
        let runs = std::mem::take(&mut self.erased).into_iter().map(|(start, end)| start..end).coalesce(|run, next| {
            if layout.after_space(run.end) >= next.start { Ok(run.start..next.end) } else { Err((run, next)) }
        });
        for range in runs.map(|run| self.with_surroundings(run)).collect_vec() {
            self.patches.delete(range);
        }
        self.notes.sort_by_key(|(span, _)| *span);
        (self.patches.take(0..layout.text.len()), self.notes)
    }

    /// Erased code with the white space that goes with it.
    fn with_surroundings(&self, code: Range<usize>) -> Range<usize> {
        let layout = &self.layout;
        let (start, next) = (layout.before_blanks(code.start), layout.after_blanks(code.end));
        let end = match (layout.starts_line(code.start), layout.next_line(code.end)) {
            (true, Some(end)) => end,
            (false, Some(_)) => return start..code.end,
            (false, None) if layout.comment_starting(next).is_some() => return start..code.end,
            (_, None) => return code.start..next,
        };
        let empty_above = layout.previous_line_end(start).filter(|end| layout.starts_line(*end));
        let is_replaced = self.patches.touches(&(start..end));
        match (empty_above, layout.next_line(end)) {
            (_, Some(below)) if self.opening == Some(start) => start..below,
            (Some(above), Some(_)) if !is_replaced => layout.before_blanks(above)..end,
            (None, Some(below)) if start == 0 && !is_replaced => 0..below,
            _ => start..end,
        }
    }
}
