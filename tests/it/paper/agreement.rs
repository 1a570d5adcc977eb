//! `check` follows each look at an early input, and the paper asks for static conditions. Wherever
//! those hold, `check` must have nothing to object to but a guard, which the paper does not know.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use rayon::prelude::*;

use super::page::{Section, sections};
use crate::corpus::programs;
use crate::support::Scratch;

#[test]
fn a_mode_that_meets_the_papers_conditions_has_no_error() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths: Vec<String> = programs(root).collect();
    let explained = |path: &String| explain_all(&fs::read(root.join(path)).unwrap());
    let modes: Vec<(&String, Section)> =
        paths.par_iter().flat_map_iter(|path| explained(path).into_iter().map(move |mode| (path, mode))).collect();

    let covered: Vec<_> = modes.iter().filter(|(_, mode)| meets_conditions(mode)).collect();
    let with_early_goals = covered.iter().filter(|(_, mode)| mode.answer("safe positions") == Some("all but")).count();
    println!(
        "{} modes, {} meet the conditions, {with_early_goals} of those with early goals",
        modes.len(),
        covered.len()
    );
    assert!(with_early_goals >= 20, "too few modes put the two views to the test");

    let disagreements = covered.iter().filter(|(_, mode)| has_error_other_than_a_guard(mode));
    let disagreements: Vec<String> = disagreements.map(|(path, mode)| format!("{path}: {}", mode.text)).collect();
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
}

/// Every mode of a program as written and as rewritten.
fn explain_all(program: &[u8]) -> Vec<Section> {
    let scratch = Scratch::with(&[]);
    let texts = BTreeSet::from([program.to_vec(), scratch.pipe("rewrite -", program).stdout]);
    let mut modes = Vec::new();
    for text in texts {
        let checked = scratch.pipe("check --format json -", &text);
        let report = checked.json();
        let rows = report["procedures"].as_array().unwrap().iter().filter(|_| checked.status != Some(2));
        for predicate in rows.map(|row| row["predicate"].as_str().unwrap()).collect::<BTreeSet<_>>() {
            modes.extend(sections(&scratch, &text, predicate));
        }
    }
    modes
}

fn meets_conditions(mode: &Section) -> bool {
    let holds = |property| matches!(mode.answer(property), Some("yes" | "weakly"));
    let has_route =
        holds("left to right") || holds("well fed") || (holds("non-speculative") && holds("input selectable"));
    has_route && (mode.answer("B-ground").is_none() || holds("B-ground") || holds("error-free"))
}

fn has_error_other_than_a_guard(mode: &Section) -> bool {
    let errors = mode.text.split_once("\nErrors\n").and_then(|(_, rest)| rest.split("\n\n").next());
    let is_about_guards =
        errors.is_some_and(|list| list.split("  - ").skip(1).all(|one| one.contains("[guard-overtaken]")));
    mode.text.contains("the mode is not served as written") && !is_about_guards
}
