//! The results in words.

use itertools::Itertools;

use super::judge::{FileResult, ModeResult, Pair, Skip, Verdict};
use super::protocol::{End, MOST_ANSWERS, Run};
use crate::report::format::{counted, file_name, location, one_line};

const COLUMNS: [&str; 5] = ["answers", "loops", "errors", "waiting", "inferences"];
/// In characters.
const LONGEST_ANSWER: usize = 160;

/// A paragraph for each mode.
pub fn results(files: &[FileResult]) -> String {
    let paragraphs = files.iter().flat_map(|file| {
        let modes = file.modes.iter().map(|mode| mode_lines(mode, file.is_edited));
        loading_line(file).map(|line| vec![line]).into_iter().chain(modes)
    });
    paragraphs.map(|lines| lines.iter().map(|line| one_line(line) + "\n").join("")).join("\n")
}

/// As `Ran 80 queries in 2 modes: 1 cured, 1 clean; skipped 1 mode.`
pub fn summary(files: &[FileResult]) -> String {
    let modes = || files.iter().flat_map(|file| &file.modes);
    let verdicts = modes().filter_map(ModeResult::verdict).sorted().collect_vec();
    let skipped = match modes().count() - verdicts.len() {
        0 => String::new(),
        count => format!("; skipped {}", counted(count, "mode")),
    };
    if verdicts.is_empty() {
        return format!("Ran no queries{skipped}.");
    }
    let total = queries(modes().flat_map(|mode| &mode.pairs).map(Vec::len).sum());
    let tally = verdicts.iter().dedup_with_count().map(|(count, verdict)| format!("{count} {}", label(*verdict)));
    format!("Ran {total} in {}: {}{skipped}.", counted(verdicts.len(), "mode"), tally.format(", "))
}

fn queries(count: usize) -> String {
    format!("{count} {}", if count == 1 { "query" } else { "queries" })
}

fn label(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Harmed => "harmed",
        Verdict::Faulty => "faulty",
        Verdict::Undecided => "undecided",
        Verdict::Cured => "cured",
        Verdict::Clean => "clean",
    }
}

fn loading_line(file: &FileResult) -> Option<String> {
    let [written, rewritten] = &file.loading;
    let text = if written.hangs {
        "SWI-Prolog did not finish loading it".into()
    } else if rewritten.hangs {
        "harmed: rewritten, SWI-Prolog did not finish loading it".into()
    } else if file.loads_worse() {
        let error = rewritten.errors.iter().find(|error| !written.errors.contains(error)).or(rewritten.errors.last());
        format!("harmed: rewritten, it loads with a new error: {}", error?)
    } else {
        format!("as written, it loads with {}: {}", counted(written.errors.len(), "error"), written.errors.first()?)
    };
    Some(format!("{}: {text}", file_name(&file.path)))
}

fn mode_lines(mode: &ModeResult, is_edited: bool) -> Vec<String> {
    let heading = format!("{}: {}", location(&mode.place), mode.title);
    let pairs = match &mode.pairs {
        Ok(pairs) => pairs,
        Err(Skip::Reaches(hazard)) => return vec![format!("{heading} is skipped: it reaches {hazard}")],
        Err(Skip::NoInput) => return vec![format!("{heading} is skipped: no term of its input types was found")],
        Err(Skip::NotLoaded) => return vec![format!("{heading} is skipped: its file did not load")],
    };
    let mut lines = vec![
        format!("{heading}, {}{}", queries(pairs.len()), if is_edited { "" } else { ", not edited" }),
        row("", COLUMNS.map(String::from)),
        row("as written", figures(pairs.iter().map(|pair| &pair.written))),
    ];
    if is_edited {
        lines.push(row("rewritten", figures(pairs.iter().map(|pair| &pair.rewritten))));
    }
    let findings = mode.findings().into_iter().filter(|(verdict, _)| *verdict != Verdict::Clean);
    lines.extend(findings.map(|(verdict, pair)| format!("  {}: {}", label(verdict), story(pair, is_edited))));
    lines
}

fn row(name: &str, cells: [String; 5]) -> String {
    let cells = cells.iter().zip(COLUMNS).map(|(cell, column)| format!("{cell:>0$}", column.len()));
    format!("  {name:10}  {}", cells.format("  "))
}

fn figures<'a>(runs: impl Iterator<Item = &'a Run> + Clone) -> [String; 5] {
    let count = |test: fn(&Run) -> bool| runs.clone().filter(|run| test(run)).count().to_string();
    let inferences = runs.clone().filter(|run| run.end == End::Finished).map(|run| run.inferences).sum1::<u64>();
    [
        runs.clone().map(|run| run.answer_count).sum::<usize>().to_string(),
        count(|run| matches!(run.end, End::Loops | End::TooManyAnswers)),
        count(|run| matches!(run.end, End::Raises(_) | End::Crashes)),
        count(|run| run.waiting.is_some()),
        inferences.map_or("-".into(), |sum| sum.to_string()),
    ]
}

/// As `` `mirror(X, [])` loops as written; rewritten, it has 1 answer ``.
fn story(pair: &Pair, is_edited: bool) -> String {
    let (goal, written, rewritten) = (&pair.written.goal, conduct(&pair.written), conduct(&pair.rewritten));
    if !is_edited {
        return format!("`{goal}` {written}");
    }
    let difference = match (pair.lost_answer(), pair.new_answer()) {
        (Some(lost), _) if pair.rewritten.is_clean() => format!(", and loses `{}`", abridged(lost)),
        (_, Some(new)) if pair.rewritten.is_clean() && pair.written.is_clean() => {
            format!(", and gains `{}`", abridged(new))
        }
        _ if written == rewritten => return format!("`{goal}` {written}, as written and as rewritten"),
        _ => String::new(),
    };
    format!("`{goal}` {written} as written; rewritten, it {rewritten}{difference}")
}

fn abridged(answer: &str) -> String {
    answer.char_indices().nth(LONGEST_ANSWER).map_or_else(|| answer.into(), |(end, _)| format!("{}...", &answer[..end]))
}

fn conduct(run: &Run) -> String {
    match (&run.end, &run.waiting) {
        (End::Raises(error), _) => format!("raises `{error}`"),
        (End::Crashes, _) => "ends the Prolog process".into(),
        (End::Loops, _) => "loops".into(),
        (_, Some(goal)) => format!("leaves `{goal}` waiting"),
        (End::TooManyAnswers, None) => format!("has {MOST_ANSWERS} answers or more"),
        (End::Finished, None) if run.answer_count == 0 => "has no answer".into(),
        (End::Finished, None) => format!("has {}", counted(run.answer_count, "answer")),
    }
}
