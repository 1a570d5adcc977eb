//! One generated program with its options and queries, and what blockgen makes of it.

use fastrand::Rng;
use itertools::Itertools;

use super::generate::{self, chance, pick};
use super::model::{DelayStyle, Mode, Predicate, Program};
use crate::support::{BLOCKGEN, Outcome, Scratch, run};

const FLAGS: [&str; 4] = ["--keep-blocks", "--closed", "--coroutine", "--specialize"];
const DIALECTS: [&str; 5] =
    ["--dialect=portable", "--dialect=sicstus", "--dialect=swi", "--dialect=ciao", "--dialect=when"];

/// The size of the inputs of each query of a mode.
const SIZES: [usize; 9] = [0, 1, 1, 2, 2, 3, 3, 4, 4];

#[derive(Clone)]
pub struct Case {
    pub seed: u64,
    pub program: Program,
    pub options: Vec<&'static str>,
}

impl Case {
    pub fn new(seed: u64) -> Case {
        let random = &mut Rng::with_seed(seed);
        let mut options: Vec<_> = FLAGS.into_iter().filter(|_| chance(random, 25)).collect();
        options.extend(chance(random, 70).then(|| pick(random, &DIALECTS)));
        Case { seed, program: generate::program(random), options }
    }

    /// The arguments of each query of a mode, as a Prolog list of lists.
    pub fn queries(&self, predicate: &Predicate, mode: &Mode) -> String {
        let random = &mut Rng::with_seed(self.seed);
        let query = |size| {
            let marked = mode.marks.chars().zip(&predicate.parameters);
            let mut args = marked
                .map(|(mark, one)| if mark == '+' { generate::value(one.sort, size, random) } else { "_".into() });
            format!("[{}]", args.join(", "))
        };
        format!("[{}]", SIZES.into_iter().map(query).unique().join(", "))
    }

    /// Whether the rewritten program may declare blocks as only other engines take them.
    pub fn allows_bare_blocks(&self, is_refused: bool) -> bool {
        let was_bare = self.program.delays == DelayStyle::Bare && self.program.has_blocks();
        match self.options.iter().find_map(|option| option.strip_prefix("--dialect=")) {
            Some("sicstus" | "ciao") => true,
            Some(_) => was_bare && is_refused,
            None => was_bare,
        }
    }

    pub fn rewrite(&self) -> Rewrite {
        let (scratch, source) = (Scratch::with(&[]), self.program.source());
        // A run that would never end is killed, and counts as trouble.
        let blockgen = |command: &str, text: &str| {
            let line = format!("ulimit -t 120 && exec \"$0\" {command} - -j1 {}", self.options.join(" "));
            run(scratch.command("sh").args(["-c", &line, BLOCKGEN]), text)
        };
        let version = |text: String| Version { check: blockgen("check --format json", &text), text };
        let first = blockgen("rewrite", &source);
        let edited = (first.text() != source).then(|| (version(first.text()), blockgen("rewrite", &first.text())));
        let (edited, second) = edited.unzip();
        Rewrite { written: version(source), first, edited, second }
    }
}

pub struct Rewrite {
    pub written: Version,
    pub first: Outcome,
    /// `None` if nothing was changed.
    pub edited: Option<Version>,
    /// The rewrite of the edited program.
    pub second: Option<Outcome>,
}

impl Rewrite {
    pub fn result(&self) -> &Version {
        self.edited.as_ref().unwrap_or(&self.written)
    }

    pub fn is_refused(&self) -> bool {
        self.first.status != Some(0)
    }
}

/// A text, and what `check` says of it.
pub struct Version {
    pub text: String,
    pub check: Outcome,
}

impl Version {
    fn listed(&self, key: &str) -> Vec<serde_json::Value> {
        let report: serde_json::Value = serde_json::from_slice(&self.check.stdout).unwrap_or_default();
        report[key].as_array().cloned().unwrap_or_default()
    }

    pub fn is_proved(&self, predicate: &Predicate, mode: &Mode) -> bool {
        // The rest of a grammar rule's list is marked `?`.
        let marks = |row: &serde_json::Value| row["mode"].as_str().unwrap().replace('?', "-");
        self.listed("procedures").iter().any(|row| {
            row["declared"] == true
                && row["termination"] == "proved"
                && row["predicate"] == predicate.indicator()
                && marks(row) == mode.marks
        })
    }

    pub fn first_error(&self) -> Option<String> {
        let error = self.listed("diagnostics").into_iter().find(|diagnostic| diagnostic["severity"] == "error")?;
        error["code"].as_str().map(String::from)
    }

    pub fn has_block_directive(&self) -> bool {
        self.text.contains(":- block ")
    }

    pub fn delay_count(&self) -> usize {
        self.text.matches(":- block ").count() + self.text.matches("when(").count()
    }
}
