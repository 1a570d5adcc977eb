//! Private copies of the shared predicates that a plan would change: library predicates, and helpers that code with
//! no known mode also calls.

#[cfg(test)]
mod tests;
mod text;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::permissions::Remedy;
use super::plan::{Plan, Proposal};
use super::symptom::Symptom;
use crate::analysis::waiting::Use;
use crate::analysis::{Freedom, Problem};
use crate::edit::{CallSite, Edit};
use crate::program::{PredicateId, Program, closure};

pub fn propose<'p>(plan: &mut Plan<'_, 'p>, symptom: &Symptom<'p>) -> Proposal<'p> {
    let Symptom::Unwritten(_) = symptom else { return Proposal::Continue };
    let (survey, flow, permissions) = (&plan.survey, &plan.survey.flow, plan.permissions);
    let is_shared = |used: &Use| permissions.exposure.freedom(flow.predicate(used.procedure)) == Freedom::Copyable;
    let is_reordered =
        |used: &Use| flow[used.procedure].all_runs().any(|(_, run)| flow.hypothesis.reorders(run.conjunction));
    let mut changed: FxHashSet<Use> =
        survey.uses.iter().copied().filter(|used| is_shared(used) && is_reordered(used)).collect();
    let mut obstructed = FxHashSet::default();
    for finding in survey.errors() {
        let Problem::TooSoon(_, requirements) = &finding.problem else { continue };
        changed.extend(requirements.waits.iter().map(|(used, _)| *used).filter(is_shared));
        obstructed.extend(
            requirements
                .wraps
                .iter()
                .map(|(site, _)| site.procedure)
                .chain(requirements.obstacles.iter().map(|(site, _)| site.procedure)),
        );
        changed
            .extend([finding.used].into_iter().filter(|used| is_shared(used) && obstructed.contains(&used.procedure)));
    }
    changed.extend(
        survey
            .uses
            .iter()
            .filter(|used| is_shared(used) && !used.early.is_empty() && obstructed.contains(&used.procedure)),
    );
    if changed.is_empty() {
        return Proposal::Continue;
    }
    let leading = survey.leading_to(changed.iter().copied());
    let shared_callees = |used: Use| {
        survey.waiting[used]
            .calls()
            .map(|(_, callee)| callee)
            .filter(|callee| is_shared(callee) && leading.contains(callee))
    };
    let mut wanted = Vec::new();
    for caller in survey.uses.iter().filter(|used| !is_shared(used)) {
        for (demand, callee) in survey.waiting[*caller].calls().filter(|(_, callee)| is_shared(callee)) {
            let below = closure([callee], shared_callees);
            if let Some(goal) = demand.site.goal.filter(|_| !below.is_disjoint(&changed)) {
                let site = CallSite { caller: flow[caller.procedure].predicate, clause: demand.site.clause, goal };
                wanted.push((site, below.iter().map(|used| flow[used.procedure].predicate).collect_vec()));
            }
        }
    }
    let program = flow.program;
    let is_possible = |(site, _): &Wanted| {
        permissions.is_editable(&program[site.caller]) && !permissions.is_rejected(Remedy::CopyOfCallee, site.caller)
    };
    if wanted.is_empty() || !wanted.iter().all(is_possible) {
        let mut stuck =
            wanted.iter().filter(|one| !is_possible(one)).flat_map(|(_, originals)| originals.clone()).collect_vec();
        if stuck.is_empty() {
            stuck.extend(changed.iter().map(|used| flow[used.procedure].predicate));
        }
        return Proposal::ruling_out(stuck.into_iter().map(|id| (Remedy::Copy, id)));
    }
    let edit = |wanted: Vec<Wanted<'p>>| {
        let originals =
            wanted.iter().flat_map(|(_, originals)| originals.iter().copied()).sorted().dedup().collect_vec();
        let sites = wanted.iter().map(|(site, _)| *site).unique_by(|site| site.goal.id).collect_vec();
        let why = |id: &PredicateId| {
            format!(
                "{}, which {}",
                program[*id].key,
                permissions.exposure.restriction(program, *id).unwrap_or_else(|| "is shared".into())
            )
        };
        let reason = format!("it gets a private copy of {}", originals.iter().map(why).join(", and of "));
        Edit::new(sites[0].caller, Some(sites[0].clause), reason, move |editor| text::copy(editor, &originals, &sites))
    };
    plan.repair_with_all(sharing_copies(program, wanted).into_iter().map(edit).collect())
}

/// A call, and the predicates at and below it that it needs copies of.
type Wanted<'p> = (CallSite<'p>, Vec<PredicateId>);

/// Groups the calls of one file that have an original in common. A copy that cannot be written then holds up no other.
fn sharing_copies<'p>(program: &Program, wanted: Vec<Wanted<'p>>) -> Vec<Vec<Wanted<'p>>> {
    let (mut groups, mut first_user) = (UnionFind::new(wanted.len()), FxHashMap::default());
    for (index, (site, originals)) in wanted.iter().enumerate() {
        for original in originals {
            groups.union(index, *first_user.entry((program[site.caller].file(), *original)).or_insert(index));
        }
    }
    let grouped = groups.into_labeling().into_iter().zip(wanted).into_group_map();
    grouped.into_iter().sorted_by_key(|(label, _)| *label).map(|(_, group)| group).collect()
}
