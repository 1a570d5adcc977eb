//! What passes between blockgen and `driver.pl`: a job of Prolog terms, and lines of results.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::mirror::Image;
use crate::syntax::{Atom, quoted};

pub const DRIVER: &str = include_str!("driver.pl");
/// The driver loads this from `time_limit.pl` beside it.
pub const TIME_LIMIT: &str = include_str!("time_limit.pl");

/// The time for one query, however few inferences it makes.
pub const QUERY_SECONDS: u64 = 10;

/// A query is stopped at this many answers.
pub const MOST_ANSWERS: usize = 1000;

/// Something that can run `driver.pl`.
pub trait Prolog: Sync {
    type Error: Send;

    fn run(&self, job: &Job) -> Result<Transcript, Self::Error>;
}

/// The work of one Prolog process.
pub struct Job<'a> {
    pub(super) image: &'a Image,
    pub(super) requests: &'a [Request<'a>],
}

pub(super) struct Request<'a> {
    /// Once one request of a series has looped, the later ones get a small part of their limits.
    pub series: Option<usize>,
    pub module: Option<Atom>,
    pub goal: &'a str,
    pub inferences: u64,
}

impl Job<'_> {
    /// The files to write, each with the path of its original.
    pub fn files(&self) -> &[(PathBuf, String)] {
        &self.image.texts
    }

    /// What the driver reads. `place` gives the path of a file's copy.
    pub fn text(&self, place: impl Fn(&Path) -> PathBuf) -> String {
        let entries = self.image.entries.iter().map(|path| quoted(&place(path).to_string_lossy())).join(", ");
        let requests = self.requests.iter().map(|Request { series, module, goal, inferences }| {
            let series = series.map_or("none".into(), |number| number.to_string());
            let module = quoted(module.as_deref().unwrap_or("user"));
            format!("query({series}, {module}, ({goal}), limits({inferences}, {QUERY_SECONDS}, {MOST_ANSWERS})).\n")
        });
        format!("load([{entries}]).\n") + &requests.collect::<String>()
    }
}

/// What the driver wrote before its process ended.
pub struct Transcript {
    pub text: String,
    /// The process was stopped because it had fallen silent.
    pub timed_out: bool,
}

/// What became of one query.
#[derive(Clone, Debug)]
pub struct Run {
    /// The goal as Prolog prints it.
    pub goal: String,
    pub end: End,
    pub inferences: u64,
    pub answer_count: usize,
    /// Canonical and sorted. Of a search that did not end, only the first few.
    pub answers: Vec<String>,
    /// A goal that an answer left waiting. Such answers are counted, but not listed.
    pub waiting: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    /// The whole search is over.
    Finished,
    /// It ran out of inferences, stack or time.
    Loops,
    TooManyAnswers,
    Raises(String),
    Crashes,
}

impl Run {
    /// A query that took its process with it.
    pub fn lost(goal: &str, end: End) -> Run {
        Run { goal: goal.into(), end, inferences: 0, answer_count: 0, answers: Vec::new(), waiting: None }
    }

    pub fn is_clean(&self) -> bool {
        self.end == End::Finished && self.waiting.is_none()
    }
}

#[derive(Default)]
pub(super) struct Reply {
    pub load_errors: Vec<String>,
    pub is_loaded: bool,
    pub runs: Vec<Run>,
}

impl Transcript {
    pub(super) fn parse(&self) -> Reply {
        let mut reply = Reply::default();
        for line in self.text.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n')) {
            match line.split('\t').collect_vec()[..] {
                ["load_error", message] => reply.load_errors.push(message.into()),
                ["loaded"] => reply.is_loaded = true,
                ["run", ref fields @ ..] if let Some(run) = parse_run(fields) => reply.runs.push(run),
                _ => break,
            }
        }
        reply
    }
}

fn parse_run(fields: &[&str]) -> Option<Run> {
    let [goal, end, error, inferences, answer_count, waiting, answers @ ..] = fields else { return None };
    let end = match *end {
        "finished" => End::Finished,
        "loops" => End::Loops,
        "too_many_answers" => End::TooManyAnswers,
        "raises" => End::Raises(error.to_string()),
        _ => return None,
    };
    Some(Run {
        goal: goal.to_string(),
        end,
        inferences: inferences.parse().ok()?,
        answer_count: answer_count.parse().ok()?,
        answers: answers.iter().map(ToString::to_string).sorted().collect(),
        waiting: (!waiting.is_empty()).then(|| waiting.to_string()),
    })
}
