//! One run of a case: the binary works on a copy in a temporary folder, and SWI-Prolog runs the result.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use super::case::{self, Case, Wording};
use crate::process::{self, Finished};

/// What fell short, if anything did.
pub type Verdict = Result<(), String>;

/// The exit status for a file that cannot be read, and so cannot be loaded either.
const UNREADABLE: i32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    AsStated,
    When,
}

pub struct Trial<'a> {
    case: &'a Case,
    dialect: Dialect,
    folder: TempDir,
}

impl<'a> Trial<'a> {
    pub fn new(case: &'a Case, dialect: Dialect) -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join(case.file_name()), &case.text).unwrap();
        Trial { case, dialect, folder }
    }

    /// What a user sees of the case's command, with a rewrite only previewed.
    pub fn transcript(&self) -> String {
        let mut arguments = self.arguments();
        if self.case.rewrites() {
            arguments.push("--diff");
        }
        let Finished { status, stdout, stderr } = self.blockgen(&arguments);
        assert_eq!(self.text(), self.case.text, "{} was written to", self.case.path);
        format!("$ blockgen {} {}\n{stdout}{stderr}exit {status}\n", arguments.join(" "), self.case.file_name())
    }

    pub fn judge(&self) -> Verdict {
        let run = self.blockgen(&self.arguments());
        let result = self.text();
        self.judge_result(&run, &result).map_err(|why| format!("{why}\n{}{}", run.stdout, run.stderr))
    }

    fn judge_result(&self, run: &Finished, result: &str) -> Verdict {
        require(self.case.statuses.contains(&run.status), || format!("the exit status is {}", run.status))?;
        if self.dialect == Dialect::AsStated {
            self.case.wording.iter().try_for_each(|wording| self.has_wording(wording, run, result))?;
        }
        for comment in case::line_comments(&self.case.text) {
            require(result.contains(comment), || format!("the comment `{comment}` is lost"))?;
        }
        if self.case.rewrites() {
            self.diff_gives(&run.stdout, result)?;
            self.second_run_changes_nothing(run.status, result)?;
            if run.status == 0 {
                self.check_passes()?;
            }
        }
        if let Some(proved) = self.case.proved {
            self.proof_is(proved)?;
        }
        if run.status == UNREADABLE { Ok(()) } else { self.runs_on_prolog() }
    }

    fn has_wording(&self, wording: &Wording, run: &Finished, result: &str) -> Verdict {
        match wording {
            Wording::Unchanged => require(result == self.case.text, || "the file changed".into()),
            Wording::Says(text) => require(run.stderr.contains(text), || format!("standard error lacks `{text}`")),
            Wording::Keeps(text) => {
                require(case::program(result).contains(text), || format!("the result lacks `{text}`"))
            }
        }
    }

    fn diff_gives(&self, diff: &str, result: &str) -> Verdict {
        let original = Trial::new(self.case, self.dialect);
        if !diff.is_empty() {
            let folder = original.folder.path();
            let mut git = Command::new("git");
            // Inside a repository, git would take the diff's paths from that repository's root.
            git.env("GIT_CEILING_DIRECTORIES", folder.parent().unwrap());
            let applied = process::run(git.args(["apply", "-"]).current_dir(folder), diff);
            require(applied.status == 0, || format!("`git apply` refuses the diff: {}", applied.stderr))?;
        }
        require(original.text() == result, || "the diff does not give the written file".into())
    }

    fn second_run_changes_nothing(&self, status: i32, result: &str) -> Verdict {
        let again = self.blockgen(&self.arguments());
        let same = again.status == status && again.stdout.is_empty() && self.text() == result;
        require(same, || format!("a second run exits with {}:\n{}{}", again.status, again.stdout, again.stderr))
    }

    fn check_passes(&self) -> Verdict {
        let mut arguments = self.arguments();
        arguments[0] = "check";
        let check = self.blockgen(&arguments);
        require(check.status == 0, || format!("`check` refuses the result:\n{}", check.stderr))
    }

    fn proof_is(&self, expected: bool) -> Verdict {
        let check = self.blockgen(&["check", "--format", "json"]);
        let report: Value = serde_json::from_str(&check.stdout).map_err(|error| format!("no JSON report: {error}"))?;
        let procedures = report["procedures"].as_array().into_iter().flatten();
        let (proved, unknown): (Vec<_>, Vec<_>) = procedures
            .filter(|procedure| procedure["declared"] == true)
            .partition(|procedure| procedure["termination"] == "proved");
        let holds = if expected { unknown.is_empty() && !proved.is_empty() } else { !unknown.is_empty() };
        require(holds, || {
            format!(
                "{} declared modes are proved, and these are not: {}",
                proved.len(),
                Value::from_iter(unknown.into_iter().cloned())
            )
        })
    }

    fn runs_on_prolog(&self) -> Verdict {
        let form = match self.dialect {
            Dialect::AsStated => "block",
            Dialect::When => "when",
        };
        let mut swipl = process::swipl("expect.pl", "meets_expectations");
        swipl.args(["--", self.case.file_name(), form]).current_dir(&self.folder);
        let prolog = process::run(&mut swipl, &self.case.goals);
        require(prolog.status == 0 && prolog.stderr.is_empty(), || format!("on SWI-Prolog: {}", prolog.stderr))?;
        self.case.prints.iter().try_for_each(|text| {
            require(prolog.stdout.contains(text), || format!("loading prints `{}`, not `{text}`", prolog.stdout))
        })
    }

    fn arguments(&self) -> Vec<&str> {
        let mut arguments: Vec<&str> = self.case.arguments.iter().map(String::as_str).collect();
        if self.dialect == Dialect::When {
            arguments.extend(["--dialect", "when"]);
        }
        arguments
    }

    fn blockgen(&self, arguments: &[&str]) -> Finished {
        let mut command = Command::new(env!("CARGO_BIN_EXE_blockgen"));
        command.args(arguments).arg(self.case.file_name()).current_dir(&self.folder).env("NO_COLOR", "1");
        process::run(&mut command, "")
    }

    fn text(&self) -> String {
        fs::read_to_string(self.folder.path().join(self.case.file_name())).unwrap()
    }
}

fn require(holds: bool, why: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(why()) }
}
