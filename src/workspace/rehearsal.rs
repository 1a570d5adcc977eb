//! A rewrite in memory. Only carrying a plan out shows whether it leads to the cure that a report would promise.

use std::cell::OnceCell;

use super::narrowing;
use crate::cures::Options;
use crate::cures::driver::{self, Cured, Progress};
use crate::program::Program;
use crate::report::Report;

pub struct Rehearsal<'a> {
    whole: &'a Program,
    narrowed: Option<Program>,
    pub options: &'a Options,
    pub progress: Progress<'a>,
    outcome: OnceCell<Option<Cured>>,
}

impl<'a> Rehearsal<'a> {
    /// For what ails in a report on the program.
    pub fn new(report: &Report, whole: &'a Program, options: &'a Options, progress: Progress<'a>) -> Self {
        let narrowed = narrowing::around_ailments(report, whole, options);
        Rehearsal { whole, narrowed, options, progress, outcome: OnceCell::new() }
    }

    pub fn program(&self) -> &Program {
        self.narrowed.as_ref().unwrap_or(self.whole)
    }

    /// What order and delays achieve. It is worked out when it is first asked for.
    pub fn outcome(&self) -> Option<&Cured> {
        self.outcome.get_or_init(|| driver::order_and_delay(self.program(), self.options, self.progress).ok()).as_ref()
    }

    /// The same, if the report has needed it.
    pub fn outcome_so_far(&self) -> Option<&Cured> {
        self.outcome.get()?.as_ref()
    }
}
