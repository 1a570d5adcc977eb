//! The formats of `check`, from real findings. Their exact text is tested beside them in `src/report`.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn every_format_has_the_same_status_and_writes_nothing() {
    let scratch = Scratch::with(&[("a.pl", FAULTY), ("b.pl", &renamed(MENDED, "fine"))]);
    for (format, part) in [
        ("concise", "a.pl:4:"),
        ("json", "\"schema\": 1"),
        ("github", "::error file=a.pl,line=4,"),
        ("sarif", "\"fixes\""),
        ("markdown", "```diff\n--- a/a.pl\n"),
    ] {
        let outcome = scratch.blockgen(&format!("check --format {format}")).exits(1).prints(part);
        assert!(outcome.stderr.starts_with("Checked 2 files: 1 of 2 declared modes served"), "{}", outcome.stderr);
        scratch.blockgen(&format!("check --format {format} b.pl")).exits(0);
    }
    assert_eq!(scratch.blockgen("check").exits(1).says("Sum is Part + Rest").text(), "");
    assert_eq!(scratch.read("a.pl"), FAULTY);
}

#[test]
fn json_holds_verdicts_and_files_that_cannot_be_read() {
    let report = Scratch::with(&[("a.pl", MENDED)]).blockgen("check --format json a.pl gone.pl").exits(2).json();
    let fields = |object: &Value, keys: &[&str]| Value::from_iter(keys.iter().map(|key| object[key].clone()));
    assert_eq!(
        fields(&report["procedures"][0], &["file", "predicate", "mode", "declared", "termination"]),
        json!(["a.pl", "weight/2", "+-", true, "proved"])
    );
    assert_eq!(
        fields(&report["diagnostics"][0], &["code", "severity", "file", "line", "column"]),
        json!(["unreadable-file", "error", "gone.pl", 1, 1])
    );
}

#[test]
fn a_sarif_fix_gives_what_rewrite_gives() {
    let saves: [fn(&str) -> String; 2] =
        [|text| text.replace('\n', "\r\n"), |text| format!("{} % é𝄞", text.trim_end())];
    for save in saves {
        let mut text = save(FAULTY);
        let scratch = Scratch::with(&[("a.pl", &text)]);
        let log = scratch.blockgen("check --format sarif").exits(1).json();
        let replacements = &log["runs"][0]["results"][0]["fixes"][0]["artifactChanges"][0]["replacements"];
        for replacement in replacements.as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|side| offset(&text, &replacement["deletedRegion"], side));
            text.replace_range(start..end, replacement["insertedContent"]["text"].as_str().unwrap());
        }
        scratch.blockgen("rewrite").exits(0);
        assert_eq!(text, scratch.read("a.pl"));
    }
}

fn offset(text: &str, region: &Value, side: &str) -> usize {
    let [line, column] = ["Line", "Column"].map(|unit| region[format!("{side}{unit}")].as_u64().unwrap() as usize - 1);
    let line_start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    line_start + text[line_start..].chars().take(column).map(char::len_utf8).sum::<usize>()
}
