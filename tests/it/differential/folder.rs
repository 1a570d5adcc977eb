//! `verify` on each program of a folder that gets an edit, one program to a run.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use rayon::prelude::*;

use crate::support::{Outcome, Scratch};

#[test]
#[ignore = "takes a folder of programs from BLOCKGEN_FOLDER"]
fn no_program_of_a_folder_is_harmed() {
    let folder = std::env::var_os("BLOCKGEN_FOLDER").expect("BLOCKGEN_FOLDER must name a folder");
    let options = std::env::var("BLOCKGEN_OPTIONS").unwrap_or_default();
    let entries = ignore::Walk::new(folder).map(|entry| entry.unwrap().into_path());
    let files = entries.filter(|path| path.extension().is_some_and(|ending| ending == "pl")).sorted().collect_vec();
    let edited: Vec<(&PathBuf, Outcome)> =
        files.par_iter().filter_map(|file| Some((file, verify(file, &options)?))).collect();

    for (file, outcome) in &edited {
        println!("{}: {}", file.display(), outcome.stderr.lines().last().unwrap_or_default());
    }
    println!("{} of {} programs were edited", edited.len(), files.len());
    assert!(!edited.is_empty(), "there was nothing to compare");
    let harmed = edited.iter().filter(|(_, outcome)| outcome.status == Some(2) || outcome.text().contains(" harmed: "));
    let harmed =
        harmed.map(|(file, outcome)| format!("{}\n{}{}", file.display(), outcome.text(), outcome.stderr)).join("\n");
    assert!(harmed.is_empty(), "{harmed}");
}

/// `None` if the program gets no edit.
fn verify(file: &Path, options: &str) -> Option<Outcome> {
    let scratch = Scratch::with(&[]);
    scratch.write("program.pl", std::fs::read(file).unwrap());
    let is_edited = !scratch.blockgen(&format!("rewrite --diff {options}")).stdout.is_empty();
    is_edited.then(|| scratch.blockgen(&format!("verify {options}")))
}
