//! Which goals of a conjunction generate, which test, and what each needs of the others. Goals are numbered as written.

use super::handover;
use crate::analysis::Survey;
use crate::analysis::flow::{Flow, Run, Step};
use crate::cures::order::pruning::is_test;
use crate::cures::order::search::{Bits, Model, Role, Way};
use crate::cures::subject::Subject;
use crate::program::{GoalKind, Property};
use crate::syntax::Var;

/// A call on more variables than this is likely to hold several tests.
const FEW_VARIABLES: usize = 3;

/// What holds in all the modes that run the conjunction.
#[derive(Clone)]
pub struct Roles {
    pub tests: Bits,
    /// The goals that bind something, and may have several answers.
    pub generators: Bits,
    /// The goals that may have several answers, tests included.
    pub branching: Bits,
    /// The pure goals that raise no error, if the answers may come in another order.
    pub relations: Bits,
    /// For each goal, those that bind its input, however indirectly.
    pub producers: Vec<Bits>,
    /// For each goal, the producers that it may stand before without waiting, and so hand values to.
    pub may_feed: Vec<Bits>,
    /// For each test, the generators that it could reject a candidate of before that is complete.
    pub prunable: Vec<Bits>,
}

pub fn is_generator(flow: &Flow, step: &Step) -> bool {
    flow.traits(step).branches && !step.writes.is_empty()
}

fn is_relation<'p>(flow: &Flow<'p>, step: &Step<'p>) -> bool {
    // A permutation is there to give the values, where `nextto(A, B, Street)` is a clue.
    let is_clue = || step.takes_any_items() && !step.goal.has(Property::PERMUTES);
    (step.call().is_some() || matches!(step.goal.kind, GoalKind::Or(_)) || is_clue())
        && !step.recurs()
        && flow.reach.is_logical(step.goal)
        && !flow.traits(step).raises
        && !flow.minds_types(step)
}

/// Whether some goal can reject what a generator gives.
pub fn has_search<'p>(subject: &Subject<'p>, survey: &Survey<'p>) -> bool {
    let flow = &survey.flow;
    subject.runs(survey).any(|run| {
        let mut onward = run.steps.iter().skip_while(|step| !is_generator(flow, step)).skip(1);
        onward.any(|step| flow.traits(step).fails && !step.recurs())
    })
}

