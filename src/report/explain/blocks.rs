//! Why each block of a predicate is there, and what `rewrite` would change.

use itertools::Itertools;

use super::Evidence;
use super::words::{Words, abridged, sentence_list};
use crate::analysis::waiting::Use;
use crate::program::{Delay, Ignored, Positions};
use crate::report::{Reason, Report};

pub fn describe(words: Words, evidence: &Evidence) -> Vec<String> {
    let (flow, survey) = (words.flow, evidence.survey);
    let uses =
        survey.uses.iter().copied().filter(|used| flow[used.procedure].predicate == words.subject.id).collect_vec();
    if !words.subject.delays.is_empty() {
        let line = |delay: &Delay| {
            let place = words.line(flow.program.project.file(delay.file), delay.span);
            format!("`{}` at {place} {}.", delay.spec.spell(words.subject.key), purpose(words, evidence, &uses, delay))
        };
        return words.subject.delays.iter().map(line).collect();
    }
    let needs = uses.iter().flat_map(|used| survey.waiting[*used].waits.iter().map(|at| (*used, at)));
    let line = match awaited(words, needs) {
        _ if uses.is_empty() => "None.".into(),
        Some(needs) => format!("None, although as the goals stand a call would have to wait {needs}."),
        None if uses.iter().all(|used| used.early.is_empty()) => {
            "None is needed: it is never called early (safe-position rule).".into()
        }
        None => "None is needed: it is called early, but only passes on the input that is still to come.".into(),
    };
    vec![line]
}

/// What a spec does, as the rest of a sentence.
fn purpose(words: Words, evidence: &Evidence, uses: &[Use], delay: &Delay) -> String {
    let (flow, marked) = (words.flow, delay.spec.marked);
    let stuck = uses.iter().filter(|used| marked.within(flow[used.procedure].pattern.free()));
    let stuck = stuck.map(|used| flow.label(used.procedure)).unique().collect_vec();
    let held = uses.iter().filter(|used| !marked.overlaps(flow[used.procedure].pattern.nonvar().without(used.early)));
    let late = held.clone().flat_map(|used| marked.intersection(used.early).iter().map(|at| (*used, at)));
    match (delay.ignored, awaited(words, late)) {
        (Some(Ignored::AfterFirstClause), _) => "comes after the first clause, so SWI-Prolog ignores it".into(),
        (Some(Ignored::OnGrammarRules), _) => "is on grammar rules, so SWI-Prolog ignores it".into(),
        _ if !stuck.is_empty() => format!("holds a call in mode {} for ever", sentence_list(stuck)),
        (_, Some(needs)) => format!("makes an early call wait {needs}"),
        _ if held.count() > 0 => "may hold a call: nothing promises that an argument it tests is bound".into(),
        _ if uses.is_empty() => "is not judged".into(),
        _ => {
            let why = match uses.iter().all(|used| used.early.is_empty()) {
                true => "the predicate is never called early",
                false => "what it tests is there at every call",
            };
            let promise = match evidence.exposure.keeps_blocks(words.subject.id) {
                true => ". It stays, as callers that are out of sight may count on it",
                false => "",
            };
            format!("holds no known call: {why}{promise}")
        }
    }
}

/// As ``for argument 1 (`List`) in mode p(+,-)``.
fn awaited(words: Words, needs: impl Iterator<Item = (Use, usize)>) -> Option<String> {
    let by_mode = needs.into_group_map_by(|(used, _)| words.flow.label(used.procedure));
    let clause = |(mode, needs): (String, Vec<(Use, usize)>)| {
        let positions: Positions = needs.iter().map(|(_, position)| *position).collect();
        let names = positions.iter().map(|position| words.argument(needs[0].0.procedure, position));
        format!("for {} in mode {mode}", sentence_list(names))
    };
    (!by_mode.is_empty()).then(|| by_mode.into_iter().sorted().map(clause).join(", and "))
}

/// The reasons that `rewrite` gives for its edits to the predicate.
pub fn edits(words: Words, rewritten: &Report) -> Vec<String> {
    let path = words.subject.file().map(|file| &words.flow.program.project.file(file).path);
    let Some(change) = rewritten.changes.iter().find(|change| Some(&change.before.path) == path) else {
        return Vec::new();
    };
    let prefix = format!("{}: ", words.subject.key);
    let line = |reason: &Reason| {
        Some(format!("{}: {}", words.line(&change.before, reason.span), reason.text.strip_prefix(&prefix)?))
    };
    abridged(change.reasons.iter().filter_map(line))
}
