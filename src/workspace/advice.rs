//! Suggests a cure that was not asked for, where trying it in memory shows that it helps.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::rehearsal::Rehearsal;
use crate::cures::Optional;
use crate::cures::driver::{self, Cured};
use crate::program::{PredicateId, Program};
use crate::report::findings::RUN_REWRITE;
use crate::report::{Code, Diagnostic, Report, Termination};

const ONE_ORDER_PER_MODE: &str =
    "each mode has an order of its own: `blockgen rewrite --specialize` writes one per mode";

/// A predicate as a diagnostic names it: by its file, and as `name/arity`.
type Named = (PathBuf, String);

/// Changes the help of those diagnostics in a report on `program` that one of the cures would remove.
pub fn suggest(cures: &BTreeSet<Optional>, report: &mut Report, rehearsal: &Rehearsal) {
    let (program, options) = (rehearsal.program(), rehearsal.options);
    // Where several would do, the first has the last word.
    for cure in cures.iter().rev().filter(|cure| !options.allows(**cure)) {
        if let Ok(cured) = driver::order_and_delay(program, &options.with([*cure]), rehearsal.progress) {
            advise(*cure, &cured, report, program);
        }
    }
}

/// Says of each proved loop whether `rewrite` leaves its mode proved to end.
pub fn promise_ends(report: &mut Report, rehearsal: &Rehearsal) {
    let is_loop = |diagnostic: &&mut Diagnostic| matches!(diagnostic.code, Code::EndlessLoop | Code::EndlessSearch);
    let mut loops = report.diagnostics.iter_mut().filter(is_loop).peekable();
    let Some(cured) = loops.peek().and_then(|_| rehearsal.outcome()) else { return };
    let rows = cured.report.procedures.iter().filter(|row| !matches!(row.termination, Termination::Proved { .. }));
    let unproved: FxHashSet<_> = rows.map(|row| (Some(&row.predicate), Some(&row.mode))).collect();
    for diagnostic in loops.filter(|one| !unproved.contains(&(one.predicate.as_ref(), one.mode.as_ref()))) {
        diagnostic.help = Some(RUN_REWRITE.into());
    }
}

fn advise(cure: Optional, cured: &Cured, report: &mut Report, program: &Program) {
    let edits = || cured.edits.iter().filter(|edit| edit.optional == Some(cure));
    let ids = || edits().filter_map(|edit| program.resolve(edit.predicate.0, edit.predicate.1));
    let name =
        |id: PredicateId| Some((program.project.file(program[id].file()?).path.clone(), program[id].key.to_string()));
    let edited: FxHashSet<Named> = ids().filter_map(name).collect();
    let affected: FxHashSet<Named> = program.graph.reaching(ids()).into_iter().filter_map(name).collect();
    let left_with = |is_wanted: fn(Code) -> bool| -> FxHashSet<Named> {
        cured.report.diagnostics.iter().filter(|diagnostic| is_wanted(diagnostic.code)).filter_map(subject).collect()
    };
    let (faulty, unproved) = (left_with(Code::is_fault), left_with(|code| code == Code::TerminationUnknown));
    for diagnostic in &mut report.diagnostics {
        let Some(subject) = subject(diagnostic).filter(|subject| !faulty.contains(subject)) else { continue };
        let is_proved = !unproved.contains(&subject);
        let is_cured = match diagnostic.code {
            code if code.is_about_termination() => is_proved && affected.contains(&subject),
            code => code.is_fault() && edited.contains(&subject),
        };
        if is_cured {
            let doubt = if is_proved { "" } else { ", though not all are then proved to end" };
            diagnostic.help = Some(format!("{ONE_ORDER_PER_MODE}{doubt}"));
        }
    }
}

fn subject(diagnostic: &Diagnostic) -> Option<Named> {
    Some((diagnostic.place.as_ref()?.file.path.clone(), diagnostic.predicate.clone()?))
}
