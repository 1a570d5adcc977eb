//! The text of a delay.

use std::fmt::Display;

use itertools::Itertools;

use crate::edit::names::letter;
use crate::edit::terms::call;
use crate::program::{BlockSpec, Key};
use crate::syntax::quoted;

/// `join(-,?,?), join(?,?,-)`
pub fn specs(key: Key, specs: &[BlockSpec]) -> String {
    specs.iter().map(|spec| spec.spell(key)).join(", ")
}

pub fn block_directive(specs: impl Display) -> String {
    format!(":- block {specs}.")
}

/// A first clause that puts the call off while the spec holds. `step` indents its body.
pub fn when_clause(key: Key, spec: BlockSpec, step: &str) -> String {
    let head = call(&key.name, (0..key.arity).map(letter));
    let tests = |test: &'static str| spec.marked.iter().map(move |position| call(test, [letter(position)]));
    let (unbound, bound) = (tests("var").join(", "), tests("nonvar").join(" ; "));
    let condition = if spec.marked.len() == 1 { bound } else { format!("({bound})") };
    format!("{head} :-\n{step}{unbound}, !,\n{step}when({condition}, {head}).")
}

pub fn discontiguous(key: Key) -> String {
    let name = quoted(&key.name);
    let is_word = name.starts_with(char::is_alphabetic);
    if is_word {
        format!(":- discontiguous({name}/{}).", key.arity)
    } else {
        format!(":- discontiguous(({name})/{}).", key.arity)
    }
}
