//! `few(L) :- length(L, N), N =< 2` becomes `few(L) :- between(0, 2, N), length(L, N), N =< 2`.
//!
//! The bounds are constants, inputs, or integers from earlier goals. Where another mode has the integer and lacks a
//! bound, the generator runs only under `var/1`. A goal that counts up for ever, as `nat(N)` does, gives its place to it.

use itertools::Itertools;

use super::{after_cuts, reason, with_offset};
use crate::analysis::flow::{ProcedureId, Readiness};
use crate::analysis::implied::{Answers, Counting, Implied, Linear};
use crate::cures::addition::{Ailment, head_variables, key, name_to_repeat};
use crate::edit::editor::Editor;
use crate::edit::goals::{insert_before, replace};
use crate::edit::names::VariableNames;
use crate::edit::{Edit, import};
use crate::program::{Clause, Constants, Goal, GoalKind, Nature, Placement};
use crate::syntax::{Term, Var};

/// A variable or none, plus a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Limit(Option<Var>, i64);

/// A generator for each integer that the procedure's clauses need before they have it.
pub fn edits<'p>(ailment: &Ailment<'_, 'p>, procedure: ProcedureId) -> Vec<Edit<'p>> {
    let (flow, predicate) = (ailment.flow(), ailment.flow().predicate(procedure));
    let implied = std::cell::LazyCell::new(|| Implied::of_integers(ailment.program(), predicate));
    let mut edits = Vec::new();
    for run in flow[procedure].clauses.iter().filter(|_| ailment.can_call(predicate, key("between", 3))) {
        let (clause, goals) = (run.clause, &run.clause.body.goals);
        let answers = std::cell::LazyCell::new(|| implied.answers(predicate, clause));
        let (mut known, mut names) = (
            head_variables(clause, flow[procedure].pattern.inputs()),
            VariableNames::besides(&clause.written().variables),
        );
        let mut everywhere = head_variables(clause, ailment.constant_inputs(predicate));
        let mut free_from = after_cuts(clause).unwrap_or(goals.len());
        let mut sums = Vec::new();
        for (at, goal) in goals.iter().enumerate() {
            let counting = Counting::of(flow.program, goal).filter(|it| counts_here(ailment, procedure, goal, it));
            let wanted = goal.variables.iter().filter(|var| !known.contains(var));
            let wanted = wanted.filter(|var| {
                at >= free_from
                    && (counting.as_ref().is_some_and(|it| it.var == **var) || needs(ailment, procedure, goal, **var))
            });
            let mut generators = Vec::new();
            let mut replaced = 0;
            for var in wanted.copied().collect_vec() {
                let Some((name, [low, high])) = name_to_repeat(clause, var).zip(limits(clause, &answers, var, &known))
                else {
                    continue;
                };
                let first = counting.as_ref().filter(|it| it.var == var).map(|it| it.first);
                let low = first.map_or(low, |first| Limit(first.as_var(), first.as_integer().unwrap_or(0)));
                let is_everywhere = [low, high].iter().all(|limit| limit.0.is_none_or(|var| everywhere.contains(&var)));
                let mut own = Vec::new();
                let [from, to] = [(low, "Min"), (high, "Max")].map(|(limit, wish)| {
                    let known = sums.iter().find(|(other, _)| *other == limit).map(|(_, name)| String::clone(name));
                    let name = known.unwrap_or_else(|| limit.spell(clause, wish, &mut names, &mut own));
                    sums.extend(is_everywhere.then(|| (limit, name.clone())));
                    name
                });
                own.push(format!("between({from}, {to}, {name})"));
                if is_everywhere {
                    let tests = goals[at..].iter().skip(first.is_some().into());
                    let idle = tests.take_while(|test| is_implied(test, &answers, var, [low, high])).count();
                    replaced = usize::from(first.is_some()) + idle;
                    generators.extend(own);
                } else {
                    generators.push(format!("( var({name}) -> {} ; true )", own.join(", ")));
                }
                known.push(var);
            }
            if !generators.is_empty() {
                free_from = at + replaced;
                edits.push(Edit::new(predicate.id, Some(clause), reason(&generators), move |editor: &mut Editor| {
                    import(editor.file_of(clause)?, key("between", 3));
                    replace(editor, clause, &goals[at..at + replaced], &generators)
                        .or_else(|| insert_before(editor, clause, goal, &generators))
                }));
            }
            known.extend(&goal.variables);
            everywhere.extend(&goal.variables);
        }
    }
    edits
}

