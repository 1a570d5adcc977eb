//! Variant tabling by iteration. `'$tabled'/1` in `system.pl` drives it.
//!
//! A table's clauses run again and again until no table grows. It is then complete, unless it read
//! an older table that is still being filled; the oldest such table completes them all. Answers come
//! in sorted order, since SWI-Prolog promises none.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::code::Procedure;
use super::definition::Origin;
use super::heap::Cell;
use super::stop::{Attempt, TOO_LARGE, UNSUPPORTED};
use super::stored::{Block, Canonical};
use super::{Alternative, Context, Machine, Task};
use crate::syntax::FileId;

/// A table that the program does not have is only asked whether it stays small, and each round repeats all its answers.
const LARGEST_OF_FEW_ANSWERS: usize = 48;

#[derive(Default)]
pub struct Tables {
    numbers: FxHashMap<(FileId, Canonical), usize>,
    tables: Vec<Table>,
    /// The tables whose clauses are running, outermost first.
    running: Vec<Filling>,
    /// Those that have run in the current round of an older table.
    provisional: Vec<usize>,
    answer_count: usize,
}

#[derive(Default)]
struct Table {
    answers: BTreeMap<Canonical, Block>,
    state: State,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Stale,
    /// It may grow until the running table at this depth is complete.
    Incomplete(usize),
    Complete,
}

struct Filling {
    table: usize,
    /// The least depth of a running table that it has read.
    oldest_read: Option<usize>,
    answers_before: usize,
    provisional_before: usize,
}

impl Machine<'_> {
    fn table_of(&mut self, goal: Cell, context: Context) -> Attempt<usize> {
        if self.is_awaited(goal)? {
            return Err(UNSUPPORTED);
        }
        self.has_hidden_state = true;
        let Tables { numbers, tables, .. } = &mut self.tables;
        Ok(*numbers.entry((context.file, self.heap.canonical(goal)?)).or_insert_with(|| {
            tables.push(Table::default());
            tables.len() - 1
        }))
    }

    /// Starts a round of the goal's table, unless it needs none.
    pub(super) fn open_table(&mut self, goal: Cell, context: Context) -> Attempt<bool> {
        let table = self.table_of(goal, context)?;
        let Tables { tables, running, provisional, answer_count, .. } = &mut self.tables;
        let is_stale = tables[table].state == State::Stale;
        if is_stale {
            tables[table].state = State::Incomplete(running.len());
            let (answers_before, provisional_before) = (*answer_count, provisional.len());
            running.push(Filling { table, oldest_read: None, answers_before, provisional_before });
        }
        Ok(is_stale)
    }

    pub(super) fn run_tabled_clauses(&mut self, goal: Cell, context: Context) -> Attempt<bool> {
        let context = Context { origin: Origin::Program, caller: None, ..context };
        let key = self.heap.key(goal).ok_or(UNSUPPORTED)?;
        let Procedure::Defined(definition) = self.procedure(key, context) else { return Err(UNSUPPORTED) };
        self.push_choice(Alternative::Table);
        self.try_rules(&definition, goal, 0, context)
    }

    pub(super) fn add_answer(&mut self, goal: Cell) -> Attempt<bool> {
        let (answer, table) = (self.heap.canonical(goal)?, self.tables.running.last().ok_or(UNSUPPORTED)?.table);
        if !self.also_tabled.is_empty() && answer.size() > LARGEST_OF_FEW_ANSWERS {
            return Err(TOO_LARGE);
        }
        if !self.tables.tables[table].answers.contains_key(&answer) {
            let copy = self.copy(goal)?;
            self.tables.tables[table].answers.insert(answer, copy);
            self.tables.answer_count += 1;
        }
        Ok(true)
    }

    /// Ends the round of the innermost running table, which is left stale if it needs another.
    pub(super) fn close_table(&mut self) -> Attempt<bool> {
        let Tables { tables, running, provisional, answer_count, .. } = &mut self.tables;
        let Filling { table, oldest_read, answers_before, provisional_before } = running.pop().ok_or(UNSUPPORTED)?;
        provisional.push(table);
        let state = match oldest_read {
            Some(depth) if depth < running.len() => State::Incomplete(depth),
            Some(_) if *answer_count > answers_before => State::Stale,
            _ => State::Complete,
        };
        provisional[provisional_before..].iter().for_each(|table| tables[*table].state = state);
        if !matches!(state, State::Incomplete(_)) {
            provisional.truncate(provisional_before);
        }
        Ok(true)
    }

    /// The list of the answers that the goal's table has so far.
    pub(super) fn table_answers(&mut self, goal: Cell, context: Context) -> Attempt<Cell> {
        let number = self.table_of(goal, context)?;
        let state = self.tables.tables[number].state;
        // Without its table the goal would give `findall/3` another list.
        if !self.also_tabled.is_empty() && self.continuation().any(|task| matches!(task, Task::Collect(..))) {
            return Err(UNSUPPORTED);
        }
        if let State::Incomplete(depth) = state {
            // `p(N) :- findall(X, p(X), L), length(L, N)` has no fixpoint to find.
            if self.continuation().any(|task| matches!(task, Task::Collect(height, _) if self.is_in_table(height))) {
                return Err(UNSUPPORTED);
            }
            let reader = self.tables.running.last_mut().ok_or(UNSUPPORTED)?;
            reader.oldest_read = Some(reader.oldest_read.map_or(depth, |oldest| oldest.min(depth)));
        }
        let answers = self.tables.tables[number].answers.values();
        let answers: Vec<Cell> = answers.map(|block| self.heap.load_term(block)).collect();
        let list = self.heap.list(&answers);
        if state != State::Complete || answers.len() > 1 {
            self.push_choice(Alternative::Table);
        }
        Ok(list)
    }

    /// Whether an unfinished table has an answer. What runs next is then the engine's choice: SWI-Prolog tries no
    /// further clause for a ground call, and may feed an endless table's answers to another clause for ever.
    pub(super) fn depends_on_scheduling(&self) -> bool {
        self.tables.running.iter().any(|filling| !self.tables.tables[filling.table].answers.is_empty())
    }

    fn is_in_table(&self, height: u32) -> bool {
        self.choices[..height as usize].iter().any(|choice| matches!(choice.alternative, Alternative::Table))
    }
}
