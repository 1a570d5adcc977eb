//! Gives each suspected fault of a declared mode the smallest query that shows it.
//!
//! A mode that is served and proved gets no trial, so clean code costs nothing.

mod findings;
mod loops;
mod suspects;

use itertools::Itertools;
use rayon::prelude::*;

use self::findings::Findings;
use self::suspects::Suspect;
use super::Report;
use crate::program::Program;
use crate::trial::{Mode, Trials, Witness};

/// How many modes share one compiled program.
const BATCH: usize = 32;

/// The suspected modes of a program, each with what its trials have shown.
pub struct Witnesses<'p> {
    program: &'p Program,
    found: Vec<(Suspect<'p>, Vec<Witness>)>,
}

impl<'p> Witnesses<'p> {
    pub fn find(report: &Report, program: &'p Program) -> Witnesses<'p> {
        let search = |batch: &[Suspect<'p>]| {
            let trials = Trials::new(program);
            let of = |one: &Suspect<'p>| (*one, trials.witnesses(&Mode::declared(one.predicate.id, one.signature)));
            batch.iter().map(of).filter(|(_, found)| !found.is_empty()).collect_vec()
        };
        Witnesses { program, found: suspects::all(report, program).par_chunks(BATCH).flat_map_iter(search).collect() }
    }

    /// Adds them, and the loops that they prove, to a report with the same procedures.
    pub fn add_to(&self, report: &mut Report) {
        if !self.found.is_empty() {
            Findings::new(report, self.program).add(self.found.iter().map(|(suspect, found)| (suspect, found)));
        }
    }
}
