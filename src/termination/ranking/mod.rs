//! The search for a reason why one group of mutually recursive calls ends.
//!
//! It works on sets of edges, an edge being a recursive call in one case of its arithmetic. A
//! certificate sets some edges aside and splits the rest into smaller sets, each of which is then
//! taken on its own, under any norm. That is what makes the measures lexicographic. The methods
//! are tried from the cheapest up.

mod functions;
mod norms;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::check::{self, Certificate, Passes, Transition};
use super::horn::Goal;
use super::instantiation::{FactKind, Inst, PatternId, PatternTable, Point};
use super::sizes::{Measurer, Norm, Relations};
use super::steps::{Attempt, GaveUp, Steps};

const STEPS_FOR_A_GROUP: usize = 5_000_000;
const STEPS_FOR_A_CALL: usize = 40_000;
const STEPS_TO_MEASURE_A_CALL: usize = 300;

const USUAL_NORMS: [Norm; 3] = [Norm::Skeleton, Norm::Size, Norm::Typed];

/// A call from one member of a group to another. Members go by their index.
pub struct RecursiveCall<'p> {
    pub caller: usize,
    pub callee: usize,
    pub goal: &'p Goal,
    pub point: Point<'p>,
    pub passes: Passes,
}

/// A certificate that the checker has accepted.
pub struct Justification {
    /// The members that it speaks of.
    pub members: Vec<usize>,
    pub norm: Norm,
    pub certificate: Certificate,
}

pub enum Unranked {
    /// Nothing was found for a cycle through the call with this index.
    At(usize),
    OutOfSteps,
}

#[derive(Clone, Copy)]
struct Edge {
    call: usize,
    case: usize,
}

#[derive(Clone, Copy)]
enum Method {
    OneArgument,
    LinearFunction,
    SizeChange,
    Succession,
    Phases,
    Tabled,
}

/// Whether what the earlier calls of a clause return is taken into account.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answers {
    Ignored,
    Related,
}

/// A reason, and the sets of edges that it leaves.
type Progress = (Justification, Vec<Vec<Edge>>);

pub struct RankingSearch<'a, 'p> {
    pub table: &'a mut PatternTable<'p>,
    pub relations: &'a mut FxHashMap<Norm, Relations>,
    /// What the search, and the relations that it needs, take their steps from.
    pub purse: &'a mut Steps,
    pub members: &'a [PatternId],
    /// For each member, what its arguments have so far as they may be measured.
    pub insts: &'a [Box<[Inst]>],
    pub calls: &'a [RecursiveCall<'p>],
}

impl RankingSearch<'_, '_> {
    /// The reasons why the group ends, the most significant first.
    pub fn run(&mut self) -> Result<Vec<Justification>, Unranked> {
        let mut steps = self.purse.share(STEPS_FOR_A_GROUP + STEPS_FOR_A_CALL * self.calls.len());
        let reasons = self.reasons(&mut steps);
        self.purse.refund(steps);
        reasons
    }

    fn reasons(&mut self, steps: &mut Steps) -> Result<Vec<Justification>, Unranked> {
        let edges = self.edges().map_err(|GaveUp| Unranked::OutOfSteps)?;
        let (mut reasons, mut pending) = (Vec::new(), vec![edges]);
        while let Some(edges) = pending.pop() {
            let Some((reason, rest)) = self.progress(&edges, steps) else {
                return Err(self.culprit(&edges).map_or(Unranked::OutOfSteps, Unranked::At));
            };
            reasons.push(reason);
            pending.extend(rest);
        }
        Ok(reasons)
    }

    fn edges(&self) -> Attempt<Vec<Edge>> {
        let mut edges = Vec::new();
        for (call, RecursiveCall { point, .. }) in self.calls.iter().enumerate() {
            let case_count = Measurer::new(self.table, &Norm::Skeleton, point).finish()?.case_count();
            edges.extend((0..case_count).map(|case| Edge { call, case }));
        }
        Ok(edges)
    }

    fn callers(&self, edges: &[Edge]) -> impl Iterator<Item = usize> {
        edges.iter().map(|edge| self.calls[edge.call].caller).dedup()
    }

    fn progress(&mut self, edges: &[Edge], steps: &mut Steps) -> Option<Progress> {
        use Method::{LinearFunction, OneArgument, Phases, SizeChange, Succession};
        if let Some(progress) = self.by_table(edges, steps) {
            return Some(progress);
        }
        let rounds: [(Answers, &[Method]); 4] = [
            (Answers::Ignored, &[OneArgument]),
            (Answers::Related, &[OneArgument]),
            (Answers::Related, &[LinearFunction]),
            (Answers::Related, &[SizeChange, Succession, Phases]),
        ];
        // The rounds that relate answers have the same transitions.
        let mut related = USUAL_NORMS.map(|_| None);
        let mut usual = rounds.into_iter().cartesian_product(USUAL_NORMS.iter().enumerate());
        let found = usual.find_map(|((answers, methods), (at, norm))| {
            let known = if answers == Answers::Related { &mut related[at] } else { &mut None };
            let transitions = known.get_or_insert_with(|| self.transitions(edges, norm, answers, steps)).as_ref()?;
            self.attempt(edges, norm, transitions, methods, steps)
        });
        found.or_else(|| {
            let patterns = self.callers(edges).map(|caller| self.table.pattern(self.members[caller])).collect_vec();
            steps.spend(STEPS_TO_MEASURE_A_CALL).ok()?;
            let mut facts = edges.iter().flat_map(|edge| &self.calls[edge.call].point.facts);
            let unvisited = facts.any(|fact| matches!(fact.kind, FactKind::Absent)).then_some(Norm::Unvisited);
            let norms = unvisited.into_iter().chain(norms::tailored(self.table.program, &patterns)).collect_vec();
            norms.iter().find_map(|norm| {
                let transitions = self.transitions(edges, norm, Answers::Related, steps)?;
                self.attempt(edges, norm, &transitions, &[OneArgument, LinearFunction], steps)
            })
        })
    }

