//! A Prolog machine that does what SWI-Prolog does, or else stops and says that it cannot.
//!
//! What is left to do is a linked list of frames, and what is left to try is a stack of choices.
//! Both live in vectors that backtracking cuts short, so the depth of a derivation costs no host stack.
//!
//! | part | modules |
//! | --- | --- |
//! | terms | `heap`, `stored`, `symbol` |
//! | clauses | `code`, `translate`, `definition`, `library` |
//! | goals | `resolution`, `control`, `natives`, `delays`, `database`, `tables`, `trace` |

mod code;
mod control;
mod database;
mod definition;
mod delays;
mod heap;
mod library;
mod natives;
mod resolution;
mod stop;
mod stored;
mod symbol;
mod tables;
mod trace;
mod translate;

use std::sync::Arc;

pub use code::{Code, Procedure, Watch};
pub use control::Control;
pub use definition::{Definition, Origin};
pub use heap::{Cell, Heap};
pub use natives::Contract;
pub use stop::{Attempt, Stop, UNSUPPORTED, Void};
pub use stored::{Block, Canonical};
pub use symbol::{Interval, Symbol};
pub use trace::{Call, Link, ancestry};

use rustc_hash::FxHashMap;

use crate::program::{Key, Positions};
use crate::syntax::FileId;
use database::Database;
use tables::Tables;

/// Visits of cells that cost as much as one call.
const VISITS_PER_STEP: u64 = 32;

/// The cells and frames that a run may hold for each step of its budget, and in all.
const CELLS_PER_STEP: u64 = 64;
const MOST_CELLS: u64 = 4_000_000;

/// Where a goal stands.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub file: FileId,
    pub origin: Origin,
    /// How many choices a cut leaves.
    barrier: u32,
    /// The recorded call whose clause holds the goal.
    caller: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub enum Task {
    /// Run the goal in the cell at this address.
    Goal(u32, Context),
    /// Leave this many choices.
    Cut(u32),
    /// Give up the choice at this height, and no other.
    SoftCut(u32),
    /// The goal of the `catch/3` whose choice is at this height has succeeded.
    LeaveCatch(u32),
    /// Add a copy of the term to the `findall/3` whose choice is at this height, and fail.
    Collect(u32, Cell),
    Fail,
    Answer,
}

#[derive(Clone, Copy)]
struct Frame {
    task: Task,
    next: u32,
}

enum Alternative {
    /// Go on with the choice's frames.
    Branch,
    Clauses {
        definition: Arc<Definition>,
        goal: Cell,
        from: usize,
        context: Context,
    },
    Catch {
        ball: Cell,
        recovery: Cell,
        context: Context,
    },
    Gather {
        found: Vec<Block>,
        result: Cell,
    },
    /// What lies above must not be cut away: the outcome would depend on how the engine schedules its tables.
    Table,
    Spent,
}

struct Choice {
    alternative: Alternative,
    mark: Mark,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    next: u32,
    cells: usize,
    trail: usize,
    frames: usize,
    calls: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Step,
    Answer,
    /// No choice is left.
    End,
}

pub struct Machine<'c> {
    pub code: &'c Code<'c>,
    pub heap: Heap,
    frames: Vec<Frame>,
    next: u32,
    choices: Vec<Choice>,
    /// The calls of the current derivation, if they are being recorded.
    pub calls: Option<Vec<Call>>,
    /// If so, the goal that threw the last ball, and the calls around it.
    pub thrown_at: Vec<Link>,
    /// Predicates that run as if they were tabled.
    pub also_tabled: Vec<(Option<FileId>, Key)>,
    database: Database,
    tables: Tables,
    /// The goals that wrote something.
    pub output: Vec<Canonical>,
    /// As SWI-Prolog would count them, roughly.
    pub inferences: u64,
    /// How often each block spec has held a call.
    pub holds: FxHashMap<(Key, Positions), u64>,
    tasks_done: u64,
    pub budget: u64,
    /// Something has changed that a goal's arguments do not show: the database, a table, or a term in place.
    pub has_hidden_state: bool,
}

