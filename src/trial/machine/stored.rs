//! Terms that outlive backtracking: blocks that can be put back on the heap, and answers that can be compared.

use std::fmt;

use rustc_hash::FxHashMap;

use super::heap::{Cell, Heap};
use super::stop::Attempt;
use crate::syntax::{Constant, Kind, Span, Term, Var};
use crate::trial::queries::spell_with;

/// Cells with addresses from 0. The first ones are the roots.
#[derive(Clone, Debug, Default)]
pub struct Block(Vec<Cell>);

/// A term in prefix order with its variables numbered as they come, so that variants are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Canonical(Vec<Cell>);

impl Block {
    /// Also gives the span of the term in each cell.
    pub fn of_terms(roots: &[&Term]) -> (Block, Vec<Span>) {
        let mut cells = vec![Cell::Var(0); roots.len()];
        let (mut spans, mut variables) = (Vec::new(), FxHashMap::default());
        let mut later: Vec<(usize, &Term)> = roots.iter().copied().enumerate().collect();
        while let Some((slot, term)) = later.pop() {
            let top = cells.len();
            cells[slot] = match &term.kind {
                Kind::Constant(constant) => Cell::Constant(*constant),
                Kind::Var(var) => *variables.entry(*var).or_insert_with(|| {
                    cells.push(Cell::Var(top as u32));
                    cells[top]
                }),
                Kind::Compound(name, args) => {
                    cells.resize(top + 1 + args.len(), Cell::Functor(*name, args.len() as u32));
                    later.extend((top + 1..).zip(args));
                    Cell::Compound(top as u32)
                }
            };
            spans.resize(cells.len(), Span::default());
            spans[slot] = term.span;
        }
        (Block(cells), spans)
    }

    /// Which cell of a copy at `base` holds a goal, given by its address and its value.
    pub fn position(&self, base: u32, slot: u32, goal: Cell) -> Option<usize> {
        let within = |address: u32| address.checked_sub(base).filter(|offset| (*offset as usize) < self.0.len());
        // `call/1` gives its goal a new cell, but the goal's arguments stay where they are.
        let moved = || {
            let Cell::Compound(address) = goal else { return None };
            let original = Cell::Compound(within(address)?);
            self.0.iter().position(|cell| *cell == original)
        };
        within(slot).map(|offset| offset as usize).or_else(moved)
    }

    /// The constant or functor of each argument of the first root.
    pub fn principals(&self) -> Vec<Option<Cell>> {
        let Cell::Compound(address) = self.0[0] else { return Vec::new() };
        let Cell::Functor(_, arity) = self.0[address as usize] else { return Vec::new() };
        let principal = |arg: &Cell| match *arg {
            Cell::Constant(_) => Some(*arg),
            Cell::Compound(inner) => Some(self.0[inner as usize]),
            _ => None,
        };
        self.0[address as usize + 1..][..arity as usize].iter().map(principal).collect()
    }
}

impl Heap {
    /// Copies terms off the heap. Goals that wait for their variables stay behind.
    pub fn store(&self, roots: &[Cell]) -> Attempt<Block> {
        let (mut cells, mut copies) = (roots.to_vec(), FxHashMap::default());
        let mut later: Vec<usize> = (0..roots.len()).collect();
        while let Some(slot) = later.pop() {
            self.visit(cells.len())?;
            let (value, top) = (self.value(cells[slot]), cells.len());
            cells[slot] = match value {
                Cell::Var(_) => *copies.entry(value).or_insert_with(|| {
                    cells.push(Cell::Var(top as u32));
                    cells[top]
                }),
                Cell::Compound(address) => *copies.entry(value).or_insert_with(|| {
                    cells.push(self.cells[address as usize]);
                    cells.extend_from_slice(self.slots(value));
                    later.extend(top + 1..cells.len());
                    Cell::Compound(top as u32)
                }),
                _ => value,
            };
        }
        Ok(Block(cells))
    }

    /// Puts a block on the heap with fresh variables, and gives the address of its first root.
    pub fn load(&mut self, block: &Block) -> u32 {
        let base = self.top();
        self.visits.set(self.visits.get() + block.0.len() as u64 / 8);
        self.cells.extend(block.0.iter().map(|cell| match *cell {
            Cell::Var(address) => Cell::Var(base + address),
            Cell::Compound(address) => Cell::Compound(base + address),
            other => other,
        }));
        base
    }

    pub fn load_term(&mut self, block: &Block) -> Cell {
        let root = self.load(block);
        self.at(root)
    }

    pub fn canonical(&self, term: Cell) -> Attempt<Canonical> {
        let mut numbers = FxHashMap::default();
        let token = |value: Cell| {
            let next = numbers.len() as u32;
            self.principal(value).unwrap_or_else(|| Cell::Var(*numbers.entry(value).or_insert(next)))
        };
        Ok(Canonical(self.subterms(term)?.into_iter().map(token).collect()))
    }
}

impl Canonical {
    /// The number of subterms.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// The name of an atom or a compound, or else nothing.
    pub fn functor(&self) -> &str {
        match &self.0[0] {
            Cell::Functor(name, _) | Cell::Constant(Constant::Atom(name)) => name.as_str(),
            _ => "",
        }
    }

    pub fn to_term(&self) -> Term {
        let mut done: Vec<Term> = Vec::new();
        for token in self.0.iter().rev() {
            let term = match *token {
                Cell::Constant(constant) => Term::constant(constant),
                Cell::Functor(name, arity) => Term::compound(name, done.drain(done.len() - arity as usize..).rev()),
                Cell::Var(number) => Term::var(Var(number)),
                Cell::Watched(_) | Cell::Compound(_) | Cell::Symbol(_) => unreachable!("a token has no address"),
            };
            done.push(term);
        }
        done.swap_remove(0)
    }
}

impl fmt::Display for Canonical {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&spell_with(&self.to_term(), |var| format!("_{}", var.0)))
    }
}
