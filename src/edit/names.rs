//! Names for new predicates and variables.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{Key, Program, is_library_name};
use crate::syntax::{Atom, Term};

/// Hands out predicate names that nothing in the project, or in SWI-Prolog's library, uses.
pub struct PredicateNames {
    taken: FxHashSet<Atom>,
    /// How many numbers have been tried after each name.
    tried: FxHashMap<String, usize>,
}

impl PredicateNames {
    pub fn new(program: &Program) -> PredicateNames {
        let sentences = program.project.files.iter().flat_map(|file| &file.sentences);
        let written = sentences.flat_map(|sentence| sentence.term.subterms()).filter_map(Term::callable);
        let declared = program.predicates().iter().map(|predicate| predicate.key.name);
        PredicateNames { taken: written.map(|(name, _)| name).chain(declared).collect(), tried: FxHashMap::default() }
    }

    /// Joins the words, as in `size_of`, and adds a number if that name is in use.
    pub fn fresh(&mut self, words: &[&str], arity: usize) -> Key {
        let wish = words.iter().map(|word| snake_case(word)).filter(|word| !word.is_empty()).join("_");
        let wish = if wish.starts_with(char::is_lowercase) { wish } else { format!("helper_{wish}") };
        let tried = self.tried.entry(wish.clone()).or_default();
        loop {
            *tried += 1;
            let name = Atom::from(&if *tried == 1 { wish.clone() } else { format!("{wish}_{tried}") });
            let key = Key { name, arity };
            if !is_library_name(key) && self.taken.insert(name) {
                return key;
            }
        }
    }
}

/// `NextRow` is `next_row`. Whatever would need quotes is left out.
fn snake_case(word: &str) -> String {
    let (mut name, mut after_lowercase) = (String::new(), false);
    for character in word.chars() {
        if !character.is_alphanumeric() || (after_lowercase && character.is_uppercase()) {
            name.push('_');
        }
        if character.is_alphanumeric() {
            name.push(character.to_ascii_lowercase());
        }
        after_lowercase = character.is_lowercase();
    }
    name.split('_').filter(|part| !part.is_empty()).join("_")
}

/// Hands out variable names that one clause does not use.
pub struct VariableNames(FxHashSet<String>);

impl VariableNames {
    pub fn besides(taken: &[Atom]) -> VariableNames {
        VariableNames(taken.iter().map(Atom::to_string).collect())
    }

    /// A name like `wish` that may occur twice without a warning: `Row` for `_Row`, and `Any` for `_`.
    pub fn fresh(&mut self, wish: &str) -> String {
        let wish = Some(wish.trim_start_matches('_')).filter(|it| it.starts_with(char::is_uppercase)).unwrap_or("Any");
        let (mut name, mut number) = (wish.to_string(), 0);
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wish}{number}");
        }
        name
    }
}

/// `A`, `B`, ..., `Z`, `A1`, ...
pub fn letter(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}
