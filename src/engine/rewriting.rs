//! Edits, reads the result again, and keeps it only if the analysis confirms it.
//!
//! Passes are repeated until one has nothing to change, so a second run changes nothing either. The
//! last pass is `check`'s analysis of the new text. Every mode that was served or proved must still
//! be, and every mode that a plan took on must now be served.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pass::{Name, Pass, Purpose, Standing, name_of};
use super::{Options, Progress};
use crate::program::Program;
use crate::report::{Code, Diagnostic, FileChange, Reason, Report};
use crate::syntax::{FileId, Project, Span};

const PASSES: usize = 12;
/// How often to start again with more predicates left alone.
const ATTEMPTS: usize = 4;

/// The edits to the named files, and what remains to be said once they are made.
pub fn rewrite(project: &Project, options: &Options, progress: Progress) -> Report {
    let original = Program::new(project, &options.outside_signatures);
    let mut frozen = FxHashSet::default();
    let mut trouble = String::new();
    for _ in 0..ATTEMPTS {
        match Attempt::run(&original, options, &frozen, progress) {
            Ok(report) => return report,
            Err(Setback::InVain(names)) => frozen.extend(names),
            Err(Setback::Bug(what)) => {
                trouble = format!(": {what}");
                break;
            }
        }
    }
    let mut report = Pass::new(&original, options, Purpose::Check, progress).report;
    let message = format!("the rewritten program did not pass its second check, so nothing is written{trouble}");
    let help = "this is a bug in blockgen; please report it. `% blockgen: skip` leaves one predicate out".into();
    report.diagnostics.push(Diagnostic { help: Some(help), ..Diagnostic::general(Code::InternalError, message) });
    report
}

enum Setback {
    /// A repair did not lead to a cure, or an edit cost a proof. These are to be left alone.
    InVain(Vec<Name>),
    Bug(String),
}

struct Attempt<'a> {
    original: &'a Program,
    before: FxHashMap<(Name, usize), Standing>,
    reasons: Vec<(FileId, Reason)>,
    warnings: Vec<Diagnostic>,
    has_repairs: bool,
}

impl Attempt<'_> {
    fn run(
        original: &Program,
        options: &Options,
        frozen: &FxHashSet<Name>,
        progress: Progress,
    ) -> Result<Report, Setback> {
        let mut pass = Pass::new(original, options, Purpose::Rewrite(frozen), progress);
        let mut attempt = Attempt {
            original,
            before: pass.standings.clone(),
            reasons: Vec::new(),
            warnings: Vec::new(),
            has_repairs: false,
        };
        let mut project = original.project.clone();
        for number in 0..PASSES {
            attempt.has_repairs |= pass.has_repairs;
            if pass.rewritten.is_empty() {
                // A change that the text does not allow has been left out.
                attempt.has_repairs |= !pass.reasons.is_empty();
                attempt.confirm(&pass)?;
                return Ok(attempt.report(pass.report, &project));
            }
            attempt.note_reasons(&mut pass, number == 0);
            let changed = pass.rewritten.iter().map(|rewritten| rewritten.file).collect_vec();
            project = project
                .with_texts(pass.rewritten.into_iter().map(|rewritten| (rewritten.file, rewritten.text)).collect());
            if let Some((file, error)) =
                changed.iter().map(|id| project.file(*id)).find_map(|file| Some((file, file.errors.first()?)))
            {
                return Err(Setback::Bug(format!(
                    "{} would not be valid Prolog ({})",
                    file.path.display(),
                    error.message
                )));
            }
            pass = Pass::new(
                &Program::new(&project, &options.outside_signatures),
                options,
                Purpose::Rewrite(frozen),
                progress,
            );
        }
        // The repairs go on for ever: whatever they are made for stays as it is.
        let restless =
            attempt.before.iter().filter(|(mode, _)| pass.standings.get(mode).is_none_or(|now| !now.is_served));
        match restless.map(|((name, _), _)| *name).filter(|name| !frozen.contains(name)).collect_vec() {
            names if names.is_empty() => Err(Setback::Bug("the edits do not settle".into())),
            names => Err(Setback::InVain(names)),
        }
    }

    /// Only the first pass's spans are in the original text; later reasons go to their predicate.
    fn note_reasons(&mut self, pass: &mut Pass, is_first: bool) {
        let program = self.original;
        let start_of = |(file, key): Name| Some(program[program.resolve(file, key)?].clauses.first()?.span());
        for (name, span, text) in std::mem::take(&mut pass.reasons) {
            let span = span.filter(|_| is_first).or_else(|| start_of(name)).unwrap_or_default();
            self.reasons.push((name.0, Reason { span, text: format!("{}: {text}", name.1) }));
        }
        for rewritten in &mut pass.rewritten {
            let reason =
                |(span, text)| (rewritten.file, Reason { span: if is_first { span } else { Span::default() }, text });
            self.reasons.extend(std::mem::take(&mut rewritten.notes).into_iter().map(reason));
        }
        self.warnings.append(&mut pass.warnings);
    }

    fn confirm(&self, last: &Pass) -> Result<(), Setback> {
        let mut in_vain = Vec::new();
        for (mode @ (name, _), before) in self.before.iter().sorted_by_key(|(mode, _)| **mode) {
            let Some(now) = last.standings.get(mode) else {
                return Err(Setback::Bug(format!("{} lost a signature", name.1)));
            };
            let (is_harmed, is_let_down) = (before.is_served && !now.is_served, before.is_promised && !now.is_served);
            if (is_harmed || is_let_down) && !self.has_repairs {
                return Err(Setback::Bug(format!("a mode of {} would not be served", name.1)));
            } else if is_harmed || (before.is_proved && !now.is_proved) {
                let program = self.original;
                in_vain.extend(
                    program
                        .graph
                        .reachable_from(program.resolve(name.0, name.1))
                        .into_iter()
                        .filter_map(|id| name_of(program, id)),
                );
            } else if is_let_down {
                in_vain.push(*name);
            }
        }
        if in_vain.is_empty() { Ok(()) } else { Err(Setback::InVain(in_vain)) }
    }

    fn report(mut self, mut report: Report, edited: &Project) -> Report {
        report.diagnostics.append(&mut self.warnings);
        let mut reasons = self.reasons.into_iter().into_group_map();
        for ((id, before), after) in
            self.original.project.iter().zip(&edited.files).filter(|((_, before), after)| before.text != after.text)
        {
            let reasons =
                reasons.remove(&id).unwrap_or_default().into_iter().sorted_by_key(|reason| reason.span.start).collect();
            report.changes.push(FileChange { before: before.clone(), after: after.text.clone(), reasons });
        }
        report
    }
}
