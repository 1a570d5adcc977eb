//! Every format on two reports built by hand: an ordinary one, and one whose texts are all markup.

use std::sync::Arc;

use insta::assert_snapshot;
use itertools::Itertools;
use serde_json::{Value, json};

use super::human::Detail;
use super::*;
use crate::report::{Code, Diagnostic, FileChange, Place, ProcedureRow, Reason, Report, Status, Termination};
use crate::syntax::{Project, SourceFile, Span};

const PROGRAM: &str =
    "%! área(+Side, -Area).\nárea(Side, Area) :-\n    Area is Half * 2,\n    Half is Side * Side / 2.\n";
const MENDED: &str =
    "%! área(+Side, -Area).\nárea(Side, Area) :-\n    Half is Side * Side / 2,\n    Area is Half * 2.\n";
const MARKUP: &str = "a|b, 100% <img src=x> @all [c](d) `` {0}\r\n::error::\u{1b}[2J";

fn file(path: &str, text: &str) -> Arc<SourceFile> {
    Project::from_texts(&[(path, text)]).files[0].clone()
}

fn place(file: &Arc<SourceFile>, part: &str) -> Place {
    let start = file.text.find(part).unwrap();
    Place { file: file.clone(), span: Span::new(start, start + part.len()) }
}

fn at(place: Place, code: Code, message: &str) -> Diagnostic {
    Diagnostic { place: Some(place), ..Diagnostic::general(code, message.to_owned()) }
}

fn row(place: Place, predicate: &str, served: bool, termination: Termination) -> ProcedureRow {
    let (predicate, mode, assumes) = (predicate.into(), "+-".into(), Vec::new());
    ProcedureRow { place, predicate, mode, declared: true, served, followed: true, termination, assumes, witness: None }
}

fn change(place: Place, after: &str, reason: &str) -> FileChange {
    FileChange {
        before: place.file,
        after: after.into(),
        reasons: vec![Reason { span: place.span, text: reason.into() }],
    }
}

fn ordinary() -> Report {
    let file = file("src/area.pl", PROGRAM);
    let too_soon = Diagnostic {
        related: vec![(place(&file, "Half is Side * Side / 2"), "it is produced here".into())],
        help: Some("run `blockgen rewrite`".into()),
        predicate: Some("área/2".into()),
        mode: Some("+-".into()),
        ..at(place(&file, "Half"), Code::CalledTooSoon, "`Half` is needed too soon in mode `área(+,-)`")
    };
    let proved = Termination::Proved { route: "nothing-delays", measure: "no recursion".into() };
    Report::combine([Report {
        diagnostics: vec![
            at(place(&file, "Area) :-\n    Area"), Code::BrokenPromise, "`Area` may be a float"),
            Diagnostic::general(Code::NoSignatures, "a warning without a place".into()),
            too_soon,
        ],
        procedures: vec![row(place(&file, "área(Side, Area)"), "área/2", false, proved)],
        changes: vec![change(place(&file, "Area is Half * 2"), MENDED, "moved `Area is Half * 2` after its producer")],
    }])
}

fn full_of_markup() -> Report {
    let file = file("::x, `y` <b>%0A\n.pl", "p. % \u{1b}[2J\n/*\n````\n</details>\n*/\n");
    let here = || place(&file, "p");
    let diagnostic = Diagnostic {
        related: vec![(here(), MARKUP.into())],
        help: Some("`x``y`*z* www.example.com".into()),
        ..at(here(), Code::NoProducer, MARKUP)
    };
    Report {
        diagnostics: vec![diagnostic],
        procedures: vec![row(here(), "'a|`'/2", true, Termination::Unknown { reason: MARKUP.into() })],
        changes: vec![change(here(), &file.text.replace("p.", "q."), MARKUP)],
    }
}

fn many(code: Code, count: usize) -> impl Iterator<Item = Diagnostic> {
    (0..count).map(move |number| Diagnostic::general(code, format!("number {number}")))
}

fn of_diagnostics(diagnostics: impl Iterator<Item = Diagnostic>) -> Report {
    Report::combine([Report { diagnostics: diagnostics.collect(), ..Report::default() }])
}

