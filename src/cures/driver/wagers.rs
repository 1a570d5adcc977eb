//! Has the wagers of `--coroutine` written one at a time, and keeps those that pay.
//!
//! A wager pays if a workload in proportion gets clearly faster and no plausible one gets slower. Both programs are
//! measured as text, with their real blocks and wrappers.

use itertools::Itertools;

use super::attempt::{Attempt, attempt};
use super::gate::{modes_of, with_callers};
use super::pass::Progress;
use super::{Bug, Cured, settle, vet, wakings};
use crate::cures::coroutine::search::Search;
use crate::cures::coroutine::{REASON, ordering};
use crate::cures::options::Options;
use crate::cures::wager::{Address, GAIN_BY_ORDER, GAIN_BY_WAITING, GAIN_BY_WAITING_ON_DATA, Stake, Wager};
use crate::program::{ClauseForm, PredicateId, Program};
use crate::report::Diagnostic;
use crate::trial::{Trials, Workload};

/// The factor by which a workload may get slower.
const WORST_LOSS: f64 = 1.05;

/// How many predicates give workloads: the search's own and its nearest callers, if they have a mode.
const ENTRIES: usize = 3;

/// A made-up query is left out if a typical one takes this many times its inferences.
const FAR_SMALLER: f64 = 8.0;

/// If the tests do not pay for waiting together, so many are tried alone.
const SINGLE_TESTS: usize = 3;

/// Each wager that is kept saves inferences, and the rounds are bounded besides.
const ROUNDS: usize = 8;

/// In a message.
const LONGEST_QUERY: usize = 72;

const LEAVE_IT: &str = "nothing needs to change";

/// Why a search stays as it is.
enum Loss {
    Unmeasured,
    NoCheaperOrder,
    /// The judge or the gate did not let it be written.
    Refused,
    /// On this query, with the inferences before and after.
    Measured(String, [f64; 2]),
}

struct Table<'a> {
    original: &'a Program,
    options: &'a Options,
    progress: Progress<'a>,
}

/// What a wager is measured against.
struct Baseline<'a> {
    kept: &'a Cured,
    program: &'a Program,
    trials: Trials<'a>,
    workloads: Vec<Workload>,
}

/// Goes round the searches until none changes, so that a second run changes nothing either.
pub fn play(original: &Program, mut kept: Cured, options: &Options, progress: Progress) -> Result<Cured, Bug> {
    let (table, mut sped_up) = (Table { original, options, progress }, Vec::new());
    for _ in 0..ROUNDS {
        let (mut at, mut warnings, wins) = (0, Vec::new(), sped_up.len());
        while let Some(search) = kept.searches.get(at) {
            progress("measuring", at, kept.searches.len());
            match table.improve(&kept, search)? {
                Ok(attempt) => {
                    sped_up.push(search.address);
                    kept = settle(original, kept.with(attempt), options, progress)?;
                }
                Err(loss) => warnings.extend(
                    warning(search, loss).filter(|_| !sped_up.iter().any(|it: &Address| it.is_beside(search.address))),
                ),
            }
            at += 1;
        }
        if sped_up.len() == wins {
            kept.report.diagnostics.append(&mut warnings);
            break;
        }
    }
    Ok(kept)
}

