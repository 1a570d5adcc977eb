//! Follows incomplete inputs through the clauses of one use.
//!
//! | where an incomplete input meets | it takes |
//! | --- | --- |
//! | a pattern in the head | a block on that argument, and an obstacle if the pattern goes deeper |
//! | a call | whatever the callee needs for that input |
//! | arithmetic, or a test of constants | a wrapper |
//! | a look-up, in a list that has its keys | nothing: it binds no more than its own variable |
//! | a cut, or any other built-in | an obstacle |
//!
//! An input of constant type is complete as soon as it is bound. So where a built-in reads only such
//! arguments, the procedure waits for them and the built-in needs no wrapper: the B-ground rule. It
//! holds only if *every* incomplete operand is such an argument; the paper's version overlooks
//! operands that an unfinished goal of the same body computes.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Demand, DemandKind, Lateness, Needs, Obstacle, Site, Use, already_waits, are_rivals, has_test, is_choice_of_tests,
    overlap, whole,
};
use crate::analysis::flow::{Action, Arg, Call, ClauseRun, Flow, Match, Operand, Run, Step, spine, wraps_tests};
use crate::program::{Constants, GoalKind, Positions, Property, Type};
use crate::syntax::{Term, Var};

pub fn needs_of<'p>(flow: &Flow<'p>, used: Use) -> Needs<'p> {
    let (procedure, types) = (&flow[used.procedure], &flow.program.types);
    let awaited: Positions = used.early.iter().filter(|at| already_waits(flow, used.procedure, *at)).collect();
    let prunes = flow.hypothesis.pruning.contains(&procedure.predicate);
    // A block on a term that is only trusted to be there is followed around a test, and nowhere else.
    let can_hold = |ty: &Type| whole::is_vague(ty) && (ty.is_nonvar() || wraps_tests(flow.predicate(used.procedure)));
    let vague = used.whole.iter().filter(|at| matches!(&procedure.pattern.0[*at], Arg::Known(ty) if can_hold(ty)));
    let whole = vague.collect::<Positions>().intersection(if prunes { used.early } else { awaited });
    let constants = procedure.pattern.constants(types).union(whole);
    let waits_to_choose = prunes
        && !used.early.is_empty()
        && are_rivals(&procedure.clauses.iter().collect_vec(), |clause| has_test(flow, clause));
    let mut waits = if waits_to_choose { used.early.intersection(constants) } else { Positions::NONE };
    loop {
        let incomplete = used.early.without(waits.union(awaited).intersection(constants));
        let mut needs = Needs { waits, incomplete, demands: Vec::with_capacity(procedure.calls().count()) };
        for clause in &procedure.clauses {
            // One block would hold all its tests until the last input, and so prune nothing.
            let waits_apart = prunes && is_bundle(clause);
            let (pending, outlines, whole) = Default::default();
            Walk { flow, used, clause, constants, waits_apart, pending, outlines, whole, needs: &mut needs }.clause();
        }
        if !needs.waits.overlaps(incomplete.intersection(constants)) {
            return needs;
        }
        waits = needs.waits;
    }
}

/// Whether a clause holds several built-in tests, each on its own few of many variables.
fn is_bundle(clause: &ClauseRun) -> bool {
    let steps = clause.body.iter().flat_map(|run| &run.steps);
    let tests = steps.filter(|step| step.own_traits.fails && step.goal.can_be_wrapped());
    let has_more = |a: &Step, b: &Step| a.goal.variables.iter().any(|var| !b.goal.variables.contains(var));
    clause.clause.head.iter().flat_map(Term::variables).count() > 3
        && tests.tuple_windows().any(|(a, b)| has_more(a, b) && has_more(b, a))
}

