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

    pub fn left(&self) -> usize {
        self.left
    }

    pub fn spend(&mut self, steps: usize) -> Attempt<()> {
        self.left = self.left.saturating_sub(steps);
        if self.left == 0 { Err(GaveUp) } else { Ok(()) }
    }

    /// Sets aside at most `limit` steps for one piece of work, and leaves at least as many for the rest.
    pub fn share(&mut self, limit: usize) -> Steps {
        let left = limit.min(self.left / 2);
        self.left -= left;
        Steps { left }
    }

    /// Takes back what is left of a [`Steps::share`].
    pub fn refund(&mut self, share: Steps) {
        self.left += share.left;
    }

    /// Lets `work` spend at most `limit` of these steps.
    pub fn within<T>(&mut self, limit: usize, work: impl FnOnce(&mut Steps) -> T) -> T {
        let mut share = self.share(limit);
        let result = work(&mut share);
        self.refund(share);
        result
    }
}
