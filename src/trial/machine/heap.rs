//! Terms at run time: cells, bindings that can be undone, and unification.
//!
//! Every walk has a stack of its own and a limit, so a deep term costs no host stack and a cyclic
//! one makes the run void. A variable has a cell to itself, never an argument's, which `setarg/3` may overwrite.

use smallvec::{SmallVec, smallvec};

use super::stop::{Attempt, Stop, TOO_LARGE, UNSUPPORTED};
use super::symbol::Symbol;
use crate::program::Key;
use crate::syntax::{Atom, Constant, cons};

/// The most subterms that one walk visits.
pub const LONGEST_WALK: usize = 100_000;

/// A walk that visits each cell this often on average has most likely met a cycle.
const SHARING: usize = 64;

pub const NIL: Cell = Cell::Constant(Constant::Nil);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cell {
    /// An unbound variable refers to itself.
    Var(u32),
    /// The content of an unbound variable that goals wait for: the address of the list of them.
    Watched(u32),
    Constant(Constant),
    /// The address of a functor, which the arguments follow.
    Compound(u32),
    Functor(Atom, u32),
    /// An index into [`Heap::symbols`].
    Symbol(u32),
}

pub type Cells = SmallVec<[Cell; 8]>;

impl Cell {
    pub fn atom(name: &str) -> Cell {
        Cell::Constant(Constant::Atom(name.into()))
    }

    pub fn integer(value: i64) -> Cell {
        Cell::Constant(Constant::Integer(value))
    }

    pub fn as_atom(self) -> Option<Atom> {
        if let Cell::Constant(Constant::Atom(name)) = self { Some(name) } else { None }
    }

    pub fn as_integer(self) -> Option<i64> {
        if let Cell::Constant(Constant::Integer(value)) = self { Some(value) } else { None }
    }

    pub fn is_var(self) -> bool {
        matches!(self, Cell::Var(_))
    }
}

#[derive(Default)]
pub struct Heap {
    pub cells: Vec<Cell>,
    /// Each cell that was overwritten, with what it held.
    pub trail: Vec<(u32, Cell)>,
    /// For each watched variable that was just bound: its list of goals, and its value.
    pub woken: Vec<(u32, Cell)>,
    pub symbols: Vec<Symbol>,
    /// The cells that walks have visited, which count against the budget.
    pub visits: std::cell::Cell<u64>,
}

impl Heap {
    pub fn top(&self) -> u32 {
        self.cells.len() as u32
    }

    pub fn push(&mut self, cell: Cell) -> u32 {
        self.cells.push(cell);
        self.top() - 1
    }

    pub fn fresh(&mut self) -> Cell {
        let var = Cell::Var(self.top());
        self.cells.push(var);
        var
    }

    pub fn compound(&mut self, name: impl Into<Atom>, args: &[Cell]) -> Cell {
        let address = self.push(Cell::Functor(name.into(), args.len() as u32));
        self.cells.extend_from_slice(args);
        Cell::Compound(address)
    }

    pub fn list(&mut self, items: &[Cell]) -> Cell {
        items.iter().rfold(NIL, |tail, item| self.compound(cons(), &[*item, tail]))
    }

    pub fn symbol(&mut self, symbol: Symbol) -> Cell {
        self.symbols.push(symbol);
        Cell::Symbol(self.symbols.len() as u32 - 1)
    }

    pub fn value(&self, mut cell: Cell) -> Cell {
        while let Cell::Var(address) = cell {
            match self.cells[address as usize] {
                Cell::Var(next) if next == address => break,
                Cell::Watched(_) => break,
                next => cell = next,
            }
        }
        cell
    }

    pub fn at(&self, address: u32) -> Cell {
        self.value(self.cells[address as usize])
    }

    /// The name and arity of an atom or a compound.
    pub fn key(&self, value: Cell) -> Option<Key> {
        match value {
            Cell::Constant(Constant::Atom(name)) => Some(Key { name, arity: 0 }),
            Cell::Compound(address) => match self.cells[address as usize] {
                Cell::Functor(name, arity) => Some(Key { name, arity: arity as usize }),
                _ => None,
            },
            _ => None,
        }
    }

    /// The arguments as they are stored, without following their bindings.
    pub fn slots(&self, value: Cell) -> &[Cell] {
        match (value, self.key(value)) {
            (Cell::Compound(address), Some(key)) => &self.cells[address as usize + 1..][..key.arity],
            _ => &[],
        }
    }

    pub fn args(&self, value: Cell) -> Cells {
        self.slots(value).iter().map(|arg| self.value(*arg)).collect()
    }

    /// The two arguments of a compound with this name.
    pub fn pair(&self, value: Cell, name: &str) -> Option<(Cell, Cell)> {
        let [left, right] = *self.slots(value) else { return None };
        (self.key(value)?.name == name).then(|| (self.value(left), self.value(right)))
    }

