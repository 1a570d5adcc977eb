//! Runs the stages for `check` and `rewrite`, without I/O.

use crate::program::Dialect;
use crate::report::Report;
use crate::syntax::Project;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub keep_blocks: bool,
    pub closed: bool,
    pub coroutine: bool,
    pub specialize: bool,
    /// `None` keeps the form that a file already uses, and is otherwise `portable`.
    pub dialect: Option<Dialect>,
    /// PlDoc lines, without `%!`, for predicates that the project does not define.
    pub outside_signatures: Vec<String>,
}

/// Told how many of how many parts of a phase are done, from any thread.
pub type Progress<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);

/// Judges the named files as written. Files that could not be read are reported too.
pub fn check(_project: &Project, _options: &Options, _progress: Progress) -> Report {
    Report::default()
}

/// The edits to the named files, and what remains to be said once they are made.
pub fn rewrite(_project: &Project, _options: &Options, _progress: Progress) -> Report {
    Report::default()
}
