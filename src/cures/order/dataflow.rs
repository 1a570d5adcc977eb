//! Chooses the order of every conjunction in which a goal runs too soon.
//!
//! A new order can call a helper in a new mode, which the helper's own clauses must then serve. So
//! the search goes in rounds, each on a fresh analysis, until no conjunction has anything new.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::constraints::{self, Caution};
use super::search::{self, Outcome, Solution};
use crate::analysis::flow::{Readiness, Run, Step};
use crate::analysis::waiting::{Use, shares_loose_variable};
use crate::analysis::{Entry, Problem, Survey};
use crate::cures::plan::Plan;
use crate::cures::subject::Subject;
use crate::program::ConjunctionId;

pub const REORDERED: &str = "goals are reordered";
/// Ends the reason for moving a test or a collector that gave an answer where it stood.
pub const ANSWERS_MAY_CHANGE: &str = ", so answers may change";

const ROUNDS: usize = 10;
/// After this many failed orders the model is a poor guide, and each mode's own dataflow order gets its turn.
const MODEL_TRUSTED_FOR: usize = 5;
/// A call that works without its declared inputs has more ways to run. In a longer body they are too many to search.
const SHORT_BODY: usize = 16;

/// As [`serve`], once the goals that would enumerate for ever wait for input, below the entries that are `wanted`.
/// That changes nothing where no goal looks at what is bound, and is kept only with a proof.
pub fn serve_without_enumerating<'p>(plan: &mut Plan<'_, 'p>, wanted: impl Fn(Entry) -> bool) {
    for _ in 0..ROUNDS {
        let (survey, flow) = (&plan.survey, &plan.survey.flow);
        let starts =
            survey.entries.iter().filter(|(entry, _)| wanted(*entry)).map(|(_, procedure)| Use::safe(*procedure));
        let below: FxHashSet<_> = survey.beneath(starts).into_iter().map(|used| used.procedure).collect();
        let is_unwatched = |run: &Run, endless: &Step| {
            run.steps.iter().all(|other| {
                other.goal.id == endless.goal.id
                    || !flow.traits(other).commits
                    || !shares_loose_variable(endless, other)
            })
        };
        let has_endless =
            |run: &Run| run.steps.iter().any(|step| step.readiness == Readiness::Endless && is_unwatched(run, step));
        let is_wanted = |subject: &Subject<'p>| {
            let mut modes = subject.procedures.iter().filter(|id| below.contains(id));
            !subject.is_supposed_in(&flow.hypothesis) && modes.any(|id| has_endless(subject.run(survey, *id)))
        };
        let endless = plan.subjects(is_wanted);
        if endless.is_empty() {
            break;
        }
        endless.iter().for_each(|subject| plan.record(subject).is_deferred = true);
        plan.survey.assume(plan.supposing(endless.iter().map(|subject| (subject, subject.written_order()))));
    }
    serve(plan)
}

pub fn serve(plan: &mut Plan) {
    let (mut hopeless, mut expected_free) = (FxHashSet::default(), FxHashSet::default());
    for _ in 0..ROUNDS {
        let targets = targets(plan, &hopeless);
        if targets.is_empty() {
            return spare_unexpected_waits(plan, &expected_free);
        }
        let subjects = plan.subjects(|subject| targets.contains(&subject.conjunction.id));
        for subject in &subjects {
            let order = plan.order_of(subject);
            match &mut plan.record(subject).refuted {
                Some(refuted) => refuted.push(order),
                unsearched => *unsearched = Some(Vec::new()),
            }
        }
        // Once its endless goals wait, a conjunction shows the modes that it really needs.
        let mut hypothesis = plan.supposing(subjects.iter().map(|subject| (subject, plan.order_of(subject))));
        let long = subjects.iter().map(|subject| &subject.conjunction.goals).filter(|goals| goals.len() > SHORT_BODY);
        hypothesis.held_to_signatures.extend(long.flatten().map(|goal| goal.id));
        plan.survey.assume(hypothesis);
        let (mut found, mut open) = (Vec::new(), plan.subjects(|subject| targets.contains(&subject.conjunction.id)));
        hopeless.extend(targets);
        for caution in [Caution::Strict, Caution::Related, Caution::UnderProof] {
            for (outcome, subject) in search_all(plan, &open, caution).into_iter().zip(std::mem::take(&mut open)) {
                let (id, record) = (subject.conjunction.id, plan.record(&subject));
                record.is_cut_short |= !outcome.is_certain;
                let Some(best) = outcome.best else {
                    open.push(subject);
                    continue;
                };
                record.needs_proof |= caution == Caution::UnderProof || record.is_deferred;
                hopeless.remove(&id);
                expected_free.remove(&id);
                expected_free.extend((best.cost.items == 0).then_some(id));
                found.push((subject, best.order));
            }
        }
        let found = found.iter().map(|(subject, order)| (subject, order.clone()));
        plan.survey.assume(plan.supposing(found.chain(open.iter().map(|subject| (subject, subject.written_order())))));
    }
}