/// What a step needs if these of its operands are incomplete, and these variables arrive whole.
pub fn demand_kind<'p>(
    flow: &Flow<'p>,
    site: Site,
    step: &Step<'p>,
    incomplete: &[&Operand],
    whole: &[Var],
) -> Option<DemandKind<'p>> {
    let prunes = || flow.hypothesis.pruning.contains(&flow[site.procedure].predicate);
    let is_whole = |operand: &Operand| whole.contains(&operand.var) && whole::is_vague(&operand.ty) && prunes();
    let awaited = || DemandKind::Wrap(incomplete.iter().map(|operand| operand.var).collect());
    let obstacle = match (&step.action, &step.goal.kind) {
        (Action::Call(call), GoalKind::Call { args, .. }) => {
            let is_incomplete = |var: Var| incomplete.iter().any(|operand| operand.var == var);
            let early = Positions::matching(args, |arg| !incomplete.is_empty() && arg.variables().any(is_incomplete));
            return Some(DemandKind::Call(Use::early(call.procedure, early)));
        }
        _ if incomplete.is_empty() => return None,
        (_, GoalKind::Unify(..)) => return None,
        (_, GoalKind::Arithmetic(_)) => {
            match incomplete.iter().find(|operand| !operand.ty.is_within(Constants::NUMBER) && !is_whole(operand)) {
                Some(operand) => Obstacle::NotNumber(operand.var),
                None => return Some(awaited()),
            }
        }
        _ if waits_as_a_whole(flow, site, step) => return Some(awaited()),
        _ if step.goal.can_be_wrapped()
            && (step.goal.is_comparison()
                || step
                    .operands
                    .iter()
                    .all(|operand| flow.program.types.is_ground(&operand.ty) || is_whole(operand)))
            && incomplete.iter().all(|operand| flow.program.types.is_constant(&operand.ty) || is_whole(operand)) =>
        {
            return Some(awaited());
        }
        (Action::Unverified(_), _) => Obstacle::Unseen,
        _ => Obstacle::Unblockable,
    };
    Some(DemandKind::Obstacle(obstacle))
}

fn waits_as_a_whole(flow: &Flow, site: Site, step: &Step) -> bool {
    flow.hypothesis.pruning.contains(&flow[site.procedure].predicate) && is_choice_of_tests(flow, step)
}

/// What a pending leaf has already.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outline {
    Spine,
    /// A spine whose items are pairs.
    Keys,
    /// A compound, with all its arguments but the last.
    Pair,
}

struct Walk<'a, 'p> {
    flow: &'a Flow<'p>,
    used: Use,
    clause: &'a ClauseRun<'p>,
    constants: Positions,
    /// Its built-ins get wrappers even where the B-ground rule would spare them.
    waits_apart: bool,
    /// The leaves that may be incomplete throughout, each with the argument that it is part of.
    pending: FxHashMap<Var, Option<usize>>,
    outlines: FxHashMap<Var, Outline>,
    /// Those of them in which every term of no known type arrives whole.
    whole: FxHashSet<Var>,
    needs: &'a mut Needs<'p>,
}

