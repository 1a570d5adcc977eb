//! Questions about the white space and comments of a file. Offsets are bytes.

use std::ops::Range;

use crate::syntax::{Comment, Kind, SourceFile, Term};

const BLANKS: [char; 2] = [' ', '\t'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];
const TAB_WIDTH: usize = 8;

#[derive(Clone, Copy)]
pub struct Layout<'p> {
    pub source: &'p SourceFile,
    pub text: &'p str,
    pub newline: &'static str,
    /// What the file puts before the goals of a body.
    pub step: &'p str,
}

impl<'p> Layout<'p> {
    pub fn new(source: &'p SourceFile) -> Layout<'p> {
        let text = source.text.as_str();
        let newline = match text.find(LINE_ENDS).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let layout = Layout { source, text, newline, step: "    " };
        let step = source.sentences.iter().find_map(|sentence| match sentence.term.parts()? {
            (":-" | "-->", [_, body]) => layout.indentation_before(body.span.range().start).filter(|it| !it.is_empty()),
            _ => None,
        });
        Layout { step: step.unwrap_or(layout.step), ..layout }
    }

    /// The text with the file's line ends.
    pub fn with_line_ends(&self, text: &str) -> String {
        text.replace("\r\n", "\n").replace('\n', self.newline)
    }

    pub fn after_blanks(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(BLANKS).len()
    }

    pub fn before_blanks(&self, at: usize) -> usize {
        self.text[..at].trim_end_matches(BLANKS).len()
    }

    pub fn after_space(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start().len()
    }

    pub fn before_space(&self, at: usize) -> usize {
        self.text[..at].trim_end().len()
    }

    /// The start of the first token from here on.
    pub fn next_token(&self, at: usize) -> usize {
        let mut at = self.after_space(at);
        while let Some(comment) = self.comment_starting(at) {
            at = self.after_space(comment.end);
        }
        at
    }

    pub fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind(LINE_ENDS).map_or(0, |end| end + 1)
    }

    /// The start of the next line, if only blanks lie before it.
    pub fn next_line(&self, at: usize) -> Option<usize> {
        let end = self.after_blanks(at);
        match self.text.as_bytes()[end..] {
            [b'\r', b'\n', ..] => Some(end + 2),
            [b'\r' | b'\n', ..] => Some(end + 1),
            [] => Some(end),
            _ => None,
        }
    }

    /// The end of the line above the one that starts here.
    pub fn previous_line_end(&self, line_start: usize) -> Option<usize> {
        line_start.checked_sub(if self.text[..line_start].ends_with("\r\n") { 2 } else { 1 })
    }

    pub fn ends_line(&self, at: usize) -> bool {
        self.next_line(at).is_some()
    }

    pub fn starts_line(&self, at: usize) -> bool {
        self.indentation_before(at).is_some()
    }

