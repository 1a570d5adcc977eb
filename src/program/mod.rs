//! Predicates, goals, signatures, types, modules, the table of built-ins and the call graph.

mod dialect;

pub use dialect::Dialect;
