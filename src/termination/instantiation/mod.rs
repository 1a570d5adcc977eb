//! How far the arguments are bound at each call, and in each answer.
//!
//! This is abstract interpretation with a table. A routine is analysed once for each [`CallPattern`]
//! that it meets. Answers start at "it never succeeds" and only weaken, and whatever has read an
//! answer is analysed again when that changes. The result is the least fixed point, which does not
//! depend on the order of the questions.
//!
//! Nothing here assumes an occurs check: from `X = f(X)` nothing follows about `X`, and no failure.

mod guards;
mod inst;
mod integers;
mod layout;
mod point;
mod walk;

use itertools::Itertools;
use rustc_hash::FxHashMap;

pub use guards::occurs_once;
pub use inst::Inst;
pub use integers::integer_value;
pub use layout::{Functor, TermLayout};
pub use point::{Fact, FactKind, Point};

use super::horn::{CallKind, Goal, Operation, Program, Routine};
use super::problem::{GoalSite, RoutineId};
use crate::syntax::Term;
use guards::Guards;
use walk::ClauseWalk;

/// Past this many patterns of one routine, new ones keep only what is ground; past twice as many, none.
const MOST_PATTERNS: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternId(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CallPattern {
    pub routine: RoutineId,
    /// What the arguments have when the routine is called.
    pub call: Box<[Inst]>,
    /// What they are known to have at some time after it has succeeded.
    later: Box<[Inst]>,
}

impl CallPattern {
    /// Whether the two differ at most in what is known later.
    pub fn is_called_as(&self, other: &CallPattern) -> bool {
        self.routine == other.routine && self.call == other.call
    }
}

/// A call that runs, and what holds just before it.
pub struct Call<'p, 'w> {
    pub goal: &'p Goal,
    pub callee: PatternId,
    pub point: &'w Point<'p>,
}

/// Whether patterns say which terms are [drawn from the pool](Inst::DRAWN). That multiplies them, and few proofs need it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pool {
    Ignored,
    Tracked,
}

pub struct PatternTable<'p> {
    pool: Pool,
    pub program: &'p Program,
    pub layout: &'p TermLayout,
    ids: FxHashMap<CallPattern, PatternId>,
    rows: Vec<Row>,
    pattern_counts: Vec<usize>,
}

struct Row {
    pattern: CallPattern,
    /// What the arguments have in every answer, or `None` if there is no answer.
    answer: Option<Box<[Inst]>>,
    /// Whether `answer` agrees with the answers that it was made from.
    is_current: bool,
    is_being_solved: bool,
    readers: Vec<PatternId>,
}

