//! The blocks and wrappers that a plan needs, and the two rules by which the others are dropped.

mod early_calls;
pub mod loading;
mod specs;
mod wrappers;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::conflicts::{Conflict, allowed};
use super::permissions::Remedy;
use super::plan::{Plan, Proposal};
use super::symptom::Symptom;
use crate::analysis::flow::Flow;
use crate::analysis::waiting::Use;
use crate::edit::{Change, Edit};
use crate::program::{BlockSpec, Positions, Predicate, PredicateId};
use crate::report::findings::{about, first_head, place_of};
use crate::report::{Code, Place};

pub fn propose<'p>(plan: &mut Plan<'_, 'p>, symptom: &Symptom<'p>) -> Proposal<'p> {
    match symptom {
        Symptom::WrapperConflicts(goals) => {
            Proposal::ruling_out(goals.iter().map(|(goal, id)| (Remedy::Wrapper(*goal), *id)))
        }
        Symptom::BlockConflicts(conflicts) => Proposal::ruling_out(conflicts.iter().map(|one| avoid(plan, one))),
        Symptom::Unwritten(early_calls) => {
            let shortfalls =
                early_calls.iter().filter_map(|(used, needed)| early_calls::shortfall(plan, *used, needed));
            plan.diagnostics.extend(shortfalls.collect_vec());
            write(plan, &early_calls.iter().map(|(used, _)| *used).collect_vec());
            Proposal::ruling_out(spare_directives(plan).into_iter().map(|id| (Remedy::Any, id)))
        }
        _ => Proposal::Continue,
    }
}

fn avoid(plan: &mut Plan, conflict: &Conflict) -> (Remedy, PredicateId) {
    let (flow, predicate) = (&plan.survey.flow, plan.survey.flow.predicate(conflict.other));
    // A helper that different calls want in different modes can be two helpers.
    if predicate.signatures.is_empty() && conflict.is_between_callers(&plan.survey) {
        return (Remedy::InPlace, predicate.id);
    }
    let [waiter, other] = [conflict.waiter.procedure, conflict.other].map(|id| flow.label(id));
    let message = format!(
        "mode {waiter} must wait for argument {}, and any block that does so would hold mode {other} for ever",
        conflict.position + 1
    );
    let help = "remove one of the two modes, or give each a predicate of its own".into();
    let place = first_head(predicate).filter(|_| flow.program.is_named(predicate));
    plan.refusals
        .reasons
        .extend(place.map(|place| (predicate.id, about(Code::ModeConflict, predicate, place, message, help))));
    (Remedy::Block, predicate.id)
}

/// All that is run by the directives which would need a block before it is switched on.
fn spare_directives(plan: &mut Plan) -> Vec<PredicateId> {
    let (program, found) = (plan.program(), loading::directives_without_blocks(&plan.survey, plan.permissions.options));
    for (_, directive, blocked) in found.iter().filter(|(_, directive, _)| program.is_named(&program[*directive])) {
        let message = "this needs its block while the file loads, but SWI-Prolog switches blocks on only afterwards";
        let place = place_of(&program[*directive].clauses[0], None);
        let reason =
            about(Code::DirectiveWithoutBlocks, &program[*blocked], place, message.into(), loading::HELP.into());
        plan.refusals.reasons.push((*blocked, reason));
    }
    program.graph.reachable_from(found.iter().map(|(entry, ..)| entry.predicate)).into_iter().collect()
}

/// The uses of one predicate.
#[derive(Default)]
struct Usage {
    real: Vec<Use>,
    /// For `--keep-blocks`: each mode with all its inputs still to come.
    imagined: Vec<Use>,
}

impl Usage {
    fn is_never_held_by(&self, spec: BlockSpec, flow: &Flow) -> bool {
        self.real.iter().all(|used| flow[used.procedure].pattern.nonvar().without(used.unbound()).overlaps(spec.marked))
    }
}

