//! Diagnostics with source excerpts, the list of edits, and the diff in colour, for a person to read.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{Annotation, AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use itertools::Itertools;

use super::text::{counted, file_name, line_about, location, one_line, reasons};
use crate::report::{Code, Diagnostic, FileChange, Place, Report, Severity};
use crate::syntax::with_line_feeds;

/// Of a kind of warning that has more than `FEW`, only the first `SAMPLE` are shown.
const FEW: usize = 10;
const SAMPLE: usize = 3;
/// Among more warnings than this, every kind is cut down to its sample.
const FLOOD: usize = 100;

/// A related place within so many bytes shares the excerpt of the main one.
const NEARBY: u32 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    ErrorsOnly,
    /// Remarks are left out, and a kind of warning that comes in numbers is counted after the first few.
    Summarised,
    Everything,
}

pub fn diagnostics(report: &Report, detail: Detail, colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let mut text = String::new();
    let warnings =
        report.problems().map(|diagnostic| diagnostic.code).filter(|code| code.severity() != Severity::Error);
    let counts = warnings.counts();
    let few = if counts.values().sum::<usize>() > FLOOD { SAMPLE } else { FEW };
    let mut plentiful = BTreeMap::<Code, usize>::new();
    for diagnostic in &report.diagnostics {
        let shown = match detail {
            Detail::ErrorsOnly => diagnostic.code.severity() == Severity::Error,
            Detail::Summarised if counts.get(&diagnostic.code).is_some_and(|count| *count > few) => {
                let seen = plentiful.entry(diagnostic.code).or_default();
                *seen += 1;
                *seen <= SAMPLE
            }
            Detail::Summarised => !diagnostic.code.is_remark(),
            Detail::Everything => true,
        };
        if shown {
            text += &render(diagnostic, &renderer);
            text += "\n\n";
        }
    }
    for (code, seen) in plentiful {
        let rest = counted(seen - SAMPLE, &format!("more {} warning", code.name()));
        text += &format!("note: {rest}; --verbose shows all\n");
    }
    text
}

/// One line for each edit: its place in the text before it, and why it was made.
pub fn edits(changes: &[FileChange]) -> String {
    let all = changes.iter().flat_map(reasons);
    all.map(|(place, reason)| line_about(&location(&place), reason)).collect()
}

/// The diff of one file as a terminal should get it: free of control characters, and perhaps in colour.
pub fn diff(unified: &str, colour: bool) -> String {
    let mut text = String::new();
    for (index, line) in unified.lines().enumerate() {
        let style = match line.bytes().next() {
            _ if !colour => Style::new(),
            _ if index < 2 => Style::new().bold(),
            Some(b'@') => AnsiColor::Cyan.on_default(),
            Some(b'-') => AnsiColor::Red.on_default(),
            Some(b'+') => AnsiColor::Green.on_default(),
            _ => Style::new(),
        };
        text += &format!("{style}{}{style:#}\n", line.split('\t').map(one_line).join("\t"));
    }
    text
}

fn render(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let level = match diagnostic.code.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let is_near = |other: &Place| {
        diagnostic.place.as_ref().is_some_and(|main| {
            Arc::ptr_eq(&main.file, &other.file) && main.span.start.abs_diff(other.span.start) <= NEARBY
        })
    };
    let (near, far): (Vec<_>, Vec<_>) =
        diagnostic.related.iter().map(|(place, label)| (place, Some(&**label))).partition(|(place, _)| is_near(place));

    let main = diagnostic.place.as_ref().map(|place| excerpt((place, None), &near));
    let others = far.into_iter().map(|mark| excerpt(mark, &[]));
    let help = diagnostic.help.as_ref().map(|help| Level::HELP.message(help.lines().map(one_line).join("\n")));
    let title = level.primary_title(one_line(&diagnostic.message)).id(diagnostic.code.name());
    renderer.render(&[title.elements(main).elements(others).elements(help)])
}

/// A place to underline, with its label. The main place of a diagnostic has none.
type Mark<'a> = (&'a Place, Option<&'a str>);

/// The lines that hold some marks in one file. Cutting them out keeps the cost apart from the file's size.
fn excerpt<'a>(first: Mark<'a>, others: &[Mark<'a>]) -> Element<'a> {
    let file = &first.0.file;
    let path = one_line(&file_name(&file.path));
    if file.text.is_empty() {
        return Origin::path(path).into();
    }
    let marks = || std::iter::once(&first).chain(others);
    let covered = marks().fold(first.0.span.range(), |range, (place, _)| {
        range.start.min(place.span.range().start)..range.end.max(place.span.range().end)
    });
    let text = with_line_feeds(&file.text);
    let window = whole_lines(&text, covered);
    let annotations = marks().map(|&(place, label)| -> Annotation {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        let range = place.span.range();
        kind.span(range.start - window.start..range.end - window.start).label(label.map(one_line))
    });
    let (first_line, _) = file.line_column(window.start as u32);
    Snippet::source(text[window.clone()].to_owned()).path(path).line_start(first_line).annotations(annotations).into()
}

fn whole_lines(text: &str, range: Range<usize>) -> Range<usize> {
    let start = text[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text[range.end..].find('\n').map_or(text.len(), |newline| range.end + newline + 1);
    start..end
}
