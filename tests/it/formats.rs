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
        let scratch = Scratch::with(&[("a.pl", &save(FAULTY))]);
        let fixed = with_fix(&save(FAULTY), &first_fix(&scratch));
        scratch.blockgen("rewrite").exits(0);
        assert_eq!(fixed, scratch.read("a.pl"));
    }
}

/// Programs that only a cure on request mends, each with its kind.
const NEED_A_CURE: [(&str, &str); 3] = [
    ("guard", "%! down(+N:integer) is det.\ndown(0).\ndown(N) :- M is N - 1, down(M).\n"),
    ("table", "%! wed(+A:atom, +B:atom) is semidet.\nwed(ann, bob).\nwed(A, B) :- wed(B, A).\n"),
    ("constraint", "%! twice(-N:integer, +D:integer) is semidet.\ntwice(N, D) :- D is 2 * N + 1.\n"),
];

#[test]
fn the_fix_of_a_cure_gives_what_rewrite_gives_with_its_flag() {
    for (kind, text) in NEED_A_CURE {
        let (scratch, command) = (Scratch::repository(&[("a.pl", text)]), format!("rewrite --cure {kind}"));
        let fix = first_fix(&scratch);
        assert!(fix["description"]["text"].as_str().unwrap().starts_with(&format!("`blockgen {command}`")), "{fix}");

        let page = scratch.blockgen("check --format markdown").exits(1).text();
        let (_, offer) = page.split_once(&format!("`blockgen {command}` makes these edits")).expect(&page);
        let diff = offer.split("```").nth(1).and_then(|fenced| fenced.strip_prefix("diff\n")).expect(&page);
        scratch.write("offer.diff", diff);
        scratch.git("apply offer.diff").exits(0);
        let from_markdown = scratch.read("a.pl");

        scratch.write("a.pl", text);
        scratch.blockgen(&command).exits(0);
        assert_ne!(scratch.read("a.pl"), text);
        assert_eq!([with_fix(text, &fix), from_markdown], [scratch.read("a.pl"), scratch.read("a.pl")]);
    }
}

fn first_fix(scratch: &Scratch) -> Value {
    scratch.blockgen("check --format sarif").exits(1).json()["runs"][0]["results"][0]["fixes"][0].clone()
}

fn with_fix(text: &str, fix: &Value) -> String {
    let mut text = text.to_string();
    for replacement in fix["artifactChanges"][0]["replacements"].as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|side| offset(&text, &replacement["deletedRegion"], side));
        text.replace_range(start..end, replacement["insertedContent"]["text"].as_str().unwrap());
    }
    text
}

fn offset(text: &str, region: &Value, side: &str) -> usize {
    let [line, column] = ["Line", "Column"].map(|unit| region[format!("{side}{unit}")].as_u64().unwrap() as usize - 1);
    let line_start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    line_start + text[line_start..].chars().take(column).map(char::len_utf8).sum::<usize>()
}