fn write(plan: &mut Plan, imagined: &[Use]) {
    let (flow, permissions, program) = (&plan.survey.flow, plan.permissions, plan.program());
    let mut usages: FxHashMap<PredicateId, Usage> = FxHashMap::default();
    plan.survey.uses.iter().for_each(|used| usages.entry(flow[used.procedure].predicate).or_default().real.push(*used));
    imagined.iter().for_each(|used| usages.entry(flow[used.procedure].predicate).or_default().imagined.push(*used));

    plan.edits.extend(wrappers::wrap(&plan.survey, permissions, imagined));
    let calls = wrappers::calls_of_wrappers(&plan.survey);
    for (id, usage) in
        usages.iter().filter(|(id, _)| permissions.is_editable(&program[**id])).sorted_by_key(|(id, _)| **id)
    {
        let predicate = &program[*id];
        let calls =
            calls.get(id).filter(|_| !permissions.options.keep_blocks && !permissions.exposure.keeps_blocks(*id));
        match calls.and_then(|calls| wrappers::unwrap(&plan.survey, permissions, predicate, usage, calls)) {
            Some((edit, why)) => {
                predicate.specs().for_each(|spec| warn_of_idle_spec(plan, predicate, spec, &why));
                plan.edits.push(edit);
            }
            None => declare(plan, predicate, usage),
        }
    }
}

fn warn_of_idle_spec(plan: &mut Plan, predicate: &Predicate, spec: BlockSpec, why: &str) {
    // Beside an error it may be idle only in the order that is planned.
    for delay in predicate.delays.iter().filter(|delay| delay.spec == spec && plan.task.broken.is_empty()) {
        let place = Place { file: plan.survey.flow.program.project.file(delay.file).clone(), span: delay.span };
        let message = format!("`{}` is not needed: {why}", spec.spell(predicate.key));
        let help = "`blockgen rewrite` drops it; --keep-blocks keeps it".into();
        plan.diagnostics.push(about(Code::RedundantBlock, predicate, place, message, help));
    }
}

fn declare(plan: &mut Plan, predicate: &Predicate, usage: &Usage) {
    let (survey, permissions) = (&plan.survey, plan.permissions);
    let (flow, key) = (&survey.flow, predicate.key);
    let is_promised = permissions.exposure.keeps_blocks(predicate.id);
    let releases = usage.real.iter().map(|used| flow.releasing(used.procedure)).collect_vec();
    let lets_all_through = |marks: Positions| releases.iter().all(|release| release.overlaps(marks));
    let (mut specs, mut reasons, mut idle) = (Vec::new(), Vec::new(), Vec::new());
    for spec in predicate.delays.iter().map(|delay| delay.spec).unique() {
        if spec.marked.is_empty() || (!is_promised && !lets_all_through(spec.marked)) {
            reasons.push(format!("`{}` is removed: it would hold a call in a declared mode for ever", spec.spell(key)));
        } else if !is_promised && !permissions.options.keep_blocks && usage.is_never_held_by(spec, flow) {
            let why = match usage.real.iter().all(|used| used.early.is_empty()) {
                true => format!("{key} never runs early (safe-position rule)"),
                false => "what it tests is complete at every call (safe-position rule)".into(),
            };
            reasons.push(format!("`{}` is dropped: {why}", spec.spell(key)));
            idle.push((spec, why));
        } else {
            let is_needed = !usage.is_never_held_by(spec, flow) && predicate.specs().all(|heeded| heeded != spec);
            reasons.extend(is_needed.then(|| format!("`{}` is written where SWI-Prolog heeds it", spec.spell(key))));
            specs.push(spec);
        }
    }
    let waits = usage
        .real
        .iter()
        .chain(&usage.imagined)
        .flat_map(|used| survey.waiting[*used].waits.iter().map(move |at| (*used, at)));
    let demands = waits.map(|(used, at)| (used, at, allowed(flow, used.procedure, at)));
    let unmet = demands
        .filter(|(.., marks)| lets_all_through(*marks) && !specs.iter().any(|spec| spec.marked.within(*marks)))
        .collect_vec();
    for spec in specs::smallest(&unmet.iter().map(|(.., marks)| *marks).collect_vec(), &releases) {
        if let Some((used, at, _)) = unmet.iter().find(|(.., marks)| spec.marked.within(*marks)) {
            let how = if usage.real.contains(used) { "runs early" } else { "may be called early (--keep-blocks)" };
            reasons.push(format!(
                "`{}` is added: in mode {} it {how}, and must wait for argument {}",
                spec.spell(key),
                flow.label(used.procedure),
                at + 1
            ));
        }
        specs.push(spec);
    }
    idle.into_iter().for_each(|(spec, why)| warn_of_idle_spec(plan, predicate, spec, &why));
    if reasons.is_empty() {
        plan.respelled.extend((!specs.is_empty()).then_some(predicate.id));
    } else {
        plan.edits.push(Edit {
            predicate: predicate.id,
            change: Change::SetBlocks { specs },
            reason: reasons.join("; "),
        });
    }
}
