//! A conjunction that generates and tests, with what is safe to try on it.

use super::roles::Roles;
use crate::cures::order::search::Model;
use crate::cures::wager::Address;
use crate::report::Diagnostic;

pub struct Search {
    pub address: Address,
    pub roles: Roles,
    /// The orders in which no goal waits. `None` if some goal waits as it is.
    pub model: Option<Model>,
    /// The tests that could wait ahead of a generator.
    pub may_wait: Vec<usize>,
    /// An outline could be put ahead of a generator.
    pub has_outline: bool,
    pub unmoved: Option<Unmoved>,
}

/// What to say if a test stays behind a generator that it could prune.
pub struct Unmoved {
    /// It names the two, and still lacks its reason.
    pub warning: Diagnostic,
    /// Why the move is not safe, and what may help. `None` if it only has to pay.
    pub obstacle: Option<(String, &'static str)>,
}

impl Unmoved {
    pub fn because(&self, why: &str, cure: &str) -> Diagnostic {
        let message = format!("{}: {why}", self.warning.message);
        let help = Some(format!("{cure}; `% blockgen: keep-order` accepts the clause as it is"));
        Diagnostic { message, help, ..self.warning.clone() }
    }
}
