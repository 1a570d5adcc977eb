//! The sizes past which the reader refuses its input. Later stages rely on them.

use super::{Span, SyntaxError, SyntaxErrorKind};

/// Keeps every offset well within 32 bits.
pub const FILE_BYTES: usize = 128 << 20;

/// After this many syntax errors the rest of a file is not read.
pub const ERRORS: usize = 100;

pub struct Limit {
    pub most: usize,
    subject: &'static str,
    unit: &'static str,
}

/// Later stages recurse over terms. A list counts as one level, and each goal of a body as one.
pub const DEPTH: Limit = Limit { most: 10_000, subject: "term", unit: "levels of nesting or chained operators" };
pub const LIST_ITEMS: Limit = Limit { most: 1_000_000, subject: "list", unit: "items" };
pub const TOKENS: Limit = Limit { most: 10_000_000, subject: "clause", unit: "tokens" };
/// Changing the base of a number takes quadratic time.
pub const DIGITS: Limit = Limit { most: 100_000, subject: "number", unit: "digits" };

impl Limit {
    pub fn check(&self, size: usize, span: Span) -> Result<(), SyntaxError> {
        if size <= self.most { Ok(()) } else { Err(self.refusal(span)) }
    }

    #[cold]
    fn refusal(&self, span: Span) -> SyntaxError {
        let Limit { most, subject, unit } = self;
        let message = format!("this {subject} has more than {most} {unit}, which is the most that blockgen reads");
        SyntaxError { kind: SyntaxErrorKind::TooLarge, span, message }
    }
}
