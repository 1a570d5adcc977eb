//! The prover on whole programs.
//!
//! `*.pl` hold small programs, parted by blank lines. Each is followed by its claims:
//!
//! | line | the prover must | and SWI-Prolog must |
//! | --- | --- | --- |
//! | `%= ends QUERY` | prove it | |
//! | `%= ends QUERY: WORDS` | prove it, by the measure `WORDS` | |
//! | `%= loops QUERY: GOAL` | not prove it | not finish `GOAL`, which is an instance of it |
//! | `%= unknown QUERY: WORDS` | not prove it, and describe the gap in `WORDS` | |

mod build;
mod random;
mod scale;

use std::fmt::Write as _;
use std::process::Command;

use itertools::Itertools;

use super::problem::{Gap, Verdict};
use super::prove;
use build::Builder;

/// A program, and goals to run in it.
struct Experiment {
    program: String,
    goals: Vec<String>,
}

/// What SWI-Prolog writes as it loads `script`.
fn output_of(script: &str) -> String {
    let file = tempfile::Builder::new().suffix(".pl").tempfile().unwrap();
    std::fs::write(&file, script).unwrap();
    let output =
        Command::new("swipl").args(["-q", "-t", "halt"]).arg(file.path()).output().expect("swipl is installed");
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    String::from_utf8(output.stdout).unwrap()
}

/// For each goal of each experiment, whether SWI-Prolog gets through all its answers within `inferences`.
fn finishes(experiments: &[Experiment], inferences: usize) -> Vec<bool> {
    let mut script = format!(
        "load(Module, Text) :- open_string(Text, In), load_files(Module:Module, [stream(In)]).
         finishes(Goal) :- call_with_inference_limit(\\+ (Goal, fail), {inferences}, Result), Result \\== inference_limit_exceeded.
         try(Goal) :- ( catch(finishes(Goal), error(Error, _), Error \\= resource_error(_)) -> write(y) ; write(n) ).
         user:message_hook(_, warning, _).\n"
    );
    for (number, Experiment { program, goals }) in experiments.iter().enumerate() {
        writeln!(script, ":- load(experiment{number}, {program:?}).").unwrap();
        goals.iter().for_each(|goal| writeln!(script, ":- try(experiment{number}:({goal})).").unwrap());
    }
    let results = output_of(&script).chars().map(|answer| answer == 'y').collect_vec();
    assert_eq!(results.len(), experiments.iter().map(|experiment| experiment.goals.len()).sum::<usize>());
    results
}

fn words(verdict: &Verdict, builder: &Builder) -> String {
    match verdict {
        Verdict::Proved { measure } => measure.clone(),
        Verdict::Unknown(Gap::Recursion { site, missing }) => {
            format!("at {}, {missing}", builder.goals[site.0 as usize])
        }
        Verdict::Unknown(Gap::Goal { site }) => format!("at {}", builder.goals[site.0 as usize]),
        Verdict::Unknown(Gap::OutOfSteps) => "out of steps".to_owned(),
    }
}

fn check(programs: &str) {
    let (mut faults, mut loops) = (Vec::new(), Vec::new());
    for program in programs.split("\n\n") {
        let mut builder = Builder::new(program);
        for line in program.lines().filter_map(|line| line.strip_prefix("%= ")) {
            let (claim, rest) = line.split_once(' ').unwrap();
            let (query, detail) = rest.split_once(": ").map_or((rest, None), |(query, detail)| (query, Some(detail)));
            let entry = builder.claim(query);
            let verdict = prove(builder.problem.clone(), &[entry]).verdicts.remove(0);
            let said = words(&verdict, &builder);
            if claim == "loops" {
                loops.push(Experiment { program: program.to_owned(), goals: vec![detail.unwrap().to_owned()] });
            }
            let is_misworded = claim != "loops" && detail.is_some_and(|detail| detail != said);
            if matches!(verdict, Verdict::Proved { .. }) != (claim == "ends") || is_misworded {
                faults.push(format!("{line}\n    but: {said}"));
            }
        }
    }
    let ended = loops.iter().zip(finishes(&loops, 20_000)).filter(|&(_, finished)| finished);
    faults.extend(ended.map(|(experiment, _)| format!("{} does not loop", experiment.goals[0])));
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn structures() {
    check(include_str!("structures.pl"));
}

#[test]
fn counters() {
    check(include_str!("counters.pl"));
}

#[test]
fn control_and_built_ins() {
    check(include_str!("control.pl"));
}

#[test]
fn cuts() {
    check(include_str!("cuts.pl"));
}

#[test]
fn tables_and_visited_lists() {
    check(include_str!("searches.pl"));
}

#[test]
fn cyclic_terms() {
    check(include_str!("cyclic.pl"));
}

#[test]
fn patterns_and_tailored_norms() {
    check(include_str!("patterns.pl"));
}

#[test]
fn descriptions_cover_the_real_answers() {
    let library = concat!(env!("CARGO_MANIFEST_DIR"), "/src/termination/horn/library.pl");
    assert_eq!(output_of(&format!("{}:- report({library:?}).\n", include_str!("library_answers.pl"))), "");
}
