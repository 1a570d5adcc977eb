//! One source file, read.

use std::path::PathBuf;

use super::{Atom, FileId, Span, Term};

#[derive(Debug)]
pub struct SourceFile {
    /// As the user would write it: relative to the current folder where it can be.
    pub path: PathBuf,
    pub role: Role,
    /// Decoded, without a byte-order mark, with its line ends as they were.
    pub text: String,
    pub sentences: Vec<Sentence>,
    pub comments: Vec<Comment>,
    pub loads: Vec<Load>,
    pub errors: Vec<SyntaxError>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The user asked for this file: it is reported on, and may be written.
    Named,
    /// Read only for what it says about the named files.
    Context,
}

/// A clause or a directive.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub term: Term,
    /// From the first token through the final full stop.
    pub span: Span,
    /// The name of each variable, by number.
    pub variables: Vec<Atom>,
}

/// A `%` comment without its line end, or a whole `/* */` comment.
#[derive(Clone, Copy, Debug)]
pub struct Comment {
    pub span: Span,
}

/// One file that a directive loads.
#[derive(Clone, Debug)]
pub struct Load {
    /// The index of the directive in `sentences`.
    pub sentence: usize,
    pub kind: LoadKind,
    pub target: LoadTarget,
    /// The second argument of `use_module/2`, `reexport/2` or `autoload/2`.
    pub imports: Option<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadKind {
    /// `use_module`, `autoload`, `ensure_loaded`, `consult` and their like.
    Import,
    Reexport,
    Include,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadTarget {
    File(FileId),
    /// `library(dcg/basics)` is `dcg/basics`.
    Library(String),
    NotFound,
}

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
}

impl SourceFile {
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The line and the column (in characters) of an offset, both from 1.
    pub fn line_column(&self, _offset: u32) -> (usize, usize) {
        todo!()
    }

    /// The bytes that `text` has in this file's encoding, with its byte-order mark.
    pub fn encode(&self, _text: &str) -> Result<Vec<u8>, String> {
        todo!()
    }
}

/// Reads one term without a full stop, with the standard operators and `extra` ones, each as
/// `(priority, "xfx", name)`. Spans are offsets into `text`.
pub fn read_term(_text: &str, _extra: &[(u16, &str, &str)]) -> Result<Sentence, SyntaxError> {
    todo!()
}

/// An atom as it must be written: quoted where it needs to be.
pub fn quoted(_name: &str) -> String {
    todo!()
}
