//! Bounds on work. They count steps and never time, so a verdict is the same on every machine.

/// The steps ran out, or a number outgrew 64 bits. Either way nothing was learnt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaveUp;

pub type Attempt<T> = Result<T, GaveUp>;

/// What one piece of work may still spend. A step is about one multiplication.
#[derive(Debug)]
pub struct Steps {
    left: usize,
}

impl Steps {
    pub fn new(left: usize) -> Steps {
        Steps { left }
    }

    pub fn spend(&mut self, steps: usize) -> Attempt<()> {
        self.left = self.left.saturating_sub(steps);
        if self.are_spent() { Err(GaveUp) } else { Ok(()) }
    }

    pub fn are_spent(&self) -> bool {
        self.left == 0
    }
}