impl<'p> Walk<'_, 'p> {
    fn clause(&mut self) {
        let clause = self.clause.clause;
        let site = Site { procedure: self.used.procedure, clause, conjunction: &clause.body, goal: None };
        for position in self.needs.incomplete.iter() {
            self.pending.insert(self.clause.argument(position), Some(position));
            if matches!(self.flow[self.used.procedure].pattern.0[position], Arg::Shape(..)) {
                self.obstruct(site, Obstacle::Indefinite);
            }
        }
        for (positions, outline) in [(self.used.with_spine, Outline::Spine), (self.used.with_keys, Outline::Keys)] {
            self.outlines.extend(positions.iter().map(|position| (self.clause.argument(position), outline)));
        }
        self.whole.extend(self.used.whole.iter().map(|position| self.clause.argument(position)));
        self.matches(site, &self.clause.head_matches);
        self.clause.body.iter().for_each(|run| self.run(site, run));
    }

    fn obstruct(&mut self, site: Site<'p>, obstacle: Obstacle<'p>) {
        self.needs.demands.push(Demand { site, lateness: None, kind: DemandKind::Obstacle(obstacle) });
    }

    fn wait_for(&mut self, position: usize) {
        self.needs.waits = self.needs.waits.union(Positions::only(position));
    }

    fn constant_argument(&self, leaf: Var) -> Option<usize> {
        self.clause.position_of(leaf).filter(|position| self.constants.contains(*position))
    }

    fn matches(&mut self, site: Site<'p>, matches: &[Match]) {
        for found in matches {
            match found {
                Match::Split { subject, parts, .. } => {
                    let Some(&origin) = self.pending.get(subject) else { continue };
                    let outline = self.outlines.get(subject).copied();
                    let keys = if outline == Some(Outline::Pair) { parts.len().saturating_sub(1) } else { 0 };
                    self.pending.extend(parts[keys..].iter().map(|part| (*part, origin)));
                    if self.whole.contains(subject) {
                        self.whole.extend(parts);
                    }
                    if let (Some(list @ (Outline::Spine | Outline::Keys)), [item, rest]) = (outline, &parts[..]) {
                        self.outlines.insert(*rest, list);
                        self.outlines.extend((list == Outline::Keys).then_some((*item, Outline::Pair)));
                    }
                    if outline.is_some() {
                        continue;
                    }
                    let nonvar = self.flow[self.used.procedure].pattern.nonvar();
                    match (self.clause.position_of(*subject), origin) {
                        (Some(position), _) if nonvar.contains(position) => self.wait_for(position),
                        (None, Some(position)) if site.goal.is_none() => {
                            self.obstruct(site, Obstacle::NotFlat { position })
                        }
                        _ => self.obstruct(site, Obstacle::Indefinite),
                    }
                }
                Match::Equate(a, b) => {
                    for leaf in [a, b].into_iter().filter(|leaf| self.pending.contains_key(leaf)).collect_vec() {
                        match self.constant_argument(*leaf) {
                            Some(position) => self.wait_for(position),
                            None => self.obstruct(site, Obstacle::NonLinear),
                        }
                    }
                }
            }
        }
    }

    /// A variable that another branch computes late is still unbound in this one, and nothing to wait for.
    fn is_pending(&self, operand: &Operand) -> bool {
        !self.pending.is_empty()
            && !operand.is_free
            && operand.value.variables().any(|leaf| self.pending.contains_key(&leaf))
    }

    fn has_keys(&self, step: &Step, arg: &Term) -> bool {
        arg.as_var().and_then(|var| step.operand(var)).is_some_and(|operand| match self.is_pending(operand) {
            true => {
                !operand.is_late
                    && operand.value.as_var().is_some_and(|leaf| self.outlines.get(&leaf) == Some(&Outline::Keys))
            }
            false => operand.had_keys,
        })
    }

    /// Whether a built-in finds a pair by its keys, and gives the value to a variable that is still unbound.
    fn looks_up(&self, step: &Step) -> bool {
        let GoalKind::Builtin { args, .. } = &step.goal.kind else { return false };
        let [pair, list] = &args[..] else { return false };
        let operands = |term: &Term| term.variables().filter_map(|var| step.operand(var)).collect_vec();
        let is_there = |operand: &Operand| !operand.is_late && !operand.ty.has_holes() && !self.is_pending(operand);
        step.goal.has(Property::FINDS_ITEM)
            && self.has_keys(step, list)
            && pair.args().split_last().is_some_and(|(value, keys)| {
                value.as_var().and_then(|var| step.operand(var)).is_some_and(|operand| operand.is_free)
                    && keys.iter().flat_map(operands).all(is_there)
            })
    }

    /// The variables of those incomplete operands in which every term of no known type arrives whole.
    fn whole_among(&self, site: Site, step: &Step<'p>, incomplete: &[&Operand]) -> Vec<Var> {
        let is_whole = |operand: &&&Operand| match self.is_pending(operand) {
            true => !operand.is_late && operand.value.as_var().is_some_and(|leaf| self.whole.contains(&leaf)),
            false => whole::arrives_whole(self.flow, site, step, operand),
        };
        incomplete.iter().filter(is_whole).map(|operand| operand.var).collect()
    }

    /// Whether all that a step binds is part of inputs that arrive whole, as a value that it looks up is.
    fn hands_on_whole(&self, step: &Step) -> bool {
        let mut pending = step.operands.iter().filter(|operand| self.is_pending(operand));
        let is_found = |call: &Call| {
            self.flow.predicate(call.procedure).is_generic()
                && Property::of(self.flow.predicate(call.procedure).key).contains(Property::FINDS_ITEM)
        };
        (self.looks_up(step) || step.call().is_some_and(is_found))
            && pending.all(|operand| operand.value.as_var().is_some_and(|leaf| self.whole.contains(&leaf)))
    }

    fn run(&mut self, outer: Site<'p>, run: &Run<'p>) {
        let site = |index: usize| Site { conjunction: run.conjunction, goal: Some(run.steps[index].goal), ..outer };
        let mut unfinished = Vec::new();
        for (index, step) in run.steps.iter().enumerate() {
            let is_pending = step.operands.iter().any(|operand| self.is_pending(operand));
            self.step(site(index), step, lateness(run, index));
            if is_pending && !matches!(step.goal.kind, GoalKind::Unify(..)) {
                unfinished.extend((!self.looks_up(step)).then_some(index));
                if self.hands_on_whole(step) {
                    self.whole.extend(&step.writes);
                }
                self.pending.extend(step.writes.iter().map(|leaf| (*leaf, None)));
            }
        }
        // A goal that never succeeds stops what follows it only if it does not wait first.
        if let Some(last) = unfinished.last().filter(|_| run.steps.len() < run.conjunction.goals.len()) {
            self.obstruct(site(*last), Obstacle::Indefinite);
        }
        for (index, obstacle) in overlap::find(self.flow, run, &unfinished, !self.whole.is_empty()) {
            let kind = DemandKind::Obstacle(obstacle);
            self.needs.demands.push(Demand { site: site(index), lateness: lateness(run, index), kind });
        }
    }

    fn step(&mut self, site: Site<'p>, step: &Step<'p>, lateness: Option<Lateness<'p>>) {
        // Most steps have all their input, and then their operands need not be fetched from memory.
        let operands = if step.is_early() || !self.pending.is_empty() { &step.operands[..] } else { &[] };
        let all_incomplete =
            operands.iter().filter(|operand| operand.is_late || self.is_pending(operand)).collect_vec();
        let mut incomplete = all_incomplete.clone();
        match &step.goal.kind {
            GoalKind::Unify(..) => self.matches(site, &step.matches),
            GoalKind::Cut if !self.needs.incomplete.is_empty() => self.obstruct(site, Obstacle::Cuts),
            GoalKind::Builtin { .. } if self.looks_up(step) => incomplete.clear(),
            // Whatever reads its outputs would be watching them when it commits.
            GoalKind::Call { .. }
                if !incomplete.is_empty()
                    && lateness.is_none()
                    && self.flow.traits(step).commits
                    && !step.writes.is_empty() =>
            {
                self.obstruct(site, Obstacle::Cuts);
            }
            // Branches may hold goals that wait; a condition may not.
            GoalKind::Group(_) | GoalKind::Or(_) if lateness.is_none() && !waits_as_a_whole(self.flow, site, step) => {
                incomplete.clear()
            }
            GoalKind::IfThenElse { condition, .. } if lateness.is_none() => {
                incomplete.retain(|operand| condition.goals.iter().any(|goal| goal.variables.contains(&operand.var)));
            }
            _ => {}
        }
        let is_own_goal = !matches!(step.goal.kind, GoalKind::Call { .. } | GoalKind::Unify(..));
        let as_argument =
            |operand: &&Operand| self.constant_argument(operand.value.as_var().filter(|_| !operand.is_late)?);
        if is_own_goal
            && !(self.waits_apart && step.goal.can_be_wrapped())
            && let Some(positions) = incomplete.iter().map(as_argument).collect::<Option<Positions>>()
        {
            self.needs.waits = self.needs.waits.union(positions);
            incomplete.clear();
        }
        let whole = self.whole_among(site, step, &all_incomplete);
        let mut kind = demand_kind(self.flow, site, step, &incomplete, &whole);
        let is_wrapped = matches!(kind, Some(DemandKind::Wrap(_)));
        if is_wrapped && incomplete.len() < all_incomplete.len() {
            // A wrapper holds back the branches along with the condition.
            kind = demand_kind(self.flow, site, step, &all_incomplete, &whole);
        }
        if let (Some(DemandKind::Call(callee)), GoalKind::Call { args, .. }) = (&mut kind, &step.goal.kind) {
            let is_list = |at: usize| matches!(self.flow[callee.procedure].pattern.0[at], Arg::Known(Type::List(_)));
            let lacks_spine = |leaf| {
                self.pending.contains_key(&leaf) && self.outlines.get(&leaf).is_none_or(|it| *it == Outline::Pair)
            };
            let has_spine = |at: &usize| is_list(*at) && spine::is_there(step, &args[*at], lacks_spine);
            callee.with_spine = callee.early.iter().filter(has_spine).collect();
            callee.with_keys = callee.with_spine.iter().filter(|at| self.has_keys(step, &args[*at])).collect();
            let (types, pattern) = (&self.flow.program.types, &self.flow[callee.procedure].pattern);
            let type_of = |term: &Term| {
                let operand = all_incomplete.iter().find(|operand| Some(operand.var) == term.as_var())?;
                Some(if whole.contains(&operand.var) || types.is_constant(&operand.ty) {
                    operand.ty
                } else {
                    Type::Open
                })
            };
            let is_whole = |at: &usize| whole::stays_whole(&args[*at], &pattern.0[*at].ty(types), &type_of, types);
            callee.whole = callee.early.iter().filter(|_| !whole.is_empty()).filter(is_whole).collect();
        }
        self.needs.demands.extend(kind.map(|kind| Demand { site, lateness, kind }));
        let pending = is_wrapped.then(|| std::mem::take(&mut self.pending));
        step.runs().iter().for_each(|run| self.run(site, run));
        pending.into_iter().for_each(|pending| self.pending = pending);
    }
}

fn lateness<'p>(run: &Run<'p>, index: usize) -> Option<Lateness<'p>> {
    let step = Some(&run.steps[index]).filter(|step| step.is_early())?;
    let operand = step.late_operands().next()?;
    let others = || run.steps[..index].iter().rev().filter(|other| other.ready_at > step.position);
    let binds = |other: &&Step| other.operand(operand.var).is_some_and(|theirs| theirs.ty.has_holes());
    let producer =
        others().find(binds).or_else(|| others().find(|other| step.reads_from(other))).or_else(|| others().next())?;
    Some(Lateness { var: operand.var, producer: producer.goal })
}
