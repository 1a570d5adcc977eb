//! Tries the cures that add logic, on the modes that order and delays have left ailing.
//!
//! An addition is written, and the new text is settled as any other. It is kept if its mode is then served, and is
//! proved to end or has trials that end, while no mode has lost anything. Among kinds that would do, the trials'
//! costs choose. Parts are independent, so one text tries an addition for each.

use std::cell::LazyCell;
use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::attempt::add_reasons;
use super::pass::{Name, Pass, Progress, Purpose, Record, name_of};
use super::{Cured, settle};
use crate::analysis::flow::Hypothesis;
use crate::analysis::observers::Observers;
use crate::analysis::{Entry, Part, Problem, Reach, Survey};
use crate::cures::ADDITIONS;
use crate::cures::addition::Ailment;
use crate::cures::options::Optional;
use crate::cures::options::Options;
use crate::cures::permissions::{Permissions, Rejections};
use crate::cures::task::Task;
use crate::edit::{self, Edit};
use crate::program::{Constraint, Predicate, PredicateId, Program, Solutions};
use crate::report::{Code, Reason};
use crate::trial::{self, Ending, Mode, Trials};

/// A cure with a proof is preferred to one without, unless it costs this many times more.
const WORTH_OF_A_PROOF: u64 = 3;

/// A declared mode, by the number of its signature.
pub type ModeName = (Name, usize);

/// What shows that a cured mode ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Proof,
    Trials,
    /// Some of its queries have endless answers, and go on giving them.
    TrialsThatEnumerate,
}

impl Evidence {
    /// The rest of a sentence about the mode.
    pub fn in_words(self) -> &'static str {
        match self {
            Evidence::Proof => "is then proved to end",
            Evidence::Trials => "then ends on its trial queries, though that is not proved",
            Evidence::TrialsThatEnumerate => "then ends on those of its trial queries that have finitely many answers",
        }
    }
}

struct Addition<'p> {
    kind: Option<Optional>,
    edits: Vec<Edit<'p>>,
}

/// The additions on offer for one mode.
struct Case<'p> {
    mode: ModeName,
    additions: Vec<Addition<'p>>,
    /// Those that would do, by their index.
    accepted: Vec<(usize, Evidence, u64)>,
}

pub struct AdditionSearch<'a> {
    pub original: &'a Program,
    pub options: &'a Options,
    pub progress: Progress<'a>,
    /// Which predicates' modes to look into.
    pub is_wanted: &'a dyn Fn(&Predicate) -> bool,
}

