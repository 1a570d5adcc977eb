//! Builds terms from operands and operators, on two explicit stacks.
//!
//! An operator waits on its stack until one that binds less tightly arrives, or its expression ends.
//! Expressions in brackets share the stacks with those around them: `floor` hides the operators that
//! wait outside, and finished arguments stay on the operand stack until their bracket closes.

use super::error::cite;
use super::operators::{Fixity, Operator};
use super::{Atom, Constant, Kind, Span, SyntaxError, Term, cons, limits};

struct Operand {
    term: Term,
    priority: u16,
    depth: u32,
}

#[derive(Clone, Copy)]
pub struct Waiting {
    pub operator: Operator,
    pub span: Span,
}

/// The heights of the stacks where a bracket opened.
#[derive(Clone, Copy)]
pub struct Mark {
    operands: usize,
    outer_floor: usize,
}

#[derive(Default)]
pub struct Stacks {
    operands: Vec<Operand>,
    waiting: Vec<Waiting>,
    floor: usize,
}

impl Stacks {
    pub fn clear(&mut self) {
        self.operands.clear();
        self.waiting.clear();
        self.floor = 0;
    }

    pub fn open(&mut self) -> Mark {
        Mark { operands: self.operands.len(), outer_floor: std::mem::replace(&mut self.floor, self.waiting.len()) }
    }

    pub fn close(&mut self, mark: Mark) {
        self.floor = mark.outer_floor;
    }

    pub fn count_since(&self, mark: Mark) -> usize {
        self.operands.len() - mark.operands
    }

    pub fn push_leaf(&mut self, kind: Kind, span: Span) {
        self.operands.push(Operand { term: Term::new(kind, span), priority: 0, depth: 0 });
    }

    pub fn push_constant(&mut self, constant: Constant, span: Span) {
        self.push_leaf(Kind::Constant(constant), span);
    }

    pub fn pop_term(&mut self) -> Option<Term> {
        self.operands.pop().map(|operand| operand.term)
    }

    pub fn wait(&mut self, operator: Operator, span: Span) -> Result<(), SyntaxError> {
        self.waiting.push(Waiting { operator, span });
        limits::DEPTH.check(self.waiting.len(), span)
    }

    /// The operator that the next operand would belong to.
    pub fn last_waiting(&self) -> Option<Waiting> {
        self.waiting[self.floor..].last().copied()
    }

    pub fn drop_last_waiting(&mut self) {
        self.waiting.pop();
    }

    /// Applies the waiting operators of at most this priority.
    pub fn reduce(&mut self, priority: u16) -> Result<(), SyntaxError> {
        while let Some(waiting) = self.last_waiting().filter(|waiting| waiting.operator.priority <= priority) {
            self.waiting.pop();
            self.apply(waiting)?;
        }
        Ok(())
    }

    pub fn apply(&mut self, Waiting { operator, span }: Waiting) -> Result<(), SyntaxError> {
        let allowed: &[u16] = match operator.fixity {
            Fixity::Prefix => &[operator.right],
            Fixity::Infix => &[operator.left, operator.right],
            Fixity::Postfix => &[operator.left],
        };
        let operands = &self.operands[self.operands.len() - allowed.len()..];
        let mut whole = span;
        for (operand, &highest) in operands.iter().zip(allowed) {
            if operand.priority > highest {
                return Err(clash(operator, &operand.term));
            }
            whole = Span { start: whole.start.min(operand.term.span.start), end: whole.end.max(operand.term.span.end) };
        }
        self.build(operator.name, allowed.len(), whole, operator.priority)
    }

    /// Applies `[]` or `{}` to the last two operands: `a[1]` is `[]([1], a)`.
    pub fn subscript(&mut self, operator: Operator) -> Result<(), SyntaxError> {
        let first = self.operands.len() - 2;
        let span = self.operands[first].term.span.to(self.operands[first + 1].term.span);
        self.operands.swap(first, first + 1);
        self.build(operator.name, 2, span, operator.priority)
    }

    /// Replaces the last `arity` operands by a compound of them.
    pub fn compound(&mut self, name: Atom, arity: usize, span: Span) -> Result<(), SyntaxError> {
        self.build(name, arity, span, 0)
    }

    fn build(&mut self, name: Atom, arity: usize, span: Span, priority: u16) -> Result<(), SyntaxError> {
        let first = self.operands.len() - arity;
        let depth = self.depth_above(first, span)?;
        let args = self.operands.drain(first..).map(|operand| operand.term).collect();
        self.operands.push(Operand { term: Term::new(Kind::Compound(name, args), span), priority, depth });
        Ok(())
    }

    /// Replaces the last operand, a tail, and the `length` before it by a list. Each cell but the
    /// first reaches from its item to the end of the list.
    pub fn list(&mut self, length: usize, span: Span) -> Result<(), SyntaxError> {
        limits::LIST_ITEMS.check(length, span)?;
        let first = self.operands.len() - length - 1;
        let (depth, name) = (self.depth_above(first, span)?, cons());
        let cells = self.operands.drain(first..).map(|operand| operand.term).rev().reduce(|tail, item| {
            let cell_span = item.span.to(span);
            Term::new(Kind::Compound(name, [item, tail].into()), cell_span)
        });
        let mut term = cells.expect("a list has a tail");
        term.span = span;
        self.operands.push(Operand { term, priority: 0, depth });
        Ok(())
    }

    pub fn parenthesise(&mut self, span: Span) {
        if let Some(operand) = self.operands.last_mut() {
            operand.priority = 0;
            operand.term.span = span;
            operand.term.parenthesised = true;
        }
    }

    /// The depth of a term made of the operands from `first` on.
    fn depth_above(&self, first: usize, span: Span) -> Result<u32, SyntaxError> {
        let depth = 1 + self.operands[first..].iter().map(|operand| operand.depth).max().unwrap_or(0);
        limits::DEPTH.check(depth as usize, span).map(|()| depth)
    }
}

fn clash(outer: Operator, operand: &Term) -> SyntaxError {
    let inner = operand.parts().map_or("", |(name, _)| name);
    let hint = match (outer.name.as_str(), inner) {
        (":-" | "-->", ":-" | "-->") => "a full stop may be missing in it",
        _ => "put it in parentheses",
    };
    let message =
        format!("a term with the operator {} cannot be an operand of {}; {hint}", cite(inner), cite(&outer.name));
    SyntaxError::malformed(operand.span, message)
}