fn text_formats(report: &Report) -> String {
    [
        ("human", human::diagnostics(report, Detail::Summarised, false)),
        ("edits", human::edits(&report.changes)),
        ("concise", concise::render(report)),
        ("github", github::render(report)),
        ("markdown", markdown::render(report, &report.changes, 1)),
    ]
    .map(|(name, text)| format!("===== {name}\n{text}"))
    .concat()
}

fn sarif_results(report: &Report, rewritten: &Report) -> Value {
    serde_json::from_str::<Value>(&sarif::render(report, rewritten)).unwrap()["runs"][0]["results"].take()
}

#[test]
fn an_ordinary_report() {
    assert_snapshot!(text_formats(&ordinary()));
}

#[test]
fn markup_stays_text() {
    let report = full_of_markup();
    assert_snapshot!(text_formats(&report).replace('\u{1b}', "<ESC>"));

    let result = &sarif_results(&report, &Report::default())[0];
    let artifact = &result["locations"][0]["physicalLocation"]["artifactLocation"];
    assert_eq!(artifact["uri"], "%3A%3Ax%2C%20%60y%60%20%3Cb%3E%250A%0A.pl");
    assert!(result["message"]["text"].as_str().unwrap().contains("[c] (d) `` {{0}}"));
}

#[test]
fn json_report() {
    assert_snapshot!(json::render(&ordinary()));
}

#[test]
fn a_sarif_fix_goes_with_the_results_that_it_cures() {
    let (report, mut rewritten) = (ordinary(), ordinary());
    rewritten.diagnostics.retain(|diagnostic| diagnostic.code != Code::CalledTooSoon);
    assert_snapshot!(json::pretty(&sarif_results(&report, &rewritten)));
}

#[test]
fn a_sarif_fix_that_cures_nothing_has_a_result_of_its_own() {
    let results = sarif_results(&ordinary(), &ordinary());
    let fixed = results.as_array().unwrap().iter().filter(|result| result.get("fixes").is_some());
    assert_eq!(fixed.map(|result| &result["ruleId"]).collect::<Vec<_>>(), [&json!("rewrite-available")]);
}

#[test]
fn what_has_no_place_is_a_notification_in_sarif() {
    let log: Value = serde_json::from_str(&sarif::render(&ordinary(), &Report::default())).unwrap();
    let notification = &log["runs"][0]["invocations"][0]["toolExecutionNotifications"][0];
    assert_eq!(notification["associatedRule"]["id"], "no-signatures");
}

#[test]
fn each_sarif_rule_has_what_code_scanning_requires() {
    let log: Value = serde_json::from_str(&sarif::render(&Report::default(), &Report::default())).unwrap();
    let rules = log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    for rule in rules {
        let [short, full, help] =
            ["shortDescription", "fullDescription", "help"].map(|key| rule[key]["text"].as_str().unwrap());
        assert!([short, full].iter().all(|text| (1..=1024).contains(&text.len())), "{rule}");
        assert!(help.len() >= full.len() && !help.contains(".md"), "{rule}");
    }
    assert_eq!(rules.len(), Code::ALL.len() + 1);
}

#[test]
fn annotations_that_matter_most_come_first() {
    let codes = [Code::TerminationUnknown, Code::BrokenPromise, Code::NoProducer];
    let report = Report { diagnostics: codes.iter().flat_map(|&code| many(code, 11)).collect(), ..Report::default() };
    let text = github::render(&report);
    let shown = text.lines().map(|line| line.split(['(', ')']).nth(1).unwrap()).dedup().collect_vec();
    assert_eq!(shown, ["no-producer", "broken-promise", "termination-unknown"]);
}