impl<'p> PatternTable<'p> {
    pub fn new(program: &'p Program, layout: &'p TermLayout, pool: Pool) -> PatternTable<'p> {
        let pattern_counts = vec![0; program.routines.len()];
        PatternTable { pool, program, layout, ids: FxHashMap::default(), rows: Vec::new(), pattern_counts }
    }

    /// What `term` has, when its variables have `known`.
    pub fn inst_of(&self, term: &Term, known: &[Inst]) -> Inst {
        let inst = self.layout.inst_of(term, known);
        match self.pool {
            Pool::Tracked if term.variables().next().is_none() => inst | Inst::DRAWN,
            Pool::Tracked if term.variables().all(|var| known[var.index()].contains(Inst::DRAWN)) => inst | Inst::FEW,
            _ => inst,
        }
    }

    /// What patterns keep of `inst`.
    fn coarse(&self, inst: Inst) -> Inst {
        if self.pool == Pool::Tracked { inst.coarse() | inst & Inst::DRAWN } else { inst.coarse() }
    }

    /// What the arguments have in every answer to such a call, or `None` if it has no answer.
    pub fn answer_to(&mut self, routine: RoutineId, call: Box<[Inst]>) -> Option<&[Inst]> {
        let id = self.call(routine, call);
        self.solve(id);
        self.answer(id)
    }

    /// The pattern for calls of `routine` whose arguments have `call`.
    pub fn call(&mut self, routine: RoutineId, call: Box<[Inst]>) -> PatternId {
        let later = call.iter().map(|&inst| inst - Inst::FRESH).collect();
        self.intern(CallPattern { routine, call, later })
    }

    pub fn pattern_count(&self) -> usize {
        self.rows.len()
    }

    pub fn pattern(&self, id: PatternId) -> &CallPattern {
        &self.rows[id.0].pattern
    }

    pub fn routine(&self, id: PatternId) -> &'p Routine {
        self.program.routine(self.pattern(id).routine)
    }

    /// The answer to a pattern that some [`Point`] mentions.
    pub fn answer(&self, id: PatternId) -> Option<&[Inst]> {
        self.rows[id.0].answer.as_deref()
    }

    /// Shows `visit` every call that the clauses of `id` may run. Stops at a built-in that may not end.
    pub fn calls(&mut self, id: PatternId, mut visit: impl FnMut(Call<'p, '_>)) -> Result<(), GoalSite> {
        let routine = self.routine(id);
        let guards = Guards::new(routine, &self.pattern(id).call);
        for (index, clause) in routine.clauses[..guards.reachable].iter().enumerate() {
            let runs = |goal: &Goal| matches!(goal.operation, Operation::Call(..) | Operation::Builtin(_));
            let Some(last) = clause.body.iter().rposition(runs) else { continue };
            let Some(mut walk) = ClauseWalk::enter(self, id, index, &guards) else { continue };
            for (position, goal) in clause.body[..=last].iter().enumerate() {
                match &goal.operation {
                    Operation::Call(routine, kind) if *kind != CallKind::Describe => {
                        visit(Call { goal, callee: walk.callee(self, *routine, goal), point: &walk.point });
                    }
                    Operation::Builtin(modes) if !modes.iter().any(|mode| walk.fits(self, &goal.args, mode)) => {
                        return Err(goal.site);
                    }
                    _ => {}
                }
                if position == last || walk.step(self, goal).is_none() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Shows `visit` what holds at the end of each clause of `id` that may succeed.
    pub fn successes(&mut self, id: PatternId, mut visit: impl FnMut(&PatternTable<'p>, Point<'p>)) {
        let routine = self.routine(id);
        let guards = Guards::new(routine, &self.pattern(id).call);
        for (index, clause) in routine.clauses[..guards.reachable].iter().enumerate() {
            let end = ClauseWalk::enter(self, id, index, &guards).and_then(|mut walk| {
                clause.body.iter().try_for_each(|goal| walk.step(self, goal))?;
                walk.leave(self)
            });
            end.into_iter().for_each(|point| visit(self, point));
        }
    }

    /// The same call as `id`, whose arguments are later known to have `later`.
    fn refine(&mut self, id: PatternId, later: Box<[Inst]>) -> PatternId {
        let CallPattern { routine, call, .. } = self.pattern(id);
        self.intern(CallPattern { routine: *routine, call: call.clone(), later })
    }

    /// The same pattern always gets the same id, even where that stands for a weaker one.
    fn intern(&mut self, pattern: CallPattern) -> PatternId {
        if let Some(&id) = self.ids.get(&pattern) {
            return id;
        }
        let count = &mut self.pattern_counts[pattern.routine.0 as usize];
        let mut kept = pattern.clone();
        if *count >= MOST_PATTERNS {
            let mask = if *count < 2 * MOST_PATTERNS { Inst::GROUND } else { Inst::empty() };
            kept.call.iter_mut().chain(&mut kept.later).for_each(|inst| *inst &= mask);
        }
        let id = self.ids.get(&kept).copied().unwrap_or_else(|| {
            *count += 1;
            self.ids.insert(kept.clone(), PatternId(self.rows.len()));
            self.rows.push(Row {
                pattern: kept,
                answer: None,
                is_current: false,
                is_being_solved: false,
                readers: Vec::new(),
            });
            PatternId(self.rows.len() - 1)
        });
        self.ids.insert(pattern, id);
        id
    }

    /// The answer to `id` so far. If it changes, `reader` is solved again.
    fn read(&mut self, id: PatternId, reader: PatternId) -> Option<&[Inst]> {
        self.solve(id);
        let readers = &mut self.rows[id.0].readers;
        if readers.last() != Some(&reader) {
            readers.push(reader);
        }
        self.answer(id)
    }

    /// A pattern that is being solved further up is left alone: that loop will come round again.
    fn solve(&mut self, id: PatternId) {
        if std::mem::replace(&mut self.rows[id.0].is_being_solved, true) {
            return;
        }
        while !std::mem::replace(&mut self.rows[id.0].is_current, true) {
            let answer = self.weakened_answer(id);
            let row = &mut self.rows[id.0];
            if row.answer != answer {
                row.answer = answer;
                let readers = std::mem::take(&mut row.readers).into_iter().unique().collect_vec();
                readers.iter().for_each(|reader| self.rows[reader.0].is_current = false);
                readers.into_iter().for_each(|reader| self.solve(reader));
            }
        }
        self.rows[id.0].is_being_solved = false;
    }

    /// What the present answer to `id` has in common with those of its clauses.
    fn weakened_answer(&mut self, id: PatternId) -> Option<Box<[Inst]>> {
        let mut common = self.rows[id.0].answer.clone();
        self.successes(id, |table, point| {
            let common = common.get_or_insert_with(|| vec![table.coarse(Inst::all()); point.head.len()].into());
            for (inst, arg) in common.iter_mut().zip(point.head) {
                *inst &= table.inst_of(arg, &point.known);
            }
        });
        common
    }
}
