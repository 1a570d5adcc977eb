//! Suggests `--specialize` only where a trial shows that it helps.

use super::rewriting::trial;
use super::{Options, Progress};
use crate::program::Program;
use crate::report::{Code, Diagnostic, Report, Severity, findings};

/// Changes the advice of those diagnostics in a report on `program` that the flag would cure.
pub fn suggest_specializing(report: &mut Report, program: &Program, options: &Options, progress: Progress) {
    let options = Options { specialize: true, ..options.clone() };
    let Some(trial) = trial(program, &options, progress).filter(|trial| !trial.specialized.is_empty()) else { return };
    let is_specialized = |diagnostic: &Diagnostic| {
        trial.specialized.iter().any(|(file, key)| {
            diagnostic.predicate == Some(key.to_string())
                && diagnostic.path() == Some(&*program.project.file(*file).path)
        })
    };
    for diagnostic in &mut report.diagnostics {
        let is_alike =
            |other: &&Diagnostic| other.predicate == diagnostic.predicate && other.path() == diagnostic.path();
        let mut remaining = trial.report.diagnostics.iter().filter(is_alike);
        let has_error = remaining.clone().any(|other| other.code.severity() == Severity::Error);
        let is_proved = !remaining.any(|other| other.code == Code::TerminationUnknown);
        let is_cured = match diagnostic.code {
            Code::TerminationUnknown => is_proved,
            code => code.severity() == Severity::Error && is_specialized(diagnostic),
        };
        if is_cured && !has_error {
            findings::suggest_specializing(diagnostic, is_proved);
        }
    }
}