    fn by_table(&mut self, edges: &[Edge], steps: &mut Steps) -> Option<Progress> {
        edges.iter().any(|edge| self.calls[edge.call].passes == Passes::FinitelyManyToATable).then_some(())?;
        let transition = |&edge| self.transition(edge, &Norm::Skeleton, Answers::Ignored, steps).ok();
        let transitions = edges.iter().map(transition).collect::<Option<Vec<_>>>()?;
        self.attempt(edges, &Norm::Skeleton, &transitions, &[Method::Tabled], steps)
    }

    /// `None` if the norm measures nothing here, or the steps run out.
    fn transitions(
        &mut self,
        edges: &[Edge],
        norm: &Norm,
        answers: Answers,
        steps: &mut Steps,
    ) -> Option<Vec<Transition>> {
        let is_measured = |caller: usize| norm.measured(&self.insts[caller]).next().is_some();
        self.callers(edges).any(is_measured).then_some(())?;
        let mut transitions = Vec::with_capacity(edges.len());
        for &edge in edges {
            transitions.push(self.transition(edge, norm, answers, steps).ok()?);
        }
        Some(transitions)
    }

    fn attempt(
        &self,
        edges: &[Edge],
        norm: &Norm,
        transitions: &[Transition],
        methods: &[Method],
        steps: &mut Steps,
    ) -> Option<Progress> {
        let (certificate, sets) = methods.iter().find_map(|&method| certify(method, transitions, steps).ok()?)?;
        let rest = sets.into_iter().map(|set| set.into_iter().map(|index| edges[index]).collect()).collect();
        Some((Justification { members: self.callers(edges).collect(), norm: norm.clone(), certificate }, rest))
    }

    fn transition(&mut self, edge: Edge, norm: &Norm, answers: Answers, steps: &mut Steps) -> Attempt<Transition> {
        steps.spend(STEPS_TO_MEASURE_A_CALL)?;
        let &RecursiveCall { caller, callee, goal, ref point, passes } = &self.calls[edge.call];
        let mut measurer = Measurer::new(self.table, norm, point);
        let before = measurer.arguments(point.head, &self.insts[caller])?;
        let after = measurer.arguments(goal.passed(), &self.insts[callee])?;
        let sizes = measurer.finish()?;
        let system = if answers == Answers::Related && sizes.callees().next().is_some() {
            let relations = self.relations.entry(norm.clone()).or_default();
            relations.settle(self.table, norm, sizes.callees(), self.purse);
            sizes.system(edge.case, |id| relations.of(id))?
        } else {
            sizes.system(edge.case, |_| &[])?
        };
        steps.spend(system.cost())?;
        Ok(Transition { caller, callee, passes, system, before, after })
    }

    /// The call to blame when nothing ranks `edges`: the first in which no argument falls, if there is one.
    fn culprit(&mut self, edges: &[Edge]) -> Option<usize> {
        let steps = &mut Steps::new(STEPS_FOR_A_CALL * (1 + self.calls.len()));
        for &edge in edges {
            let Transition { system, before, after, .. } =
                self.transition(edge, &Norm::Skeleton, Answers::Related, steps).ok()?;
            let mut pairs = before.iter().cartesian_product(&after);
            if !pairs.any(|(old, new)| check::change(&system, old, new, steps) == Ok(check::Trend::Falls)) {
                return Some(edge.call);
            }
        }
        Some(edges[0].call)
    }
}

/// A certificate by `method` that the checker accepts, and the sets of transitions that it leaves.
fn certify(
    method: Method,
    transitions: &[Transition],
    steps: &mut Steps,
) -> Attempt<Option<(Certificate, Vec<Vec<usize>>)>> {
    let checked = |certificate, steps: &mut Steps| {
        Ok(check::remainder(&certificate, transitions, steps)?.map(|sets| (certificate, sets)))
    };
    match method {
        Method::OneArgument => {
            for argument in 0..transitions[0].before.len() {
                let functions = functions::follow_argument(transitions, argument, steps)?;
                if let Some(accepted) = checked(Certificate::Ranking(functions), steps)? {
                    return Ok(Some(accepted));
                }
            }
            Ok(None)
        }
        Method::LinearFunction => {
            functions::solve(transitions, steps)?.map_or(Ok(None), |it| checked(Certificate::Ranking(it), steps))
        }
        Method::Phases => {
            functions::in_phases(transitions, steps)?.map_or(Ok(None), |it| checked(Certificate::Phases(it), steps))
        }
        Method::Tabled => checked(Certificate::Tabled, steps),
        Method::SizeChange => checked(Certificate::SizeChange, steps),
        Method::Succession => checked(Certificate::Succession, steps),
    }
}
