//! One run of a case: the binary works on a copy in a temporary folder, and SWI-Prolog runs the result.

use serde_json::Value;

use super::case::{self, Case, Wording};
use crate::prolog::swipl;
use crate::support::{BLOCKGEN, Outcome, Scratch, run};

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
    folder: Scratch,
}

impl<'a> Trial<'a> {
    pub fn new(case: &'a Case, dialect: Dialect) -> Self {
        Trial { case, dialect, folder: Scratch::repository(&[(case.file_name(), &case.text)]) }
    }

    /// What a user sees of the case's command, with a rewrite only previewed.
    pub fn transcript(&self) -> String {
        let mut arguments = self.arguments();
        if self.case.rewrites() {
            arguments.push("--diff");
        }
        let outcome = self.blockgen(&arguments);
        let (stdout, stderr, status) = (outcome.text(), &outcome.stderr, status(&outcome));
        assert_eq!(self.text(), self.case.text, "{} was written to", self.case.path);
        format!("$ blockgen {} {}\n{stdout}{stderr}exit {status}\n", arguments.join(" "), self.case.file_name())
    }

    pub fn judge(&self) -> Verdict {
        let first = self.blockgen(&self.arguments());
        let result = self.text();
        self.judge_result(&first, &result).map_err(|why| format!("{why}\n{}{}", first.text(), first.stderr))
    }

    fn judge_result(&self, first: &Outcome, result: &str) -> Verdict {
        require(self.case.statuses.contains(&status(first)), || format!("the exit status is {}", status(first)))?;
        if self.dialect == Dialect::AsStated {
            self.case.wording.iter().try_for_each(|wording| self.has_wording(wording, first, result))?;
        }
        for comment in case::line_comments(&self.case.text) {
            require(result.contains(comment), || format!("the comment `{comment}` is lost"))?;
        }
        if self.case.rewrites() {
            self.diff_gives(&first.text(), result)?;
            self.second_run_changes_nothing(status(first), result)?;
            if status(first) == 0 {
                self.check_passes()?;
            }
        }
        if let Some(proved) = self.case.proved {
            self.proof_is(proved)?;
        }
        if status(first) == UNREADABLE { Ok(()) } else { self.runs_on_prolog() }
    }

    fn has_wording(&self, wording: &Wording, first: &Outcome, result: &str) -> Verdict {
        match wording {
            Wording::Unchanged => require(result == self.case.text, || "the file changed".into()),
            Wording::Says(text) => require(first.stderr.contains(text), || format!("standard error lacks `{text}`")),
            Wording::Keeps(text) => {
                require(case::program(result).contains(text), || format!("the result lacks `{text}`"))
            }
        }
    }

    fn diff_gives(&self, diff: &str, result: &str) -> Verdict {
        let original = Trial::new(self.case, self.dialect);
        if !diff.is_empty() {
            let applied = run(original.folder.command("git").args(["apply", "-"]), diff);
            require(status(&applied) == 0, || format!("`git apply` refuses the diff: {}", applied.stderr))?;
        }
        require(original.text() == result, || "the diff does not give the written file".into())
    }

    fn second_run_changes_nothing(&self, first_status: i32, result: &str) -> Verdict {
        let again = self.blockgen(&self.arguments());
        let same = status(&again) == first_status && again.stdout.is_empty() && self.text() == result;
        require(same, || format!("a second run exits with {}:\n{}{}", status(&again), again.text(), again.stderr))
    }

    fn check_passes(&self) -> Verdict {
        let mut arguments = self.arguments();
        arguments[0] = "check";
        let check = self.blockgen(&arguments);
        require(status(&check) == 0, || format!("`check` refuses the result:\n{}", check.stderr))
    }

    fn proof_is(&self, expected: bool) -> Verdict {
        let check = self.blockgen(&["check", "--format", "json"]);
        let report: Value =
            serde_json::from_slice(&check.stdout).map_err(|error| format!("no JSON report: {error}"))?;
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
        let mut command = swipl(&self.folder, "expect.pl", "meets_expectations");
        let prolog = run(command.args(["--", self.case.file_name(), form]), &self.case.goals);
        require(status(&prolog) == 0 && prolog.stderr.is_empty(), || format!("on SWI-Prolog: {}", prolog.stderr))?;
        self.case.prints.iter().try_for_each(|text| {
            require(prolog.text().contains(text), || format!("loading prints `{}`, not `{text}`", prolog.text()))
        })
    }

    fn arguments(&self) -> Vec<&str> {
        let mut arguments: Vec<&str> = self.case.arguments.iter().map(String::as_str).collect();
        if self.dialect == Dialect::When {
            arguments.extend(["--dialect", "when"]);
        }
        arguments
    }

    fn blockgen(&self, arguments: &[&str]) -> Outcome {
        run(self.folder.command(BLOCKGEN).args(arguments).arg(self.case.file_name()), "")
    }

    fn text(&self) -> String {
        self.folder.read(self.case.file_name())
    }
}

fn require(holds: bool, why: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(why()) }
}

fn status(outcome: &Outcome) -> i32 {
    outcome.status.unwrap_or_else(|| panic!("a signal ended the process: {}", outcome.stderr))
}