impl Table<'_> {
    /// The first wager on a search that pays, or else why the last does not.
    fn improve(&self, kept: &Cured, search: &Search) -> Result<Result<Attempt, Loss>, Bug> {
        let (program, (file, key)) = (kept.program.as_ref().unwrap_or(self.original), search.address.predicate);
        let has_wagers = search.model.is_some() || !search.may_wait.is_empty() || search.has_outline;
        let Some(predicate) = program.resolve(file, key).filter(|_| has_wagers) else { return Ok(Err(Loss::Refused)) };
        let trials = Trials::new(program);
        let baseline = Baseline { kept, program, workloads: workloads(&trials, program, predicate), trials };
        if baseline.workloads.is_empty() {
            return Ok(Err(Loss::Unmeasured));
        }
        match self.try_all(&baseline, kept, search, None)? {
            Err(loss) if search.has_outline => Ok(match self.try_with_outline(&baseline, search)? {
                Err(other) if matches!(loss, Loss::Measured(..)) || !matches!(other, Loss::Measured(..)) => Err(loss),
                outcome => outcome,
            }),
            outcome => Ok(outcome),
        }
    }

    fn try_with_outline(&self, baseline: &Baseline, search: &Search) -> Result<Result<Attempt, Loss>, Bug> {
        let mut outline = self.write(baseline.kept, Wager { address: search.address, stake: Stake::Outline })?;
        let (program, reasons) = (outline.program.take(), std::mem::take(&mut outline.reasons));
        let prepared = Cured { program, reasons, rejections: baseline.kept.rejections.clone(), ..Cured::default() };
        match outline.last.searches.iter().find(|it| it.address.is_beside(search.address) && prepared.program.is_some())
        {
            Some(search) => self.try_all(baseline, &prepared, search, Some(&outline)),
            None => Ok(Err(Loss::Refused)),
        }
    }

    /// `search` is in the text of `from`, which an `outline` may have made of the baseline's.
    fn try_all(
        &self,
        baseline: &Baseline,
        from: &Cured,
        search: &Search,
        outline: Option<&Attempt>,
    ) -> Result<Result<Attempt, Loss>, Bug> {
        let (program, (file, key)) = (from.program.as_ref().unwrap_or(self.original), search.address.predicate);
        let order = search.model.as_ref().and_then(|model| {
            let (trials, predicate) = (Trials::new(program), &program[program.resolve(file, key)?]);
            let (_, goals) = search.address.within(predicate).filter(|(it, _)| it.form == ClauseForm::Plain)?;
            let profile = |one: &Workload| trials.profile(&trials.adopt(&one.query, &baseline.trials)?, file, goals);
            ordering::cheapest(model, &search.roles, &mut baseline.workloads.iter().find_map(profile)?)
        });
        let alone = search.may_wait.iter().take(SINGLE_TESTS).map(|test| vec![*test]);
        let waiting = [search.may_wait.clone()].into_iter().chain(alone).unique().filter(|tests| !tests.is_empty());
        let mut loss = Loss::NoCheaperOrder;
        for stake in order.map(Stake::Order).into_iter().chain(waiting.map(Stake::Waiting)) {
            let gain = match stake {
                Stake::Order(_) => GAIN_BY_ORDER,
                _ if baseline.workloads.iter().all(|it| it.is_in_proportion) => GAIN_BY_WAITING,
                _ => GAIN_BY_WAITING_ON_DATA,
            };
            let mut attempt = self.write(from, Wager { address: search.address, stake })?;
            if let Some(outline) = outline {
                attempt.before = outline.before.clone();
                attempt.edits.splice(..0, outline.edits.iter().cloned());
            }
            match self.try_out(baseline, attempt, gain)? {
                Ok(attempt) => return Ok(Ok(attempt)),
                Err(Loss::Refused) if matches!(loss, Loss::Measured(..)) => {}
                Err(other) => loss = other,
            }
        }
        Ok(Err(loss))
    }

    fn write(&self, from: &Cured, wager: Wager) -> Result<Attempt, Bug> {
        let options = Options { wager: Some(wager), ..self.options.clone() };
        attempt(self.original, from, &options, &from.rejections, self.progress)
    }

    fn try_out(&self, baseline: &Baseline, mut attempt: Attempt, gain: f64) -> Result<Result<Attempt, Loss>, Bug> {
        let Baseline { kept, program: start, trials: before, workloads } = baseline;
        let is_moved = attempt.edits.iter().any(|edit| edit.reorders);
        let Some(written) = attempt.program.take().filter(|_| is_moved) else { return Ok(Err(Loss::Refused)) };
        let written =
            wakings::wait_for_the_last_first(start, &written, &workloads[0].query, self.options).unwrap_or(written);
        let after = Trials::new(&written);
        let (query, [old, new]) = match weigh(before, &after, workloads, gain) {
            Ok(figures) => figures,
            Err(loss) => return Ok(Err(loss)),
        };
        // A puzzle without inputs is too large for the gate, and so would go untried.
        if !self.options.without_trials && after.contradicts(&workloads[0].query, before) {
            return Ok(Err(Loss::Refused));
        }
        drop(after);
        for (_, reason) in attempt.reasons.iter_mut().filter(|(_, reason)| reason.text.ends_with(REASON)) {
            reason.text += &format!(": `{query}` takes about {} inferences, down from {}", rounded(new), rounded(old));
        }
        attempt.program = Some(written);
        Ok(vet(start, attempt, self.options, &kept.rejections)?.map(|it| it.attempt).map_err(|_| Loss::Refused))
    }
}