/// Whether the goal has an integer to start from, and its variable to bind, in each mode.
fn counts_here(ailment: &Ailment, procedure: ProcedureId, goal: &Goal, counting: &Counting) -> bool {
    let flow = ailment.flow();
    let steps = ailment.modes_of(flow.predicate(procedure)).flat_map(|id| flow[id].all_steps());
    let mut own = steps.filter(|step| step.goal.id == goal.id);
    own.all(|step| {
        let first = counting.first.as_var().and_then(|var| step.operand(var));
        step.operand(counting.var).is_some_and(|it| it.is_free)
            && (counting.first.as_integer().is_some() || first.is_some_and(|it| it.ty.is_within(Constants::INTEGER)))
    })
}

/// Whether the goal is the worse for running without this variable, and no answer depends on when that is bound.
fn needs(ailment: &Ailment, procedure: ProcedureId, goal: &Goal, var: Var) -> bool {
    let (flow, predicate) = (ailment.flow(), ailment.flow().predicate(procedure));
    let evaluates = |goal: &Goal| match &goal.kind {
        GoalKind::Arithmetic(arithmetic) => arithmetic.expressions().iter().flat_map(Term::variables).contains(&var),
        _ => false,
    };
    // A goal that is sure to raise an error has had no answers whose order could change.
    let raises = match &goal.kind {
        GoalKind::Group(inner) => inner.goals.first().is_some_and(evaluates),
        _ => evaluates(goal),
    };
    let is_endless =
        || flow[procedure].all_steps().any(|step| step.goal.id == goal.id && step.readiness == Readiness::Endless);
    let is_argument = || {
        predicate
            .clauses
            .iter()
            .any(|clause| clause.body.goals.iter().any(|it| it.id == goal.id) && clause.head_holds(var))
    };
    // A recursion that feeds itself is for a table to end.
    let is_generator = || is_endless() && !ailment.recurs(predicate, goal) && flow.reach.is_logical(goal);
    let is_constrained = || goal.constraint().is_some() && is_argument();
    // SWI-Prolog raises an error on a tabled call with a constrained variable.
    let raises = raises || (is_constrained() && predicate.nature == Nature::Tabled);
    goal.placement != Placement::Hidden
        && (raises || ((is_generator() || is_constrained()) && !ailment.observed(predicate).shows_order()))
}

fn limits(clause: &Clause, answers: &Answers, var: Var, known: &[Var]) -> Option<[Limit; 2]> {
    let own = answers.value(&Term::var(var))?;
    let named = known.iter().filter(|other| name_to_repeat(clause, **other).is_some());
    let bases = || {
        let variables = named.clone().filter_map(|other| Some((Some(*other), answers.value(&Term::var(*other))?)));
        variables.chain([(None, Linear::constant(0))])
    };
    let low = bases().find_map(|(base, value)| Some(Limit(base, answers.least_gap(&value, &own)?)));
    let high = bases().find_map(|(base, value)| Some(Limit(base, answers.least_gap(&own, &value)?.checked_neg()?)));
    // Between constants, an earlier integer bounds nothing that they do not.
    let least = answers.least_gap(&Linear::constant(0), &own).map(|least| Limit(None, least));
    let most = answers.least_gap(&own, &Linear::constant(0)).and_then(i64::checked_neg).map(|most| Limit(None, most));
    let prefer =
        |constant: Option<Limit>, relative: Option<Limit>| relative.filter(|it| it.1 == 0).or(constant).or(relative);
    Some([prefer(least, low)?, prefer(most, high)?])
}

/// Whether the goal is a comparison that holds of every integer between the limits.
fn is_implied(goal: &Goal, answers: &Answers, var: Var, [low, high]: [Limit; 2]) -> bool {
    let GoalKind::Arithmetic(arithmetic) = &goal.kind else { return false };
    let Some([smaller, larger]) = arithmetic.ascending() else { return false };
    let gap = |from: Option<Linear>, to: Option<Linear>| to?.minus(&from?).ok()?.as_constant();
    let gap = match (smaller.as_var() == Some(var), larger.as_var() == Some(var)) {
        (true, _) => gap(high.value(), answers.value(larger)),
        (_, true) => gap(answers.value(smaller), low.value()),
        _ => None,
    };
    gap >= Some((!arithmetic.operator.contains('=')).into())
}

impl Limit {
    fn value(self) -> Option<Linear> {
        self.0.map_or_else(Linear::default, |var| Linear::unknown(var.index())).offset(self.1).ok()
    }

    /// As an argument of `between/3`, which evaluates nothing. A sum is computed by a goal of its own.
    fn spell(self, clause: &Clause, wish: &str, names: &mut VariableNames, goals: &mut Vec<String>) -> String {
        match (self.0.and_then(|var| name_to_repeat(clause, var)), self.1) {
            (None, constant) => constant.to_string(),
            (Some(name), 0) => name.into(),
            (Some(name), offset) => {
                let sum = names.fresh(wish);
                goals.push(format!("{sum} is {}", with_offset(name, offset)));
                sum
            }
        }
    }
}
