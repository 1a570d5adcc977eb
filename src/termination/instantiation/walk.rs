//! One clause, run from left to right on insts in place of terms.
//!
//! Each goal that has succeeded leaves a [`Fact`], which stays true as variables are bound. When
//! more is known of a variable, the facts that mention it are consulted again. That is how the front
//! of a difference list becomes known once its end is.

use std::borrow::Cow;

use super::guards::{Guards, length_matched, occurs_once};
use super::integers::integer_value;
use super::layout::list_of;
use super::{Fact, FactKind, Inst, PatternId, PatternTable, Point};
use crate::program::sole_unknown;
use crate::syntax::{Kind, Term, Var};
use crate::termination::horn::{CallKind, Clause, Comparison, Goal, Operation, Sameness, Test};
use crate::termination::problem::{BuiltinMode, RoutineId};

/// A method that returns `None` has found that no run of the clause gets this far.
pub struct ClauseWalk<'p> {
    owner: PatternId,
    pub point: Point<'p>,
    /// For each variable, the number of facts there were when it was first used; `None` while it is fresh.
    first_use: Vec<Option<usize>>,
    /// The first fact that may have more to say.
    stale_from: usize,
}

impl<'p> ClauseWalk<'p> {
    /// Enters the clause at `index` of the routine that `owner` calls.
    pub fn enter(
        table: &mut PatternTable<'p>,
        owner: PatternId,
        index: usize,
        guards: &Guards,
    ) -> Option<ClauseWalk<'p>> {
        let Clause { head, variable_count, .. } = &table.routine(owner).clauses[index];
        let point = Point { head, known: vec![Inst::empty(); *variable_count], facts: Vec::new() };
        let mut walk = ClauseWalk { owner, point, first_use: vec![None; *variable_count], stale_from: 0 };
        for (arg, &inst) in head.iter().zip(&table.pattern(owner).call).filter(|(_, it)| **it != Inst::FRESH) {
            walk.note_use(arg);
            walk.assume(table, arg, inst)?;
        }
        walk.point.facts.extend(guards.of_clause(index, head));
        walk.settle(table)?;
        Some(walk)
    }

    /// Adds what the head's arguments are assumed to gain after the clause has succeeded.
    pub fn leave(mut self, table: &mut PatternTable<'p>) -> Option<Point<'p>> {
        for (arg, &inst) in self.point.head.iter().zip(&table.pattern(self.owner).later) {
            self.assume(table, arg, inst)?;
        }
        self.settle(table)?;
        Some(self.point)
    }

    /// The pattern with which `goal` calls `routine` here.
    pub fn callee(&self, table: &mut PatternTable<'p>, routine: RoutineId, goal: &Goal) -> PatternId {
        let args = goal.passed();

        let inst = |arg: &Term| match arg.as_var() {
            Some(var) if self.first_use[var.index()].is_none() && occurs_once(var, args) => Inst::FRESH,
            _ => table.coarse(self.inst(table, arg)),
        };
        let call = args.iter().map(inst).collect();
        table.call(routine, call)
    }

    /// Whether `args` fit `mode` here.
    pub fn fits(&self, table: &PatternTable, args: &[Term], mode: &BuiltinMode) -> bool {
        args.iter().zip(&mode.on_call).all(|(arg, &shape)| table.layout.suffices(self.inst(table, arg), shape))
    }

    /// Moves past the success of `goal`.
    pub fn step(&mut self, table: &mut PatternTable<'p>, goal: &'p Goal) -> Option<()> {
        let args = &goal.args[..];
        let kind = match &goal.operation {
            Operation::Fail => return None,
            Operation::Call(_, CallKind::Probe) => return Some(()),
            Operation::Call(routine, CallKind::Collect) => {
                let callee = self.callee(table, *routine, goal);
                let item = table.read(callee, self.owner).map_or(Inst::all(), |answer| answer[0]);
                self.assume(table, &args[args.len() - 1], list_of(item))?;
                None
            }
            Operation::Call(routine, CallKind::Run | CallKind::Describe) => {
                let callee = self.callee(table, *routine, goal);
                self.assume_answer(table, callee, args)?;
                Some(FactKind::Answers(callee))
            }
            Operation::Builtin(modes) => self.assume_modes(table, modes, args).map(|()| None)?,
            // A variable that was fresh is fresh still.
            Operation::Test(Test::Unbound) => return self.assume_test(table, Test::Unbound, &args[0]),
            Operation::Test(test) => self.assume_test(table, *test, &args[0]).map(|()| None)?,
            Operation::Differ(sense) => return self.record(table, args, self.difference(table, args, *sense)),
            Operation::Unify => Some(FactKind::Identical),
            Operation::Evaluate => Some(FactKind::Evaluates),
            Operation::Compare(comparison) => Some(FactKind::Compares(*comparison)),
            Operation::Constrain(Comparison::Equal) if self.are_fresh_or_integers(args) => Some(FactKind::Equates),
            Operation::Constrain(comparison) => Some(FactKind::Constrains(*comparison)),
            Operation::ArgumentOf => Some(FactKind::ArgumentOf),
            Operation::Absent if args.iter().all(|arg| self.inst(table, arg).contains(Inst::GROUND)) => {
                Some(FactKind::Absent)
            }
            Operation::Absent => return Some(()),
        };
        self.record(table, args, kind.map(|kind| Fact { kind, args: Cow::Borrowed(args) }))
    }

    /// Any other variable may hold an expression: after `X = 1 + 2, X #= 3` it is no integer.
    fn are_fresh_or_integers(&self, terms: &[Term]) -> bool {
        let mut variables = terms.iter().flat_map(Term::variables).map(Var::index);
        variables.all(|var| self.first_use[var].is_none() || self.point.known[var].contains(Inst::INTEGER))
    }

    /// Finishes a goal with `args`, which leaves `fact`.
    fn record(&mut self, table: &mut PatternTable<'p>, args: &[Term], fact: Option<Fact<'p>>) -> Option<()> {
        args.iter().for_each(|arg| self.note_use(arg));
        self.point.facts.extend(fact);
        self.settle(table)
    }

    /// What follows from two terms being different now.
    fn difference(&self, table: &PatternTable, sides: &'p [Term], sense: Sameness) -> Option<Fact<'p>> {
        if sides.iter().all(|side| self.inst(table, side).contains(Inst::INTEGER)) {
            return Some(Fact { kind: FactKind::Compares(Comparison::Unequal), args: Cow::Borrowed(sides) });
        }
        let matches_anything =
            |var: Var| sense == Sameness::Unifiable && self.first_use[var.index()].is_none() && occurs_once(var, sides);
        [(0, 1), (1, 0)].into_iter().filter(|&(list, _)| self.inst(table, &sides[list]).contains(Inst::LIST)).find_map(
            |(list, pattern)| {
                let length = length_matched(&sides[pattern], matches_anything)?;
                Some(Fact { kind: FactKind::LengthIsNot(length), args: Cow::Borrowed(&sides[list..=list]) })
            },
        )
    }

    fn inst(&self, table: &PatternTable, term: &Term) -> Inst {
        table.inst_of(term, &self.point.known)
    }

    fn note_use(&mut self, term: &Term) {
        for var in term.variables() {
            self.first_use[var.index()].get_or_insert(self.point.facts.len());
        }
    }

    /// Records that `term` has `inst`.
    fn assume(&mut self, table: &PatternTable, mut term: &Term, mut inst: Inst) -> Option<()> {
        while !inst.is_empty() {
            match &term.kind {
                Kind::Var(var) => {
                    if !self.point.known[var.index()].contains(inst) {
                        self.point.known[var.index()] |= inst;
                        self.stale_from = self.stale_from.min(self.first_use[var.index()].unwrap_or(usize::MAX));
                    }
                    break;
                }
                Kind::Constant(constant) => return Inst::of_constant(*constant).contains(inst).then_some(()),
                Kind::Compound(..) if inst.contains(Inst::INTEGER) => return None,
                Kind::Compound(..) if inst.contains(Inst::LIST) && term.as_cons().is_none() => return None,
                Kind::Compound(name, args) => {
                    // The last argument is followed in this loop, since a list may be very long.
                    let whole = std::mem::replace(&mut inst, Inst::empty());
                    for (field, arg) in table.layout.fields((*name, args.len())).zip(args.iter()) {
                        self.assume(table, term, inst)?;
                        (term, inst) = (arg, field.inherited(whole));
                    }
                }
            }
        }
        Some(())
    }

    fn assume_answer(&mut self, table: &mut PatternTable<'p>, callee: PatternId, args: &[Term]) -> Option<()> {
        table.read(callee, self.owner)?;
        args.iter().zip(table.answer(callee)?).try_for_each(|(arg, &inst)| self.assume(table, arg, inst))
    }

    fn assume_modes(&mut self, table: &PatternTable, modes: &[BuiltinMode], args: &[Term]) -> Option<()> {
        let fitting: Vec<_> = modes.iter().filter(|mode| self.fits(table, args, mode)).collect();
        let mut promises = fitting.iter().flat_map(|mode| args.iter().zip(&mode.on_success));
        promises.try_for_each(|(arg, &shape)| self.assume(table, arg, table.layout.outline(shape)))
    }

    fn assume_test(&mut self, table: &PatternTable, test: Test, term: &Term) -> Option<()> {
        let is_fresh = term.as_var().is_some_and(|var| self.first_use[var.index()].is_none());
        match test {
            Test::Unbound => self.inst(table, term).is_empty().then_some(()),
            _ if is_fresh && test == Test::Bound => None,
            Test::Bound => Some(()),
            Test::Atomic => self.assume(table, term, Inst::ATOMIC),
            Test::Integer => self.assume(table, term, Inst::INTEGER),
            Test::List => self.assume(table, term, Inst::LIST),
        }
    }

    /// Consults facts until none has more to say. Insts only grow, so this ends.
    fn settle(&mut self, table: &mut PatternTable<'p>) -> Option<()> {
        let count = self.point.facts.len();
        while self.stale_from < count {
            for index in (std::mem::replace(&mut self.stale_from, count)..count).rev() {
                self.consult(table, index)?;
            }
        }
        Some(())
    }

    fn consult(&mut self, table: &mut PatternTable<'p>, index: usize) -> Option<()> {
        let Fact { kind, args } = self.point.facts[index].clone();
        match kind {
            FactKind::Identical => {
                let shared = self.inst(table, &args[0]) | self.inst(table, &args[1]);
                args.iter().try_for_each(|arg| self.assume(table, arg, shared))
            }
            FactKind::Evaluates => {
                let value = integer_value(&args[1], &self.point.known);
                self.assume(table, &args[1], Inst::GROUND)?;
                self.assume(table, &args[0], value.map_or(Inst::ATOMIC, |integer| Inst::integer(integer.floor)))
            }
            FactKind::Compares(comparison) => {
                args.iter().try_for_each(|arg| self.assume(table, arg, Inst::GROUND))?;
                self.raise_floors(table, comparison, &args[0], &args[1])
            }
            FactKind::Constrains(comparison) => self.raise_floors(table, comparison, &args[0], &args[1]),
            FactKind::Equates => {
                if let Some(solved) = sole_unknown(&args, |var| self.point.known[var.index()].contains(Inst::INTEGER)) {
                    self.assume(table, &Term::var(solved), Inst::integer(None))?;
                }
                self.raise_floors(table, Comparison::Equal, &args[0], &args[1])
            }
            FactKind::LengthIsNot(_) | FactKind::Absent => Some(()),
            FactKind::ArgumentOf => self.assume(table, &args[0], self.ground_part(table, &args[1])),
            FactKind::Answers(callee) => {
                let now = args.iter().map(|arg| table.coarse(self.inst(table, arg)));
                if now.clone().zip(table.answer(callee)?).all(|(now, answered)| answered.contains(now)) {
                    return Some(());
                }
                let later = now.collect();
                let refined = table.refine(callee, later);
                self.point.facts[index].kind = FactKind::Answers(refined);
                self.assume_answer(table, refined, &args)
            }
        }
    }

    fn ground_part(&self, table: &PatternTable, whole: &Term) -> Inst {
        let whole = self.inst(table, whole);
        [Inst::DRAWN, Inst::GROUND].into_iter().find(|&shared| whole.contains(shared)).unwrap_or(Inst::empty())
    }

    fn raise_floors(&mut self, table: &PatternTable, comparison: Comparison, left: &Term, right: &Term) -> Option<()> {
        let known = &self.point.known;
        let Some((first, second)) = integer_value(left, known).zip(integer_value(right, known)) else {
            return Some(());
        };
        let above = |floor: Option<i64>| floor?.checked_add(1);
        let past = |floor: Option<i64>, excluded: &Term| above(floor.filter(|_| floor == excluded.as_integer()));
        let floors = match comparison {
            Comparison::Less => [None, above(first.floor)],
            Comparison::AtMost => [None, first.floor],
            Comparison::Equal => [second.floor, first.floor],
            Comparison::Unequal => [past(first.floor, right), past(second.floor, left)],
        };
        let mut plain_sides = [left, right].into_iter().zip(floors).filter(|(side, _)| side.args().is_empty());
        plain_sides.try_for_each(|(side, floor)| self.assume(table, side, Inst::integer(floor)))
    }
}