/// The plausible ones first.
fn workloads(trials: &Trials, program: &Program, predicate: PredicateId) -> Vec<Workload> {
    let modes = with_callers(program, vec![predicate]).into_iter().take(ENTRIES).flat_map(|id| modes_of(program, id));
    let all = modes.flat_map(|(signature, mode)| trials.workloads(&mode).into_iter().map(move |one| (signature, one)));
    let mut all = all.collect_vec();
    // A caller without arguments shows the size that matters. What a far smaller search loses is then of no account.
    let typical = all.iter().filter(|(signature, _)| signature.is_none()).map(|(_, one)| one.cost.inferences);
    let least = typical.reduce(f64::min).unwrap_or(0.0) / FAR_SMALLER;
    all.retain(|(_, one)| one.cost.inferences >= least);
    all.into_iter().map(|(_, one)| one).sorted_by_key(|one| !one.is_plausible()).collect()
}

/// The first query that gains enough, with its inferences before and after, if the edit pays.
fn weigh(before: &Trials, after: &Trials, workloads: &[Workload], gain: f64) -> Result<(String, [f64; 2]), Loss> {
    let mut measured = Vec::new();
    for workload @ Workload { query, cost, is_in_proportion } in workloads {
        let now = after.adopt(query, before).and_then(|query| after.estimate(&query)).ok_or(Loss::Refused)?;
        let (text, figures) = (abridged(&query.text), [cost.inferences, now.inferences]);
        if workload.is_plausible() && now.inferences > cost.inferences * WORST_LOSS {
            return Err(Loss::Measured(text, figures));
        }
        measured.extend(is_in_proportion.then_some((text, figures)));
    }
    match measured.into_iter().find_or_last(|(_, [old, new])| new * gain <= *old).ok_or(Loss::Unmeasured)? {
        (text, [old, new]) if new * gain <= old => Ok((text, [old, new])),
        (text, figures) => Err(Loss::Measured(text, figures)),
    }
}

fn warning(search: &Search, loss: Loss) -> Option<Diagnostic> {
    let unmoved = search.unmoved.as_ref()?;
    Some(match (loss, &unmoved.obstacle) {
        (Loss::Measured(query, [old, new]), _) if !search.may_wait.is_empty() || unmoved.obstacle.is_none() => {
            let verdict = if new > old { "it would cost more than it saves" } else { "it would save too little" };
            let figures = format!("about {} inferences, and now takes {}", rounded(new), rounded(old));
            unmoved.because(&format!("{verdict}, as `{query}` would take {figures}"), LEAVE_IT)
        }
        (_, Some((why, cure))) => unmoved.because(why, cure),
        (Loss::Unmeasured, None) => unmoved.because(
            "no trial of this search could be run, so nothing shows that it would pay",
            "add a predicate without arguments that calls the search on typical input",
        ),
        (Loss::Refused, None) => unmoved.because(
            "the edit would take a proof, an answer or a delay from some mode",
            "put the test first by hand, and `blockgen check` says what is in the way",
        ),
        (_, None) => unmoved.because("in trials, no other order was cheaper", LEAVE_IT),
    })
}

/// Cut short behind an argument or an item, if it is long.
fn abridged(query: &str) -> String {
    let commas = query.match_indices(", ").map(|(at, _)| at).take_while(|at| *at <= LONGEST_QUERY);
    commas.last().filter(|_| query.len() > LONGEST_QUERY).map_or(query.into(), |end| format!("{}, ...", &query[..end]))
}

/// To two digits, since it may be an estimate.
fn rounded(inferences: f64) -> String {
    let unit = 10f64.powf((inferences.max(1.0).log10().floor() - 1.0).max(0.0));
    if inferences < 1e9 { format!("{}", (inferences / unit).round() * unit) } else { format!("{inferences:.1e}") }
}