/// A model has no word for a list that is filled item by item, so an order that it found to need
/// nothing may have a goal wait after all. The dataflow order is better, where it serves.
fn spare_unexpected_waits<'p>(plan: &mut Plan<'_, 'p>, expected_free: &FxHashSet<ConjunctionId>) {
    let faulty = |survey: &Survey| survey.errors().map(|finding| finding.site.conjunction.id).collect();
    let before: FxHashSet<ConjunctionId> = faulty(&plan.survey);
    let dataflow = |subject: Subject<'p>| {
        let order = subject.plain_order(&plan.survey)?;
        let model = constraints::skeleton(&subject, &plan.survey, Caution::Strict)?;
        let prunes = model.pruners.iter().any(|tests| !tests.is_empty());
        (model.keeps_constraints(&order) && !prunes).then_some((subject, order))
    };
    let subjects =
        plan.subjects(|subject| [expected_free, &before].iter().all(|set| set.contains(&subject.conjunction.id)));
    let better = subjects.into_iter().filter_map(dataflow).collect_vec();
    if better.is_empty() {
        return;
    }
    let other = plan.survey.under(plan.supposing(better.iter().map(|(subject, order)| (subject, order.clone()))));
    let after = faulty(&other);
    let is_mended = better.iter().all(|(subject, _)| !after.contains(&subject.conjunction.id));
    if is_mended && after.is_subset(&before) && plan.permissions.can_cure_all(&other) {
        plan.survey = other;
    }
}

/// The conjunctions with an early goal that have not been searched, or whose order has failed.
fn targets(plan: &mut Plan, hopeless: &FxHashSet<ConjunctionId>) -> FxHashSet<ConjunctionId> {
    let (flow, mut targets) = (&plan.survey.flow, FxHashSet::default());
    for finding in plan.survey.errors() {
        let (site, Problem::TooSoon(lateness, _)) = (finding.site, &finding.problem) else { continue };
        let (id, record) = (site.conjunction.id, plan.orders.entry(site.conjunction.id).or_default());
        if !hopeless.contains(&id) && (record.refuted.is_none() || !plan.permissions.can_cure(flow, finding)) {
            targets.insert(id);
            record.reason.get_or_insert_with(|| {
                let (mode, var) = (flow.label(site.procedure), site.clause.label_of(lateness.var));
                let (consumer, producer) =
                    (site.goal.map(|goal| goal.label()).unwrap_or_default(), lateness.producer.label());
                let has_answered = site.goal.is_some_and(|goal| goal.is_enclosure() || goal.is_comparison());
                let change = if has_answered { ANSWERS_MAY_CHANGE } else { "" };
                format!("{REORDERED}: in mode {mode}, {consumer} needs {var} from {producer}{change}")
            });
        }
    }
    targets
}

fn search_all<'p>(plan: &mut Plan<'_, 'p>, subjects: &[Subject<'p>], caution: Caution) -> Vec<Outcome> {
    let puzzle = |subject: &Subject<'p>| {
        let model = subject.model(&mut plan.survey, plan.permissions, caution);
        let refuted = plan.record(subject).refuted.clone().unwrap_or_default();
        (model.ok_or_else(|| subject.plain_order(&plan.survey)), subject.hints(&plan.survey), refuted)
    };
    let puzzles = subjects.iter().map(puzzle).collect_vec();
    let outcomes = puzzles.into_par_iter().map(|(model, hints, refuted)| {
        let refuted = &refuted[..];
        let dataflow = |model: &search::Model| {
            let mut untried = hints.iter().skip(1).filter(|order| !refuted.contains(order));
            untried.find_map(|order| Some(Solution { cost: model.cost_of(order)?, order: order.clone() }))
        };
        match model {
            Ok(model) if refuted.len() < MODEL_TRUSTED_FOR => search::search(&model, &hints, refuted),
            Ok(model) => match dataflow(&model) {
                None if caution == Caution::UnderProof => search::search(&model, &hints, refuted),
                best => Outcome { best, is_certain: false },
            },
            Err(order) => {
                let best = order
                    .filter(|order| !refuted.contains(order))
                    .map(|order| Solution { cost: Default::default(), order });
                Outcome { best, is_certain: false }
            }
        }
    });
    outcomes.collect()
}
