//! What the runs show.
//!
//! The program as written is the standard only where it ends cleanly. Elsewhere the rewritten one is
//! held to what a signature promises: an end, no built-in called too soon, and no goal left waiting.

use std::path::PathBuf;

use itertools::Itertools;

use super::effects::Hazard;
use super::protocol::{End, Run};
use crate::report::{Place, Status};

pub struct FileResult {
    pub(super) path: PathBuf,
    /// Whether the rewrite changes this file, or one that its modes need.
    pub(super) is_edited: bool,
    /// As written, and as rewritten.
    pub(super) loading: [Loading; 2],
    pub(super) modes: Vec<ModeResult>,
}

#[derive(Clone, Default)]
pub struct Loading {
    pub errors: Vec<String>,
    /// It did not come to an end, or it ended the process.
    pub hangs: bool,
}

pub struct ModeResult {
    pub place: Place,
    pub title: String,
    pub may_be_endless: bool,
    /// The smallest query first.
    pub pairs: Result<Vec<Pair>, Skip>,
}

pub enum Skip {
    Reaches(Hazard),
    NoInput,
    NotLoaded,
}

/// One query on both versions.
pub struct Pair {
    pub written: Run,
    pub rewritten: Run,
}

/// From the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The rewrite changes the answers, or spoils a query that ended cleanly.
    Harmed,
    /// It misbehaves in both versions.
    Faulty,
    /// It ends cleanly in neither version, in a way that its author may have meant.
    Undecided,
    Cured,
    Clean,
}

impl Verdict {
    pub fn is_fault(self) -> bool {
        self <= Verdict::Faulty
    }
}

impl Pair {
    fn verdict(&self, may_be_endless: bool) -> Verdict {
        let Pair { written, rewritten } = self;
        match (written.is_clean(), rewritten.is_clean()) {
            (true, true) if written.answers == rewritten.answers => Verdict::Clean,
            (true, _) => Verdict::Harmed,
            (false, true) if written.end == End::TooManyAnswers || self.lost_answer().is_some() => Verdict::Harmed,
            (false, true) => Verdict::Cured,
            (false, false) if rewritten.waiting.is_some() => Verdict::Faulty,
            (false, false) => match &rewritten.end {
                End::Loops if may_be_endless => Verdict::Undecided,
                End::Loops | End::Crashes => Verdict::Faulty,
                End::Raises(error) if breaks_signature(error) => Verdict::Faulty,
                End::Raises(_) | End::TooManyAnswers | End::Finished => Verdict::Undecided,
            },
        }
    }

    /// An answer that the rewritten program gives less often.
    pub fn lost_answer(&self) -> Option<&str> {
        surplus(&self.written, &self.rewritten)
    }

    pub fn new_answer(&self) -> Option<&str> {
        surplus(&self.rewritten, &self.written)
    }
}

fn surplus<'a>(more: &'a Run, fewer: &Run) -> Option<&'a str> {
    let merged = more.answers.iter().merge_join_by(&fewer.answers, |a, b| a.cmp(b));
    merged.filter(|side| side.is_left()).find_map(|side| side.left()).map(String::as_str)
}

/// Other errors, such as a division by zero or a `throw/1`, may be how a program refuses an input.
fn breaks_signature(error: &str) -> bool {
    ["instantiation_error", "uninstantiation_error(", "type_error(evaluable,"].iter().any(|one| error.starts_with(one))
}

impl ModeResult {
    /// Each verdict that some query gets, the worst first, with the smallest such query.
    pub fn findings(&self) -> Vec<(Verdict, &Pair)> {
        let judged = self.pairs.iter().flatten().map(|pair| (pair.verdict(self.may_be_endless), pair));
        judged.sorted_by_key(|(verdict, _)| *verdict).dedup_by(|a, b| a.0 == b.0).collect()
    }

    /// `None` for a mode that was not run.
    pub fn verdict(&self) -> Option<Verdict> {
        self.findings().first().map(|(verdict, _)| *verdict)
    }
}

impl FileResult {
    pub(super) fn loads_worse(&self) -> bool {
        let [written, rewritten] = &self.loading;
        !written.hangs && (rewritten.hangs || rewritten.errors.len() > written.errors.len())
    }

    fn status(&self) -> Status {
        if self.loading[0].hangs {
            Status::Trouble
        } else if self.loads_worse() || self.modes.iter().filter_map(ModeResult::verdict).any(Verdict::is_fault) {
            Status::Fault
        } else {
            Status::Clean
        }
    }
}

pub fn status(files: &[FileResult]) -> Status {
    files.iter().map(FileResult::status).max().unwrap_or(Status::Clean)
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    /// A run is written as its end and its answers: `finished a b`.
    fn run(text: &str) -> Run {
        let mut words = text.split(' ').map(String::from);
        let first = words.next().unwrap();
        let end = match first.as_str() {
            "finished" | "waits" => End::Finished,
            "loops" => End::Loops,
            "many" => End::TooManyAnswers,
            "crashes" => End::Crashes,
            error => End::Raises(error.into()),
        };
        Run { answers: words.collect(), waiting: (first == "waits").then_some(first), ..Run::lost("p(X)", end) }
    }

    #[track_caller]
    fn check(written: &str, rewritten: &str, expected: Verdict) {
        assert_eq!(Pair { written: run(written), rewritten: run(rewritten) }.verdict(false), expected);
    }

    #[test]
    fn a_query_that_ended_cleanly_must_keep_its_answers() {
        check("finished a b", "finished a b", Clean);
        for rewritten in ["finished a", "finished a b b", "finished a c", "loops a b", "waits a b", "many", "oops"] {
            check("finished a b", rewritten, Harmed);
        }
    }

    #[test]
    fn a_cure_keeps_the_answers_that_came_before_the_fault() {
        check("loops a", "finished a b", Cured);
        check("instantiation_error", "finished", Cured);
        check("waits", "finished a", Cured);
        check("loops a a", "finished a b", Harmed);
        check("many a", "finished a", Harmed);
    }

    #[test]
    fn only_a_broken_signature_is_a_fault_in_both_versions() {
        for rewritten in ["loops", "waits", "crashes", "instantiation_error", "type_error(evaluable,a/0)"] {
            check("loops", rewritten, Faulty);
        }
        check("evaluation_error(zero_divisor)", "evaluation_error(zero_divisor)", Undecided);
        check("many", "many", Undecided);
        assert_eq!(Pair { written: run("loops"), rewritten: run("loops") }.verdict(true), Undecided);
    }
}
