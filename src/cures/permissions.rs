//! What a plan may do to each predicate, and so at what price a goal can run early.

use rustc_hash::FxHashSet;

use super::options::Options;
use super::task::Task;
use crate::analysis::flow::Flow;
use crate::analysis::observers::Aspect;
use crate::analysis::waiting::{Obstacle, Requirements, already_waits};
use crate::analysis::{Exposure, Finding, Freedom, Problem, Survey};
use crate::program::{ClauseForm, Goal, GoalId, Nature, Predicate, PredicateId};

/// Something that can be done to a predicate. Once it has failed there, it is not proposed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Remedy {
    /// Any edit. A predicate for which this has failed stays as it is, with its broken modes.
    Any,
    /// One order for all its modes.
    SharedOrder,
    /// Any new order.
    Reorder,
    Block,
    Wrapper(GoalId),
    /// Any edit other than to a private copy.
    InPlace,
    Copy,
    /// A private copy of something that it calls.
    CopyOfCallee,
}

/// The remedies that have failed, each with its predicate. The set only grows, so the tries end.
pub type Rejections<Predicate> = FxHashSet<(Remedy, Predicate)>;

/// What an order is charged for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Block(PredicateId),
    Wrapper(GoalId),
    /// A private copy, or flattened heads.
    Repair(PredicateId),
}

pub struct Permissions<'a> {
    pub options: &'a Options,
    pub exposure: Exposure,
    rejections: &'a Rejections<PredicateId>,
    /// Even where a mode is broken, its base cases may work, and a delay would add a choice point to those.
    showing_choices: FxHashSet<PredicateId>,
}

impl<'a> Permissions<'a> {
    pub fn new(task: &Task, options: &'a Options, rejections: &'a Rejections<PredicateId>) -> Self {
        let rejected = |wanted| rejections.iter().filter(move |(remedy, _)| *remedy == wanted).map(|(_, id)| *id);
        let mut exposure = Exposure::new(task.part, task.written, &rejected(Remedy::Any).collect(), options.closed);
        rejected(Remedy::InPlace).for_each(|id| exposure.share(id));
        rejected(Remedy::Copy).for_each(|id| exposure.fix(id));
        task.observers.fixed(task.written).into_iter().for_each(|(id, why)| exposure.fix_because(id, why));
        let shows_choices = |id: &PredicateId| task.observers.of_predicate(*id).by(Aspect::Form).is_some();
        let showing_choices = task.part.members.iter().copied().filter(shows_choices).collect();
        Permissions { options, exposure, rejections, showing_choices }
    }

    pub fn is_rejected(&self, remedy: Remedy, predicate: PredicateId) -> bool {
        self.rejections.contains(&(remedy, predicate))
    }

    pub fn is_rejected_anywhere(&self, wanted: Remedy) -> bool {
        self.rejections.iter().any(|(remedy, _)| *remedy == wanted)
    }

    pub fn can_change(&self, predicate: &Predicate) -> bool {
        self.exposure.freedom(predicate) != Freedom::Fixed
    }

    pub fn is_editable(&self, predicate: &Predicate) -> bool {
        self.exposure.freedom(predicate) == Freedom::Editable
    }

    pub fn can_block(&self, predicate: &Predicate) -> bool {
        self.can_change(predicate)
            && predicate.nature == Nature::Static
            && !self.showing_choices.contains(&predicate.id)
            && !self.is_rejected(Remedy::Block, predicate.id)
    }

    /// `None` if no edit lets the goal run early.
    pub fn price(&self, flow: &Flow, requirements: &Requirements) -> Option<Vec<Item>> {
        let mut items = Vec::new();
        let mut changed = Vec::new();
        for (site, obstacle) in &requirements.obstacles {
            let predicate = flow.predicate(site.procedure);
            let is_plain = predicate
                .clauses
                .iter()
                .all(|clause| clause.form == ClauseForm::Plain && !clause.body.goals.iter().any(Goal::cuts_clause));
            (matches!(obstacle, Obstacle::NotFlat { .. }) && is_plain && self.can_block(predicate)).then_some(())?;
            items.push(Item::Repair(predicate.id));
        }
        for (used, positions) in &requirements.waits {
            let predicate = flow.predicate(used.procedure);
            items.push(Item::Block(predicate.id));
            if !positions.iter().all(|at| already_waits(flow, used.procedure, at)) {
                changed.push(self.can_block(predicate).then_some(predicate)?);
            }
        }
        for (site, _) in &requirements.wraps {
            let (predicate, goal) = (flow.predicate(site.procedure), site.goal?);
            // Any other test normally moves to where its terms are complete; only pruning is worth more.
            let is_worth_it = self.options.coroutine || self.options.keep_blocks || goal.is_arithmetic();
            (is_worth_it && self.can_change(predicate) && !self.is_rejected(Remedy::Wrapper(goal.id), predicate.id))
                .then_some(())?;
            items.push(Item::Wrapper(goal.id));
            changed.push(predicate);
        }
        items.extend(changed.into_iter().filter(|one| !self.is_editable(one)).map(|one| Item::Repair(one.id)));
        Some(items)
    }

    /// The errors that no block, wrapper or repair would cure.
    pub fn incurable<'s, 'p>(&self, survey: &'s Survey<'p>) -> impl Iterator<Item = &'s Finding<'p>> {
        survey.errors().filter(|finding| !self.can_cure(&survey.flow, finding))
    }

    pub fn can_cure_all(&self, survey: &Survey) -> bool {
        self.incurable(survey).next().is_none()
    }

    /// Whether blocks, wrappers and repairs would cure an error with the goals where they are.
    pub fn can_cure(&self, flow: &Flow, finding: &Finding) -> bool {
        match &finding.problem {
            Problem::TooSoon(_, requirements) => self.price(flow, requirements).is_some(),
            Problem::WaitsForever(spec) => {
                let predicate = flow.predicate(finding.site.procedure);
                self.is_editable(predicate) && (spec.marked.is_empty() || !self.exposure.keeps_blocks(predicate.id))
            }
            _ => false,
        }
    }
}