impl<'c> Machine<'c> {
    pub fn new(code: &'c Code<'c>, budget: u64) -> Machine<'c> {
        Machine {
            code,
            heap: delays::empty_heap(),
            frames: vec![Frame { task: Task::Fail, next: 0 }, Frame { task: Task::Answer, next: 0 }],
            next: 1,
            choices: Vec::new(),
            calls: None,
            thrown_at: Vec::new(),
            also_tabled: Vec::new(),
            database: Database::default(),
            tables: Tables::default(),
            output: Vec::new(),
            inferences: 0,
            holds: FxHashMap::default(),
            tasks_done: 0,
            budget,
            has_hidden_state: false,
        }
    }

    /// Makes a term on the heap the query.
    pub fn ask(&mut self, goal: Cell, file: FileId, origin: Origin) {
        self.push_goal(goal, Context { file, origin, barrier: 0, caller: None });
    }

    /// How much of the budget is spent.
    pub fn steps(&self) -> u64 {
        self.tasks_done + self.heap.visits.get() / VISITS_PER_STEP
    }

    /// Does one task. After an answer, the next task is to backtrack.
    pub fn step(&mut self) -> Attempt<Event> {
        let held = (self.heap.cells.len() + self.heap.trail.len() + self.frames.len()) as u64;
        if self.steps() >= self.budget || held > self.budget.saturating_mul(CELLS_PER_STEP).min(MOST_CELLS) {
            return Err(Stop::Exhausted);
        }
        let Frame { task, next } = self.frames[self.next as usize];
        self.next = next;
        let outcome = match task {
            Task::Answer | Task::Collect(..) if self.has_undecided_integers() => return Err(stop::UNSUPPORTED),
            Task::Answer => return Ok(Event::Answer),
            Task::Fail => Ok(false),
            Task::Goal(slot, context) => self.solve(slot, context),
            Task::Cut(height) => self.cut(height as usize).map(|()| true),
            Task::SoftCut(height) => Ok(self.give_up(height as usize)),
            Task::LeaveCatch(height) => Ok(self.choices.len() > height as usize + 1 || self.give_up(height as usize)),
            Task::Collect(height, template) => self.collect(height as usize, template).map(|()| false),
        };
        match outcome.and_then(|succeeded| if succeeded { Ok(true) } else { self.backtrack() }) {
            Ok(true) => self.wake().map(|()| Event::Step),
            Ok(false) => Ok(Event::End),
            Err(Stop::Throw(_)) if self.has_undecided_integers() || self.depends_on_scheduling() => {
                Err(stop::UNSUPPORTED)
            }
            Err(Stop::Throw(ball)) => self.throw(ball).and_then(|()| self.wake()).map(|()| Event::Step),
            Err(stop) => Err(stop),
        }
    }

    /// Makes the next step backtrack.
    pub fn abandon_branch(&mut self) {
        self.next = 0;
    }

    /// What is left to do, in order, up to the answer.
    pub fn continuation(&self) -> impl Iterator<Item = Task> {
        self.frames_from(self.next).map(|frame| frame.task)
    }

    fn frames_from(&self, first: u32) -> impl Iterator<Item = Frame> {
        let frame = |at: u32| (at != 0).then(|| self.frames[at as usize]);
        std::iter::successors(frame(first), move |last| frame(last.next))
    }

    /// Whether what is left to do may take away a choice that exists now.
    pub fn may_cut(&self) -> bool {
        self.continuation().any(|task| match task {
            Task::Goal(slot, _) => self.heap.cuts_clause(self.heap.at(slot)),
            Task::Cut(_) | Task::SoftCut(_) => true,
            Task::LeaveCatch(_) | Task::Collect(..) | Task::Fail | Task::Answer => false,
        })
    }

    pub fn has_choice(&self) -> bool {
        let is_open = |choice: &Choice| matches!(choice.alternative, Alternative::Branch | Alternative::Clauses { .. });
        self.choices.iter().any(is_open)
    }

    pub fn height(&self) -> usize {
        self.choices.len()
    }

    pub fn mark(&self) -> Mark {
        let (cells, trail, calls) = (self.heap.cells.len(), self.heap.trail.len(), self.calls.as_ref());
        Mark { next: self.next, cells, trail, frames: self.frames.len(), calls: calls.map_or(0, Vec::len) }
    }

    /// Undoes all since the mark, but for choices.
    pub fn restore(&mut self, mark: Mark) {
        self.heap.undo(mark.trail);
        self.heap.cells.truncate(mark.cells);
        self.frames.truncate(mark.frames);
        self.calls.iter_mut().for_each(|calls| calls.truncate(mark.calls));
        self.next = mark.next;
    }

    /// Runs the next goal by itself, up to its answer with the number `wanted` or to its end, and
    /// gives the number of answers seen. Only in the first case do its bindings stay, without its choices.
    pub fn isolate_goal(&mut self, wanted: Option<usize>) -> Attempt<usize> {
        let (mark, outer) = (self.mark(), std::mem::take(&mut self.choices));
        let Frame { task, next } = self.frames[self.next as usize];
        self.push(Task::Answer);
        self.frames[mark.frames].next = 0;
        self.push(task);
        let mut answers = 0;
        let outcome = loop {
            match self.step() {
                Ok(Event::Step) => {}
                Ok(Event::Answer) if wanted == Some(answers) => break Ok(true),
                Ok(Event::Answer) => answers += 1,
                Ok(Event::End) => break Ok(false),
                Err(stop) => break Err(stop),
            }
        };
        self.choices = outer;
        if outcome == Ok(true) {
            self.next = next
        } else {
            self.restore(mark)
        }
        outcome.map(|_| answers)
    }

    fn push(&mut self, task: Task) {
        self.frames.push(Frame { task, next: self.next });
        self.next = self.frames.len() as u32 - 1;
    }

    fn push_goal(&mut self, goal: Cell, context: Context) {
        let slot = self.heap.push(goal);
        self.push(Task::Goal(slot, context));
    }

    /// Gives the height below the new choice.
    fn push_choice(&mut self, alternative: Alternative) -> u32 {
        self.choices.push(Choice { alternative, mark: self.mark() });
        self.choices.len() as u32 - 1
    }

    fn backtrack(&mut self) -> Attempt<bool> {
        while let Some(Choice { alternative, mark }) = self.choices.pop() {
            self.restore(mark);
            let resumes = match alternative {
                Alternative::Branch => true,
                Alternative::Clauses { definition, goal, from, context } => {
                    self.try_rules(&definition, goal, from, context)?
                }
                Alternative::Gather { found, result } => {
                    let items: Vec<Cell> = found.iter().map(|block| self.heap.load_term(block)).collect();
                    let list = self.heap.list(&items);
                    self.heap.unify(result, list)?
                }
                Alternative::Catch { .. } | Alternative::Table | Alternative::Spent => false,
            };
            if resumes {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