impl Roles {
    /// With `may_permute`, the answers may come in another order.
    pub fn new<'p>(subject: &Subject<'p>, survey: &Survey<'p>, may_permute: bool) -> Option<Roles> {
        let modes = subject.runs(survey).map(|run| Roles::in_mode(subject, &survey.flow, run, may_permute));
        modes.reduce(|mut all, one| {
            all.tests = all.tests & one.tests;
            all.relations = all.relations & one.relations;
            all.generators |= one.generators;
            all.branching |= one.branching;
            for goal in 0..all.producers.len() {
                let needed = (all.producers[goal] - all.may_feed[goal]) | (one.producers[goal] - one.may_feed[goal]);
                all.producers[goal] |= one.producers[goal];
                all.may_feed[goal] = all.producers[goal] - needed;
                all.prunable[goal] |= one.prunable[goal];
            }
            all
        })
    }

    fn in_mode<'p>(subject: &Subject<'p>, flow: &Flow<'p>, run: &Run<'p>, may_permute: bool) -> Roles {
        let goals = |wanted: &dyn Fn(usize, &Step) -> bool| -> Bits {
            let steps = run.steps.iter().enumerate().filter(|(index, step)| wanted(*index, step));
            steps.map(|(_, step)| subject.index_of(step.goal)).collect()
        };
        let none = vec![Bits::EMPTY; subject.conjunction.goals.len()];
        let mut roles = Roles {
            tests: goals(&|_, step| is_test(flow, step) && !step.recurs()),
            generators: goals(&|_, step| is_generator(flow, step)),
            branching: goals(&|_, step| flow.traits(step).branches),
            relations: goals(&|_, step| may_permute && is_relation(flow, step)),
            producers: none.clone(),
            may_feed: none.clone(),
            prunable: none,
        };
        for (index, step) in run.steps.iter().enumerate() {
            let (goal, feeds) = (subject.index_of(step.goal), run.producers_of(index));
            roles.producers[goal] = goals(&|other, _| feeds[other]);
            if matches!(step.goal.kind, GoalKind::Unify(..)) || roles.relations.contains(goal) {
                roles.may_feed[goal] =
                    goals(&|other, producer| feeds[other] && handover::accepts_values(flow, producer, step));
            }
            let generators = roles.producers[goal] & roles.generators;
            let checks_piecemeal = generators.len() > 1 && step.call().is_some() && has_many_inputs(flow, step);
            let prunable = goals(&|_, other| checks_piecemeal || binds_piecemeal(flow, run, other, index));
            roles.prunable[goal] = generators & prunable;
        }
        roles
    }

    /// A test, with the goals that have one answer and compute its input.
    pub fn with_feeders(&self, test: usize) -> Bits {
        Bits::only(test) | (self.producers[test] - self.generators)
    }

    /// Lets each relation run on whatever is bound, as a clue does in a zebra puzzle. It then has the same answers,
    /// but may not end, so this is only for modes whose proof the driver holds on to.
    pub fn free_relations(&self, model: &mut Model) {
        for roles in &mut model.modes {
            let variables: Vec<Bits> = roles.iter().map(Role::variables).collect();
            let given = |role: &Role| role.ways.iter().fold(Bits::EMPTY, |all, way| all | way.gives);
            let given: Vec<Bits> = roles.iter().map(given).collect();
            for goal in self.relations.iter() {
                let gives = self.producers[goal].iter().fold(variables[goal], |own, other| own - given[other]);
                roles[goal].ways =
                    vec![Way { needs: Bits::EMPTY, gives, is_harmful: false, wakes: true, waits: Vec::new() }];
                roles[goal].guards = roles[goal].guards - self.may_feed[goal] - self.relations;
            }
        }
    }

    /// Keeps the goals that have several answers in their order, and so the answers in theirs.
    pub fn pin_answers(&self, model: &mut Model) {
        self.branching.iter().for_each(|goal| model.before[goal] |= self.branching & Bits::below(goal));
    }
}

/// Whether a generator binds several values, or a structure that goes on to the test. `member/2` on a list of
/// numbers gives its answer at one stroke, so there is nothing to prune.
fn binds_piecemeal(flow: &Flow, run: &Run, generator: &Step, test: usize) -> bool {
    let is_constant = |leaf: &&Var| {
        let operands = run.steps.iter().flat_map(|step| &step.operands).filter(|one| !one.is_free);
        operands.filter(|one| one.value.as_var() == Some(**leaf)).all(|one| flow.program.types.is_constant(&one.ty))
    };
    let (values, structures): (Vec<&Var>, Vec<&Var>) = generator.writes.iter().partition(is_constant);
    let feeds = run.producers_of(test);
    let consumers =
        run.steps.iter().enumerate().filter(|(at, step)| (*at == test || feeds[*at]) && !is_generator(flow, step));
    let mut read = consumers.flat_map(|(_, step)| &step.operands).flat_map(|operand| operand.value.variables());
    values.len() > 1 || read.any(|leaf| structures.contains(&&leaf))
}

fn has_many_inputs(flow: &Flow, test: &Step) -> bool {
    test.goal.variables.len() > FEW_VARIABLES
        || test.goal.arguments().iter().any(|arg| arg.variables().nth(1).is_some())
        || test.operands.iter().any(|operand| !flow.program.types.is_constant(&operand.ty))
}

/// An input without a type is taken to be ground, but a type test hints that its author expects holes in it.
/// Speed is no reason to risk that, so nothing crosses such a test.
pub fn pin_type_tests<'p>(subject: &Subject<'p>, survey: &Survey<'p>, model: &mut Model) {
    let flow = &survey.flow;
    let may_meet_holes = |step: &&Step| {
        flow.reach.tests_a_type(step.goal)
            && step.operands.iter().any(|operand| !operand.is_free && !flow.program.types.is_constant(&operand.ty))
    };
    let steps = subject.runs(survey).flat_map(|run| &run.steps);
    let pinned: Bits = steps.filter(may_meet_holes).map(|step| subject.index_of(step.goal)).collect();
    for (goal, before) in model.before.iter_mut().enumerate() {
        *before |= if pinned.contains(goal) { Bits::below(goal) } else { Bits::below(goal) & pinned };
    }
}