    /// What indexing looks at: a constant or a functor.
    pub fn principal(&self, value: Cell) -> Option<Cell> {
        match value {
            Cell::Constant(_) => Some(value),
            Cell::Compound(address) => Some(self.cells[address as usize]),
            _ => None,
        }
    }

    /// The items before the first tail that is no list cell, and that tail.
    pub fn list_parts(&self, mut rest: Cell) -> Attempt<(Vec<Cell>, Cell)> {
        let mut items = Vec::new();
        while let Some((item, tail)) = self.pair(rest, "[|]") {
            self.visit(items.len())?;
            items.push(item);
            rest = tail;
        }
        Ok((items, rest))
    }

    /// Counts one more subterm of a walk that has seen `so_far`.
    pub fn visit(&self, so_far: usize) -> Attempt<()> {
        self.visits.set(self.visits.get() + 1);
        if so_far < LONGEST_WALK.min(SHARING * self.cells.len()) { Ok(()) } else { Err(TOO_LARGE) }
    }

    /// The term and all within it, in written order.
    pub fn subterms(&self, term: Cell) -> Attempt<Vec<Cell>> {
        let (mut found, mut later): (_, Cells) = (Vec::new(), smallvec![term]);
        while let Some(cell) = later.pop() {
            self.visit(found.len())?;
            let value = self.value(cell);
            later.extend(self.slots(value).iter().rev().copied());
            found.push(value);
        }
        Ok(found)
    }

    pub fn set(&mut self, address: u32, cell: Cell) {
        self.trail.push((address, std::mem::replace(&mut self.cells[address as usize], cell)));
    }

    pub fn undo(&mut self, mark: usize) {
        for (address, old) in self.trail.drain(mark..).rev() {
            self.cells[address as usize] = old;
        }
        self.woken.clear();
    }

    pub fn watchers(&self, var: u32) -> Option<u32> {
        if let Cell::Watched(list) = self.cells[var as usize] { Some(list) } else { None }
    }

    fn bind(&mut self, var: u32, value: Cell) {
        self.woken.extend(self.watchers(var).map(|list| (list, value)));
        self.set(var, value);
    }

    pub fn unify(&mut self, left: Cell, right: Cell) -> Attempt<bool> {
        let mut later: SmallVec<[(Cell, Cell); 16]> = smallvec![(left, right)];
        let (mut seen, mut undecided) = (0, None);
        while let Some((left, right)) = later.pop() {
            self.visit(seen)?;
            seen += 1;
            match (self.value(left), self.value(right)) {
                (left, right) if left == right => {}
                (Cell::Var(a), Cell::Var(b)) => {
                    // A plain variable is bound to a watched one, and otherwise the younger to the older.
                    let rank = |var| (self.watchers(var).is_none(), var);
                    if rank(a) > rank(b) { self.bind(a, Cell::Var(b)) } else { self.bind(b, Cell::Var(a)) }
                }
                (Cell::Var(var), value) | (value, Cell::Var(var)) => self.bind(var, value),
                (Cell::Symbol(symbol), other) | (other, Cell::Symbol(symbol)) => {
                    if self.excludes(symbol, other) {
                        return Ok(false);
                    }
                    // A clash further on still settles the matter.
                    undecided = undecided.or(Some(symbol));
                }
                (a @ Cell::Compound(_), b @ Cell::Compound(_)) if self.principal(a) == self.principal(b) => {
                    later.extend(self.slots(a).iter().copied().zip(self.slots(b).iter().copied()).rev());
                }
                _ => return Ok(false),
            }
        }
        undecided.map_or(Ok(true), |symbol| Err(Stop::Undecided(symbol)))
    }

    /// `error(Formal, context(_, _))`, where the formal term is `name(words..., culprits...)`.
    pub fn error(&mut self, name: &str, words: &[&str], culprits: &[Cell]) -> Stop {
        let args: Cells = words.iter().map(|word| Cell::atom(word)).chain(culprits.iter().copied()).collect();
        let formal = if args.is_empty() { Cell::atom(name) } else { self.compound(name, &args) };
        let unknown = [self.fresh(), self.fresh()];
        let context = self.compound("context", &unknown);
        Stop::Throw(self.compound("error", &[formal, context]))
    }

    pub fn instantiation_error(&mut self) -> Stop {
        self.error("instantiation_error", &[], &[])
    }

    /// The error for a value that is not of a type: an instantiation error if it is unbound.
    pub fn expected(&mut self, ty: &str, value: Cell) -> Stop {
        match value {
            _ if value.is_var() => self.instantiation_error(),
            // SWI-Prolog takes `[]` for the name of a predicate.
            NIL if ty == "callable" => UNSUPPORTED,
            _ => self.error("type_error", &[ty], &[value]),
        }
    }

    pub fn proper_list(&mut self, list: Cell) -> Attempt<Vec<Cell>> {
        match self.list_parts(list)? {
            (items, NIL) => Ok(items),
            (_, tail) => Err(self.expected("list", if tail.is_var() { tail } else { list })),
        }
    }
}
