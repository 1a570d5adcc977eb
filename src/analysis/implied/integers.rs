//! Which arguments and variables have an integer for their value in every answer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ranges::{Counting, listed};
use crate::program::{
    Clause, Conjunction, Constants, Constraint, Goal, GoalKind, Mark, Positions, Predicate, PredicateId, Program, Type,
    TypeTest,
};
use crate::syntax::{Term, Var};

pub struct Integers<'p> {
    pub program: &'p Program,
    positions: FxHashMap<PredicateId, Positions>,
    subject: &'p Predicate,
    /// The subject's arguments that its signatures make integers, and that its recursion keeps so.
    declared: Positions,
    /// The least value of those that are passed on unchanged, where the signatures give one.
    floors: Vec<(usize, i64)>,
}

impl<'p> Integers<'p> {
    pub fn new(program: &'p Program, subject: &'p Predicate, followed: &[&Predicate]) -> Integers<'p> {
        let mut integers = Integers::of_inputs(program, subject);
        // From the top down, as a recursive call gives integers if the base cases do.
        integers.positions =
            followed.iter().map(|one| (one.id, Positions::matching(0..one.key.arity, |_| true))).collect();
        loop {
            let mut has_changed = false;
            for predicate in followed {
                let old = integers.positions(predicate.id);
                let new = predicate.clauses.iter().fold(old, |kept, clause| {
                    let variables = integers.variables(predicate, clause);
                    kept.iter().filter(|at| is_plain_integer(&clause.head[*at], &variables)).collect()
                });
                integers.positions.insert(predicate.id, new);
                has_changed |= new != old;
            }
            if !has_changed {
                return integers;
            }
        }
    }

    fn of_inputs(program: &'p Program, subject: &'p Predicate) -> Integers<'p> {
        let (positions, floors) = Default::default();
        let mut integers = Integers { program, positions, subject, declared: Positions::NONE, floors };
        integers.trust_signatures(program);
        integers
    }

    /// The arguments of a private helper in which all its callers, by their own signatures, pass integers.
    fn passed_by_callers(&self) -> Positions {
        let (program, subject) = (self.program, self.subject);
        let callers = program.graph.callers(subject.id).filter(|id| *id != subject.id).map(|id| &program[id]);
        let passed = callers.flat_map(|caller| {
            let own = (!caller.signatures.is_empty()).then(|| Integers::of_inputs(program, caller));
            calls_of(subject.id, caller).map(move |(_, clause, args)| {
                let known = own.as_ref().map(|own| own.variables(caller, clause)).unwrap_or_default();
                Positions::matching(args, |arg| is_plain_integer(arg, &known))
            })
        });
        passed.reduce(Positions::intersection).filter(|_| !subject.exported).unwrap_or_default()
    }

    /// A signature speaks for the calls from outside. Those from the subject's own clauses must be seen to agree.
    fn trust_signatures(&mut self, program: &Program) {
        let (subject, graph) = (self.subject, &program.graph);
        let is_partner = |id| id != subject.id && graph.recursive_group(id) == graph.recursive_group(subject.id);
        if graph.callees(subject.id).any(is_partner) {
            return;
        }
        let parameters = |at: usize| subject.signatures.iter().map(move |signature| &signature.parameters[at]);
        let are_within = |at, kinds| {
            !subject.signatures.is_empty() && parameters(at).all(|it| !it.assumed && it.ty.is_within(kinds))
        };
        let calls = || graph.callers(subject.id).flat_map(|id| calls_of(subject.id, &program[id]));
        self.declared = match subject.signatures.is_empty() {
            true => self.passed_by_callers(),
            false => Positions::matching(0..subject.key.arity, |at| are_within(at, Constants::INTEGER)),
        };
        while let Some(stray) = self.declared.iter().find(|at| {
            calls_of(subject.id, subject)
                .any(|(_, clause, args)| !is_plain_integer(&args[*at], &self.variables(subject, clause)))
        }) {
            self.declared = self.declared.iter().filter(|at| *at != stray).collect();
        }
        for at in self.declared.iter().filter(|at| parameters(*at).all(|it| it.mark == Mark::In)) {
            let floor = [(Constants::POSITIVE, 1), (Constants::NATURAL, 0)].into_iter().find(|it| are_within(at, it.0));
            let is_kept = |floor: &i64| {
                calls().all(|(caller, clause, args)| {
                    (caller == subject.id && args[at].same(&clause.head[at])) || args[at].as_integer() >= Some(*floor)
                })
            };
            self.floors.extend(floor.map(|(_, floor)| floor).filter(is_kept).map(|floor| (at, floor)));
        }
    }

    pub fn positions(&self, predicate: PredicateId) -> Positions {
        self.positions.get(&predicate).copied().unwrap_or_default()
    }

    pub fn floors(&self, predicate: &Predicate) -> &[(usize, i64)] {
        if predicate.id == self.subject.id { &self.floors } else { &[] }
    }

    pub fn variables(&self, predicate: &Predicate, clause: &Clause) -> FxHashSet<Var> {
        let declared = self.declared.iter().filter(|_| predicate.id == self.subject.id);
        let mut known = declared.filter_map(|at| clause.head[at].as_var()).collect();
        self.conjunction(&clause.body, &mut known);
        known
    }

    fn conjunction(&self, conjunction: &Conjunction, known: &mut FxHashSet<Var>) {
        // A goal with branches is looked into once, or nested ones would take exponential time.
        let settle = |known: &mut FxHashSet<Var>| loop {
            let count = known.len();
            conjunction.goals.iter().filter(|goal| !goal.has_parts()).for_each(|goal| self.goal(goal, known));
            if known.len() == count {
                break;
            }
        };
        settle(known);
        conjunction.goals.iter().filter(|goal| goal.has_parts()).for_each(|goal| self.goal(goal, known));
        settle(known);
    }

    fn goal(&self, goal: &Goal, known: &mut FxHashSet<Var>) {
        let counting = Counting::of(self.program, goal).filter(|it| is_plain_integer(it.first, known));
        known.extend(counting.map(|it| it.var).or_else(|| Some(listed(self.program, goal)?.0)));
        match &goal.kind {
            GoalKind::Call { predicate, args } => {
                known.extend(self.positions(*predicate).iter().filter_map(|at| args[at].as_var()))
            }
            GoalKind::Builtin { .. } if matches!(goal.constraint(), Some(Constraint::Compares(_))) => {
                known.extend(&goal.variables)
            }
            GoalKind::Builtin { builtin, args } => {
                let is_integer = |at: &usize| {
                    builtin.modes.iter().all(|row| row.signature.parameters[*at].ty.is_within(Constants::INTEGER))
                };
                known.extend((0..args.len()).filter(is_integer).filter_map(|at| args[at].as_var()))
            }
            GoalKind::TypeTest { test: TypeTest::Is { ty, .. }, subject } if ty.is_within(Constants::INTEGER) => {
                known.extend(subject.as_var())
            }
            GoalKind::Unify(left, right) if [left, right].iter().any(|side| is_plain_integer(side, known)) => {
                known.extend([left, right].into_iter().filter_map(Term::as_var))
            }
            GoalKind::Arithmetic(arithmetic) => {
                let Some(result) = arithmetic.result() else { return };
                if arithmetic.value(&|var| if known.contains(&var) { Type::INTEGER } else { Type::Any }).integral {
                    known.extend(result.as_var());
                }
                // In `M is N - 1`, only an integer `N` gives an integer `M`.
                if let Some(("+" | "-", operands @ [_, _])) = arithmetic.sides[1].parts()
                    && is_plain_integer(result, known)
                    && operands.iter().any(|operand| is_plain_integer(operand, known))
                {
                    known.extend(operands.iter().filter_map(Term::as_var));
                }
            }
            _ => {
                let by_branch = branches(goal).into_iter().map(|parts| {
                    let mut own = known.clone();
                    parts.into_iter().for_each(|part| self.conjunction(part, &mut own));
                    own
                });
                let common = by_branch.reduce(|one, other| &one & &other);
                known.extend(common.into_iter().flatten());
            }
        }
    }
}

/// The ways through a goal that keeps the bindings of the goals within it. There are none for any other.
pub fn branches(goal: &Goal) -> Vec<Vec<&Conjunction>> {
    match &goal.kind {
        GoalKind::Group(inner) => vec![vec![inner]],
        GoalKind::Or(branches) => branches.iter().map(|branch| vec![branch]).collect(),
        GoalKind::IfThenElse { condition, then, otherwise, .. } => {
            [vec![condition, then]].into_iter().chain(otherwise.iter().map(|it| vec![it])).collect()
        }
        _ => Vec::new(),
    }
}

fn is_plain_integer(term: &Term, known: &FxHashSet<Var>) -> bool {
    term.as_integer().is_some() || term.as_var().is_some_and(|var| known.contains(&var))
}

fn calls_of(callee: PredicateId, caller: &Predicate) -> impl Iterator<Item = (PredicateId, &Clause, &[Term])> {
    caller.clauses.iter().flat_map(move |clause| {
        clause.body.all_goals().filter_map(move |goal| match &goal.kind {
            GoalKind::Call { predicate, args } if *predicate == callee => Some((caller.id, clause, &args[..])),
            _ => None,
        })
    })
}