    fn indentation_before(&self, at: usize) -> Option<&'p str> {
        let start = self.before_blanks(at);
        (start == 0 || self.text[..start].ends_with(LINE_ENDS)).then(|| &self.text[start..at])
    }

    /// The indentation of the line that holds this place.
    pub fn indentation(&self, at: usize) -> &'p str {
        let start = self.line_start(at);
        &self.text[start..self.after_blanks(start)]
    }

    /// The blanks that lead to the same column on another line.
    pub fn alignment(&self, at: usize) -> String {
        self.text[self.line_start(at)..at].chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
    }

    /// The margin that the later lines of some code keep to: its own column, unless they hang to the left of it.
    pub fn margin_of(&self, code: Range<usize>) -> String {
        let (first, last) = (self.alignment(code.start), self.indentation(code.end));
        if width(last) < width(&first) { last.to_string() } else { first }
    }

    pub fn column(&self, at: usize) -> usize {
        width(&self.text[self.line_start(at)..at])
    }

    pub fn spans_lines(&self, range: Range<usize>) -> bool {
        self.text[range].contains(LINE_ENDS)
    }

    /// Whether an empty line lies in this stretch of white space.
    pub fn has_empty_line(&self, space: Range<usize>) -> bool {
        self.next_line(space.start).and_then(|line| self.next_line(line)).is_some_and(|next| next <= space.end)
    }

    pub fn comments_in(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = Range<usize>> + use<'p> {
        let comments = &self.source.comments;
        let before = |at: usize| comments.partition_point(|comment: &Comment| comment.span.range().start < at);
        comments[before(range.start)..before(range.end)].iter().map(|comment| comment.span.range())
    }

    pub fn has_comments(&self, range: Range<usize>) -> bool {
        self.comments_in(range).next().is_some()
    }

    pub fn comment_starting(&self, at: usize) -> Option<Range<usize>> {
        self.comments_in(at..at + 1).next()
    }

    /// The comment that only white space parts from this place.
    pub fn comment_before(&self, at: usize) -> Option<Range<usize>> {
        self.comments_in(0..at).next_back().filter(|comment| comment.end >= self.before_space(at))
    }

    /// The end of the comments that follow on this line.
    pub fn after_comments(&self, mut at: usize) -> usize {
        while let Some(comment) = self.comment_starting(self.after_blanks(at)) {
            at = comment.end;
        }
        at
    }

    /// The rest of the line, if it holds no code, with the lines that continue its comment in the same column.
    pub fn trailer(&self, at: usize) -> Option<Range<usize>> {
        let mut end = self.after_comments(at);
        self.next_line(end)?;
        if let Some(first) = self.comments_in(at..end).next() {
            while let Some(next) = self.next_line(end).and_then(|line| self.comment_starting(self.after_blanks(line)))
                && self.column(next.start) == self.column(first.start)
                && self.ends_line(next.end)
            {
                end = next.end;
            }
        }
        Some(at..self.after_blanks(end))
    }

    /// A comment with the space, or the line, that would be left empty without it.
    pub fn with_its_space(&self, comment: Range<usize>) -> Range<usize> {
        match (self.starts_line(comment.start), self.next_line(comment.end)) {
            (true, Some(next)) => self.before_blanks(comment.start)..next,
            (true, None) => comment.start..self.after_blanks(comment.end),
            (false, _) => self.before_blanks(comment.start)..comment.end,
        }
    }

    /// The comments, each on a line of its own, to stand before code whose line starts with `margin`.
    pub fn as_lead(&self, comments: impl Iterator<Item = Range<usize>>, margin: &str) -> String {
        comments.map(|comment| format!("{}{}{margin}", &self.text[comment], self.newline)).collect()
    }

    /// Moves the later lines of `text`, which stood at `origin` and holds `term`, from one margin to another.
    /// Text with a line end inside a quote or a comment stays as it is.
    pub fn shifted(&self, text: &str, term: &Term, origin: Range<usize>, margins: [&str; 2]) -> String {
        let [old, new] = margins;
        let quotes = term.subterms().filter(|term| matches!(term.kind, Kind::Constant(_))).map(|it| it.span.range());
        let mut verbatim = quotes.chain(self.comments_in(origin));
        if width(old) == width(new) || verbatim.any(|range| self.spans_lines(range)) {
            return text.to_string();
        }
        let mut lines = text.split_inclusive(if self.newline == "\r" { '\r' } else { '\n' });
        let first = lines.next().unwrap_or_default().to_string();
        lines.fold(first, |done, line| {
            let code = line.trim_start_matches(BLANKS);
            match width(&line[..line.len() - code.len()]).checked_sub(width(old)) {
                Some(deeper) if !code.starts_with(LINE_ENDS) => done + new + &" ".repeat(deeper) + code,
                _ => done + line,
            }
        })
    }
}

fn width(text: &str) -> usize {
    text.chars().fold(0, |column, c| if c == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 })
}