impl AdditionSearch<'_> {
    /// Goes on from a settled text until no addition helps, so that a second run finds none either.
    pub fn extend(&self, mut kept: Cured) -> Cured {
        if !self.may_add() && !self.original.project.files.iter().any(|file| Constraint::is_imported_by(file)) {
            return kept;
        }
        kept = self.in_place_of(&kept).unwrap_or(kept);
        let (mut seen, mut cured) = (FxHashSet::default(), FxHashSet::default());
        loop {
            let reach = Reach::new(self.program_of(&kept));
            let mut cases = self.cases(&kept, &reach, &mut seen, self.is_wanted);
            if cases.is_empty() {
                drop(cases);
                return kept;
            }
            let next = self.best(&kept, &mut cases);
            cured.extend(cases.into_iter().filter(|case| !case.accepted.is_empty()).map(|case| case.mode));
            if let Some(next) = next {
                // What failed may work now that a callee ends.
                (kept, seen) = (next, cured.clone());
            }
        }
    }

    /// Whether an addition is on offer for some wanted mode of the original, ailing or not.
    pub fn has_offers(&self) -> bool {
        let (program, reach) = (self.original, Reach::new(self.original));
        Part::all(program).iter().any(|part| {
            let mut wanted = part.declared_entries(program);
            wanted.retain(|entry| (self.is_wanted)(&program[entry.predicate]));
            let written = LazyCell::new(|| survey(program, &reach, part));
            wanted.into_iter().any(|entry| !self.offers(part, &written, entry).is_empty())
        })
    }

    fn may_add(&self) -> bool {
        ADDITIONS.iter().filter_map(|(kind, _)| *kind).any(|kind| self.options.allows(kind))
    }

    fn program_of<'c>(&'c self, cured: &'c Cured) -> &'c Program {
        cured.program.as_ref().unwrap_or(self.original)
    }

    /// Where order and delays have made a working mode slower, or have split its clauses and still left it without
    /// a proof, an addition in their place may do better.
    fn in_place_of(&self, settled: &Cured) -> Option<Cured> {
        let slowed = settled.warnings.iter().filter(|warning| warning.code == Code::SlowerMode);
        let slowed: FxHashSet<_> = slowed.filter_map(|warning| warning.predicate.as_ref()).collect();
        let specialized = settled.edits.iter().filter(|edit| edit.optional == Some(Optional::Specialize));
        let specialized: FxHashSet<Name> = specialized.map(|edit| edit.predicate).collect();
        let unproved = |cured: &Cured| {
            let modes = cured.standings.iter().filter(|((name, _), it)| !it.is_proved && specialized.contains(name));
            modes.map(|((name, _), _)| *name).collect_vec()
        };
        let in_vain = unproved(settled);
        let is_in_question = |predicate: &Predicate| {
            slowed.contains(&predicate.key.to_string())
                || predicate.file().is_some_and(|file| in_vain.contains(&(file, predicate.key)))
        };
        (!slowed.is_empty() || !in_vain.is_empty()).then_some(())?;
        let Pass { standings, .. } =
            Pass::new(self.original, self.options, Purpose::Check, &Rejections::default(), self.progress);
        let start = Cured { standings, ..Cured::default() };
        let other = self.best(
            &start,
            &mut self.cases(&start, &Reach::new(self.original), &mut FxHashSet::default(), &is_in_question),
        )?;
        let cost = |cured: &Cured| -> u64 {
            let (program, trials) = (self.program_of(cured), Trials::new(self.program_of(cured)));
            program
                .predicates()
                .iter()
                .filter(|one| is_in_question(one))
                .map(|one| trials.cost(&modes_of(one)))
                .fold(0, u64::saturating_add)
        };
        let is_better = || unproved(&other).len() < in_vain.len() || cost(&other) < cost(settled);
        (keeps_standings(settled, &other, |_| true) && is_better()).then_some(other)
    }

    /// For each part, the innermost ailing mode that has not been `seen` and has additions on offer.
    fn cases<'c>(
        &'c self,
        kept: &'c Cured,
        reach: &'c Reach,
        seen: &mut FxHashSet<ModeName>,
        is_wanted: &dyn Fn(&Predicate) -> bool,
    ) -> Vec<Case<'c>> {
        let program = self.program_of(kept);
        let trials = Trials::new(program);
        let mut case_of = |part: &Part| {
            let written = LazyCell::new(|| survey(program, reach, part));
            let entries = part.declared_entries(program).into_iter();
            entries.sorted_by_key(|entry| program.graph.recursive_group(entry.predicate)).find_map(|entry| {
                let (predicate, mode) =
                    (&program[entry.predicate], (name_of(program, entry.predicate)?, entry.signature?));
                let standing = kept.standings.get(&mode).filter(|it| !it.is_proved && program.is_named(predicate))?;
                (is_wanted(predicate) && seen.insert(mode) && (self.may_add() || reach.constrains(predicate.id)))
                    .then_some(())?;
                let is_ailing = !standing.is_served
                    || match trials.ending(&Mode::declared(predicate.id, entry.declaration(program)?)) {
                        // A table on constrained variables raises an error, which no trial can show.
                        Ending::Void => reach.constrains(predicate.id),
                        ending => ending >= Ending::Stalls,
                    };
                let additions = is_ailing.then(|| self.offers(part, &written, entry))?;
                (!additions.is_empty()).then_some(Case { mode, additions, accepted: Vec::new() })
            })
        };
        Part::all(program).iter().filter_map(&mut case_of).collect()
    }

    fn offers<'p>(&self, part: &Part, written: &Survey<'p>, entry: Entry) -> Vec<Addition<'p>> {
        let (observers, broken) = (Observers::new(part, written), written.broken_entries());
        let task = Task { part, written, observers, broken, seeks_proofs: false, seeks_pruning: false };
        let rejections = Rejections::default();
        let permissions = Permissions::new(&task, self.options, &rejections);
        let ailment = Ailment::new(&task, &permissions, entry);
        let faults_of_logic = written.errors().filter(|finding| matches!(finding.problem, Problem::Illogical(_)));
        if written.entries_leading_to(faults_of_logic.map(|finding| finding.used)).contains(&entry) {
            return Vec::new();
        }
        let allowed = ADDITIONS.iter().filter(|(kind, _)| kind.is_none_or(|kind| self.options.allows(kind)));
        allowed
            .flat_map(|&(kind, offer)| offer(&ailment).into_iter().map(move |edits| Addition { kind, edits }))
            .collect()
    }

    /// Tries each kind until one of its additions would do, and gives the text with the cheapest for each case.
    fn best<'p>(&'p self, kept: &'p Cured, cases: &mut [Case<'p>]) -> Option<Cured> {
        let before = self.program_of(kept);
        for rank in 0..cases.iter().map(|case| case.additions.len()).max()? {
            let is_due = |case: &Case| {
                let is_superseded = |own: &Addition| {
                    case.accepted.iter().any(|(at, ..)| [None, own.kind].contains(&case.additions[*at].kind))
                };
                case.additions.get(rank).is_some_and(|own| !is_superseded(own))
            };
            let mut due = cases.iter_mut().filter(|case| is_due(case)).collect_vec();
            let Some(after) = self.with(kept, due.iter().map(|case| &case.additions[rank]).collect()) else { continue };
            for case in &mut due {
                let Some(evidence) = self.vet(kept, &after, case.mode, &case.additions[rank]) else { continue };
                let ((file, key), program) = (case.mode.0, self.program_of(&after));
                let has_rivals = case.additions.iter().any(|other| other.kind != case.additions[rank].kind);
                let cost = program
                    .resolve(file, key)
                    .filter(|_| has_rivals)
                    .map_or(0, |id| Trials::new(program).cost(&modes_of(&program[id])));
                case.accepted.push((
                    rank,
                    evidence,
                    if evidence == Evidence::Proof { cost } else { cost.saturating_mul(WORTH_OF_A_PROOF) },
                ));
            }
        }
        // Where all are too dear to measure, a constraint or a table prunes, and a guard may try every value.
        let chosen = cases
            .iter()
            .filter_map(|case| Some((case, *case.accepted.iter().min_by_key(|(at, _, cost)| (*cost, Reverse(*at)))?)))
            .collect_vec();
        let mut after = self.with(kept, chosen.iter().map(|(case, (at, ..))| &case.additions[*at]).collect())?;
        for (&Case { mode: mode @ ((file, key), signature), .. }, (_, evidence, _)) in chosen {
            let label = key.in_mode(&before[before.resolve(file, key)?].signatures[signature].mode());
            let span = self.original[self.original.resolve(file, key)?].clauses.last()?.span();
            after.reasons.push((file, Reason { span, text: format!("{key}: mode {label} {}", evidence.in_words()) }));
            after.added.push((mode, evidence));
        }
        Some(after)
    }

    /// The settled text with these additions.
    fn with<'p>(&'p self, kept: &'p Cured, additions: Vec<&Addition<'p>>) -> Option<Cured> {
        let program = self.program_of(kept);
        let edits = || additions.iter().flat_map(|addition| addition.edits.iter().map(|edit| (addition.kind, edit)));
        let records = edits()
            .filter_map(|(optional, edit)| Some(Record { optional, is_addition: true, ..Record::of(program, edit)? }));
        let rewritten = edit::apply(program, &edits().map(|(_, edit)| edit).collect_vec(), self.options.dialect, &[]);
        let pass = Pass { rewritten, edits: records.collect(), ..Pass::default() };
        (!pass.rewritten.is_empty()).then_some(())?;
        let mut reasons = kept.reasons.clone();
        add_reasons(self.original, kept.program.is_none(), &pass, &mut reasons);
        let changed = pass.rewritten.iter().map(|rewritten| rewritten.file).collect_vec();
        let project = program.project.with_texts(pass.rewritten.into_iter().map(|it| (it.file, it.text)).collect());
        // The operators of a new import may give a clause another reading.
        changed.into_iter().all(|file| project.file(file).errors.is_empty()).then_some(())?;
        let start = Cured {
            program: Some(Program::new(&project, &self.options.outside_signatures)),
            edits: [&kept.edits[..], &pass.edits].concat(),
            reasons,
            warnings: kept.warnings.clone(),
            added: kept.added.clone(),
            ..Cured::default()
        };
        settle(self.original, start, self.options, self.progress).ok()
    }

    /// What shows that the mode now ends, if it is served and nothing that the addition reaches is the worse for it.
    fn vet(
        &self,
        kept: &Cured,
        after: &Cured,
        mode @ (name, signature): ModeName,
        addition: &Addition,
    ) -> Option<Evidence> {
        let (old, new) = (self.program_of(kept), self.program_of(after));
        let affected = old.graph.reaching(addition.edits.iter().map(|edit| edit.predicate));
        let is_affected = |(file, key): Name| old.resolve(file, key).is_some_and(|id| affected.contains(&id));
        let standing =
            after.standings.get(&mode).filter(|it| it.is_served && keeps_standings(kept, after, is_affected))?;
        let (before, now) = (Trials::new(old), Trials::new(new));
        let successor = |id: PredicateId| Some(&new[new.resolve(old[id].file()?, old[id].key)?]);
        let own = old.resolve(name.0, name.1)?;
        let recoveries = now.recoveries(&before, &modes_of(successor(own)?));
        let recovery = recoveries[signature];
        let may_enumerate = old[own].signatures[signature].solutions.is_none_or(|it| it >= Solutions::Several);
        let evidence = match recovery.ending {
            Ending::Flounders => return None,
            _ if standing.is_proved => Evidence::Proof,
            Ending::Ends if recovery.has_gained => Evidence::Trials,
            Ending::Enumerates if recovery.has_gained && may_enumerate => Evidence::TrialsThatEnumerate,
            _ => return None,
        };
        let is_harmed = |id: PredicateId| {
            let recoveries =
                if id == own { recoveries.clone() } else { now.recoveries(&before, &modes_of(successor(id)?)) };
            let outcomes = trial::compare(&before, &now, &modes_of(&old[id])).into_iter().zip(recoveries).enumerate();
            let name = name_of(old, id)?;
            // The answers of a test that ran too soon are meant to change.
            let was_right = |at: usize| kept.standings.get(&(name, at)).is_none_or(|it| !it.answers_too_soon);
            let mut judged = outcomes.filter(|(at, _)| was_right(*at));
            judged.any(|(_, (comparison, recovery))| comparison.regression.is_some() || recovery.has_lost).then_some(())
        };
        let is_gated = |id: &PredicateId| !self.options.without_trials && old[*id].is_closed();
        affected.iter().copied().filter(is_gated).find_map(is_harmed).is_none().then_some(evidence)
    }
}

fn survey<'p>(program: &'p Program, reach: &'p Reach, part: &Part) -> Survey<'p> {
    let entries = [part.declared_entries(program), part.implicit_entries(program)].concat();
    Survey::new(program, reach, &entries, Hypothesis::default())
}

fn keeps_standings(before: &Cured, after: &Cured, is_affected: impl Fn(Name) -> bool) -> bool {
    before.standings.iter().filter(|((name, _), _)| is_affected(*name)).all(|(mode, old)| {
        after
            .standings
            .get(mode)
            .is_some_and(|new| (new.is_served || !old.is_served) && (new.is_proved || !old.is_proved))
    })
}

fn modes_of(predicate: &Predicate) -> Vec<Mode> {
    predicate.signatures.iter().map(|signature| Mode::declared(predicate.id, signature)).collect()
}
