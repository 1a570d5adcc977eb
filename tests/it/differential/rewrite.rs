//! What blockgen makes of a batch of cases. Each is a project in a folder of its own, and one process takes them all.

use std::env;
use std::path::{self, Path, PathBuf};

use itertools::Itertools;
use serde_json::Value;

use super::case::Case;
use super::text::{File, MAIN, SWI_IMPORT};
use crate::support::{BLOCKGEN, Outcome, Scratch, run};

/// Warnings that take back nothing of the claim that a mode is served.
const NO_RESERVATION: [&str; 5] =
    ["termination-unknown", "redundant-block", "answer-order-changed", "search-budget", "test-not-moved"];

/// The program under test.
pub struct Blockgen {
    binary: PathBuf,
    /// For every command.
    pub flags: String,
}

pub struct Rewrite {
    pub written: Version,
    /// `None` if nothing was changed.
    pub edited: Option<Version>,
    /// Whether `rewrite` reported an error.
    pub is_refused: bool,
    /// What a second `rewrite` would change.
    pub second_diff: Option<String>,
    /// What a command said that crashed, was killed or gave exit status 2.
    pub trouble: Option<String>,
}

/// A text, and what `check` says of it.
pub struct Version {
    pub files: Vec<File>,
    procedures: Vec<Value>,
    diagnostics: Vec<Value>,
}

impl Blockgen {
    pub fn from_environment() -> Blockgen {
        let binary = env::var_os("BLOCKGEN_BINARY").map_or(BLOCKGEN.into(), |given| path::absolute(given).unwrap());
        Blockgen { binary, flags: env::var("BLOCKGEN_OPTIONS").unwrap_or_default() }
    }

    /// A run that would never end is killed.
    pub fn run(&self, folder: &Scratch, arguments: &str) -> Outcome {
        let line = format!("ulimit -t 300 && exec \"$0\" {arguments} --jobs 1 {}", self.flags);
        run(folder.command("sh").args(["-c", &line]).arg(&self.binary), "")
    }

    pub fn rewrite(&self, cases: &[Case]) -> Vec<Rewrite> {
        let mut batch = Batch { blockgen: self, scratch: Scratch::with(&[]), trouble: None };
        let sources = cases.iter().map(|case| case.program.source()).collect_vec();
        for (id, (case, files)) in cases.iter().zip(&sources).enumerate() {
            batch.scratch.write(&format!("{}blockgen.toml", folder(id)), case.settings.join("\n"));
            files.iter().for_each(|file| batch.scratch.write(&(folder(id) + file.name), &file.text));
        }
        let all = (0..cases.len()).collect_vec();
        let (before, errors) = (batch.check(&all), batch.run("rewrite --quiet", &all).stderr);
        let results = all.iter().map(|id| batch.read(*id, &sources[*id])).collect_vec();
        let edited = all.iter().copied().filter(|id| results[*id] != sources[*id]).collect_vec();
        let (after, second_diff) = match edited.is_empty() {
            true => Default::default(),
            false => (batch.check(&edited), batch.run("rewrite --quiet --diff", &edited).text()),
        };
        if batch.trouble.is_some() && cases.len() > 1 {
            return cases.chunks(1).flat_map(|alone| self.rewrite(alone)).collect();
        }
        let rewrite = |(id, (source, result))| Rewrite {
            written: Version::new(source, &before, id),
            edited: edited.contains(&id).then(|| Version::new(result, &after, id)),
            is_refused: errors.contains(&folder(id)),
            second_diff: second_diff.split("--- a/").find(|diff| diff.starts_with(&folder(id))).map(String::from),
            trouble: batch.trouble.clone(),
        };
        sources.into_iter().zip(results).enumerate().map(rewrite).collect()
    }
}

struct Batch<'a> {
    blockgen: &'a Blockgen,
    scratch: Scratch,
    trouble: Option<String>,
}

fn folder(id: usize) -> String {
    format!("case{id}/")
}

impl Batch<'_> {
    fn run(&mut self, command: &str, ids: &[usize]) -> Outcome {
        let outcome =
            self.blockgen.run(&self.scratch, &format!("{command} {}", ids.iter().copied().map(folder).join(" ")));
        if !matches!(outcome.status, Some(0 | 1)) {
            self.trouble = Some(format!("{command}: {}", outcome.stderr));
        }
        outcome
    }

    fn check(&mut self, ids: &[usize]) -> Value {
        serde_json::from_slice(&self.run("check --format json", ids).stdout).unwrap_or_default()
    }

    fn read(&self, id: usize, files: &[File]) -> Vec<File> {
        files.iter().map(|&File { name, .. }| File { name, text: self.scratch.read(&(folder(id) + name)) }).collect()
    }
}

impl Rewrite {
    pub fn result(&self) -> &Version {
        self.edited.as_ref().unwrap_or(&self.written)
    }
}

fn is_in(row: &Value, file: &str) -> bool {
    row["file"].as_str().is_some_and(|path| Path::new(path).ends_with(file))
}

impl Version {
    fn new(files: Vec<File>, report: &Value, id: usize) -> Version {
        let folder = folder(id);
        let is_own = |row: &&Value| row["file"].as_str().is_some_and(|path| path.starts_with(&folder));
        let own = |key: &str| report[key].as_array().into_iter().flatten().filter(is_own).cloned().collect();
        Version { files, procedures: own("procedures"), diagnostics: own("diagnostics") }
    }

    /// Whether `check` lists the mode of this signature, and says this of it.
    fn says(&self, signature: &File, claim: fn(&Value) -> bool) -> bool {
        let text = &self.files.iter().find(|file| file.name == signature.name).unwrap().text;
        let line = 1 + text.lines().position(|line| line == signature.text).expect("no comment is lost");
        let is_its_row = |row: &&Value| row["declared"] == true && is_in(row, signature.name) && row["line"] == line;
        let rows = self.procedures.iter().filter(is_its_row).collect_vec();
        !rows.is_empty() && rows.into_iter().all(claim)
    }

    pub fn proves(&self, signature: &File) -> bool {
        self.says(signature, |row| row["termination"] == "proved")
    }

    /// Whether `check` calls the mode served, with no error or reservation anywhere in the program.
    pub fn serves(&self, signature: &File) -> bool {
        let is_harmless = |diagnostic: &Value| NO_RESERVATION.iter().any(|code| diagnostic["code"] == *code);
        self.diagnostics.iter().all(is_harmless)
            && self.says(signature, |row| row["served"] == true && row["followed"] == true)
    }

    /// Each query that `check` offers for a predicate of the main file, with its outcome.
    pub fn witnesses(&self) -> impl Iterator<Item = (&str, &str)> {
        let witnesses = self.procedures.iter().filter(|row| is_in(row, MAIN)).map(|row| &row["witness"]);
        witnesses.filter_map(|witness| Some((witness["query"].as_str()?, witness["outcome"].as_str()?))).unique()
    }

    pub fn first_error(&self) -> Option<&str> {
        self.diagnostics.iter().find(|diagnostic| diagnostic["severity"] == "error")?["code"].as_str()
    }

    pub fn count(&self, text: &str) -> usize {
        self.files.iter().map(|file| file.text.matches(text).count()).sum()
    }

    pub fn delay_count(&self) -> usize {
        [":- block ", "when(", "freeze("].into_iter().map(|text| self.count(text)).sum()
    }

    /// Whether its blocks are declared as only other engines take them.
    pub fn is_bare(&self) -> bool {
        self.count("use_package(") > 0 || (self.count(":- block ") > 0 && self.count(SWI_IMPORT) == 0)
    }
}
