//! The declared modes that are worth a trial.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{Predicate, Program, Signature};
use crate::report::findings::first_head;
use crate::report::{Code, Place, ProcedureRow, Report, Termination};

#[derive(Clone, Copy)]
pub struct Suspect<'p> {
    /// Its index among the report's procedures.
    pub row: usize,
    pub predicate: &'p Predicate,
    pub signature: &'p Signature,
}

/// Those that are not served, and those without a proof that may owe it to a recursion or a generator.
pub fn all<'p>(report: &Report, program: &'p Program) -> Vec<Suspect<'p>> {
    // A proof that only assumes outside predicates leaves no loop that a trial could run into.
    let is_open = |row: &ProcedureRow| {
        row.declared && row.assumes.is_empty() && matches!(row.termination, Termination::Unknown { .. })
    };
    let rows = report.procedures.iter().enumerate().filter(|(_, row)| is_open(row));
    let rows: FxHashMap<_, _> = rows.map(|(at, row)| ((position(&row.place), row.mode.clone()), at)).collect();
    if rows.is_empty() {
        return Vec::new();
    }
    let doubts = report.diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::TerminationUnknown);
    let doubted: FxHashSet<_> = doubts.map(|doubt| (doubt.predicate.as_deref(), doubt.mode.as_deref())).collect();
    let ids = program.predicates().iter().map(|predicate| predicate.id);
    let recurring = LazyCell::new(|| program.graph.reaching(ids.filter(|id| program.graph.is_recursive(*id))));

    let suspect = |(predicate, signature): (&'p Predicate, &'p Signature)| {
        let written = signature.place.map(|(file, span)| Place { file: program.project.file(file).clone(), span });
        let row = *rows.get(&(position(&written.or_else(|| first_head(predicate))?), signature.mode()))?;
        let ProcedureRow { served, predicate: name, mode, .. } = &report.procedures[row];
        let is_worth_it = !served || doubted.contains(&(Some(name), Some(mode))) || recurring.contains(&predicate.id);
        is_worth_it.then_some(Suspect { row, predicate, signature })
    };
    let named = program.predicates().iter().filter(|predicate| program.is_named(predicate));
    named.flat_map(|one| one.signatures.iter().map(move |signature| (one, signature))).filter_map(suspect).collect()
}

/// Tells places in one program apart.
pub fn position(place: &Place) -> (usize, u32) {
    (std::sync::Arc::as_ptr(&place.file).addr(), place.span.start)
}