#[test]
fn plentiful_warnings_are_counted_and_errors_come_first() {
    let warnings =
        many(Code::NotAnalysed, 40).chain(many(Code::TerminationUnknown, 11)).chain(many(Code::BadSignature, 5));
    let report = of_diagnostics(warnings.chain(many(Code::NoProducer, 6)));
    for (detail, shown) in [(Detail::ErrorsOnly, 6), (Detail::Summarised, 14), (Detail::Everything, 62)] {
        let text = human::diagnostics(&report, detail, false);
        assert!(text.starts_with("error[no-producer]"), "{text}");
        assert_eq!(text.matches("]: number").count(), shown);
        let counts = "note: 8 more termination-unknown warnings; --verbose shows all\n";
        assert_eq!(text.ends_with(counts), detail == Detail::Summarised, "{text}");
    }
}

#[test]
fn in_a_flood_of_warnings_every_kind_is_counted() {
    let report = of_diagnostics(many(Code::TerminationUnknown, 100).chain(many(Code::BadSignature, 5)));
    let text = human::diagnostics(&report, Detail::Summarised, false);
    assert_eq!(text.matches("]: number").count(), 6);
    assert!(text.contains("note: 2 more bad-signature warnings"), "{text}");
}

#[test]
fn an_excerpt_can_be_cut_at_any_span() {
    for file in ["é.\r\n\n\tq", "p.\ré.\r"].map(|text| file("a.pl", text)) {
        let offsets = (0..=file.text.len()).filter(|&offset| file.text.is_char_boundary(offset));
        for ends in offsets.combinations_with_replacement(2) {
            let place = Place { file: file.clone(), span: Span::new(ends[0], ends[1]) };
            let expected = format!("--> {}\n", text::location(&place));
            let report = of_diagnostics([at(place, Code::SyntaxError, "here")].into_iter());
            let text = human::diagnostics(&report, Detail::Everything, false);
            // The end of a file that ends its last line is shown on that line.
            let at_end = ends[0] == file.text.len() && text.contains("--> a.pl:");
            assert!(text.contains(&expected) || at_end, "{ends:?} should be at {expected}{text}");
        }
    }
}

#[test]
fn a_huge_report_fits_one_comment() {
    let mut report = of_diagnostics(many(Code::NoProducer, 5000));
    let Report { procedures, mut changes, .. } = ordinary();
    report.procedures = vec![procedures[0].clone(); 5000];
    changes[0].after = "p.\n".repeat(50_000);
    let text = markdown::render(&report, &vec![changes[0].clone(); 3], 1);
    assert!(text.len() < 65_536 && text.matches("not shown").count() == 3 && text.matches("```").count() == 2);
}

#[test]
fn the_diff_for_a_terminal_has_no_control_characters_but_its_colours() {
    let diff = "--- a/p.pl\n+++ b/p.pl\n@@ -1 +1 @@\n-\ta\r\n+\u{1b}b\r\n";
    assert_eq!(human::diff(diff, false), "--- a/p.pl\n+++ b/p.pl\n@@ -1 +1 @@\n-\ta\n+\\u{1b}b\n");
    assert!(human::diff(diff, true).contains("\u{1b}[31m-\ta\u{1b}[0m\n"));
}

#[test]
fn summaries() {
    let report = ordinary();
    assert_eq!(summary::of_rewrite(&report, 2, true), "Rewrote 1 of 2 files with 1 edit; 1 error, 2 warnings.");
    assert_eq!(summary::of_rewrite(&report, 1, false), "Would rewrite 1 of 1 file with 1 edit; 1 error, 2 warnings.");
    assert_eq!(summary::of_rewrite(&Report::default(), 1, true), "Left 1 file unchanged.");
    assert_eq!(summary::of_check(&Report::default(), 3), "Checked 3 files: no declared modes.");
}

#[test]
fn the_worst_diagnostic_gives_the_status() {
    let statuses = |codes: &[Code]| {
        let report = of_diagnostics(codes.iter().flat_map(|&code| many(code, 1)));
        [report.status(false), report.status(true)]
    };
    assert_eq!(statuses(&[]), [Status::Clean; 2]);
    assert_eq!(statuses(&[Code::RedundantBlock]), [Status::Clean, Status::Fault]);
    assert_eq!(statuses(&[Code::RedundantBlock, Code::NoOrder]), [Status::Fault; 2]);
    assert_eq!(statuses(&[Code::NoOrder, Code::SyntaxError]), [Status::Trouble; 2]);
}
