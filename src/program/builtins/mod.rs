//! What is known of the predicates that Prolog provides.
//!
//! Most are rows of a table, with more in `properties.txt`: see `docs/library.md`. Arithmetic and type tests
//! have rules of their own, and a few library predicates are known by their clauses, so that they can be
//! analysed and copied. No other module picks out a library predicate by its name.

mod arithmetic;
pub(super) mod callbacks;
pub(super) mod constraints;
mod evaluable;
pub(super) mod library;
mod properties;
mod row;

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

pub use arithmetic::{Arithmetic, needs_integers};
pub use evaluable::is_evaluable;
pub use properties::Property;
pub(super) use row::GoalRole;
pub use row::{BuiltinMode, Coercion, Ending, Purity};

use super::{Constants, Key, Mark, Type, Types};
use crate::syntax::Term;

#[derive(Debug)]
pub struct Builtin {
    pub key: Key,
    /// The most specific first.
    pub modes: Vec<BuiltinMode>,
    properties: Property,
}

/// The rows of one predicate, parsed when a program first calls it.
#[derive(Default)]
struct Rows {
    lines: Vec<&'static str>,
    /// The library that a file must import, as it is not autoloaded.
    library: Option<&'static str>,
    /// Without and with the lines whose first argument is `-filled`.
    parsed: [OnceLock<Builtin>; 2],
}

static TABLE: LazyLock<FxHashMap<Key, Rows>> = LazyLock::new(|| {
    let (mut table, mut library) = (FxHashMap::<Key, Rows>::default(), None);
    let files = [
        include_str!("modes.txt"),
        include_str!("effects.txt"),
        include_str!("meta.txt"),
        include_str!("imported.txt"),
    ];
    for line in files.into_iter().flat_map(str::lines).filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if line.starts_with('[') {
            library = Some(line.trim_matches(['[', ']']));
        } else {
            table.entry(row::key_of(line)).or_insert_with(|| Rows { library, ..Rows::default() }).lines.push(line);
        }
    }
    table
});

impl Rows {
    fn builtin(&self, key: Key, is_filled: bool) -> &Builtin {
        self.parsed[usize::from(is_filled)].get_or_init(|| {
            let lines = self.lines.iter().filter(|line| is_filled || !line.contains("(-filled"));
            let modes = lines.map(|line| BuiltinMode::parse(line).expect("a test parses every row")).collect();
            Builtin { key, modes, properties: Property::of(key) }
        })
    }
}

impl Builtin {
    /// A predicate that needs no import.
    pub fn find(key: Key) -> Option<&'static Builtin> {
        Some(TABLE.get(&key).filter(|rows| rows.library.is_none())?.builtin(key, false))
    }

    /// With the rows that hold for a call that is written with these arguments, where these libraries are imported.
    pub(super) fn for_call(key: Key, args: &[Term], imports: impl Fn(&str) -> bool) -> Option<&'static Builtin> {
        let rows = TABLE.get(&key).filter(|rows| rows.library.is_none_or(imports))?;
        Some(rows.builtin(key, args.first().is_some_and(|first| first.args().len() == 1)))
    }

    pub fn has(&self, property: Property) -> bool {
        self.properties.contains(property)
    }

    pub fn has_effect(&self) -> bool {
        self.modes.iter().any(|mode| mode.purity == Purity::Effect)
    }

    /// Whether it ends on any arguments, if only with an error.
    pub fn always_ends(&self) -> bool {
        self.modes.iter().any(|mode| mode.ending == Ending::Always)
    }

    /// The type that an argument has after any success, whatever the inputs were.
    pub fn type_on_success(&self, position: usize) -> Type {
        let types = || self.modes.iter().map(|mode| mode.signature.parameters[position].ty.erased());
        let is_output = self.modes.iter().any(|mode| mode.signature.parameters[position].mark == Mark::Out);
        let is_list = |ty: Type| matches!(ty, Type::List(_));
        let is_ground = |ty: Type| Types::default().is_ground(&ty);
        match () {
            () if self.has(Property::GROUNDS) && types().all(|ty| ty.is_within(Constants::INTEGER)) => Type::INTEGER,
            () if self.has(Property::GROUNDS) && types().all(is_ground) => Type::Ground,
            () if self.has(Property::MAKES_LIST) && is_output && types().all(is_list) => Type::list(Type::Any),
            () => Type::Any,
        }
    }

    /// The arguments that it runs as goals.
    pub(super) fn goals(&self) -> &[(usize, GoalRole)] {
        self.modes.first().map_or(&[], |mode| &mode.goals)
    }
}

/// Whether SWI-Prolog has this predicate built in, or can load it by itself.
pub fn is_library_name(key: Key) -> bool {
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| include_str!("library_names.txt").lines().collect());
    NAMES.binary_search(&format!("{}/{}", key.name, key.arity).as_str()).is_ok()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeTest {
    Var,
    /// Succeeds only on terms of this type; on all of them if `exact`.
    Is {
        ty: Type,
        exact: bool,
    },
}

impl TypeTest {
    /// `var/1`, `nonvar/1` and `ground/1`.
    pub fn asks_for_mode(&self) -> bool {
        matches!(self, TypeTest::Var | TypeTest::Is { ty: Type::Nonvar | Type::Ground, exact: true })
    }

    pub fn named(name: &str) -> Option<TypeTest> {
        let (ty, exact) = match name {
            "var" => return Some(TypeTest::Var),
            "nonvar" => (Type::Nonvar, true),
            "ground" => (Type::Ground, true),
            "integer" => (Type::INTEGER, true),
            "number" => (Type::NUMBER, true),
            "rational" => (Type::NUMBER, false),
            "float" => (Type::Constant(Constants::FLOAT), false),
            "atom" => (Type::Constant(Constants::ATOM), true),
            "string" => (Type::Constant(Constants::STRING), true),
            "atomic" => (Type::Constant(Constants::ATOMIC), true),
            "is_list" => (Type::list(Type::Any), true),
            "compound" | "callable" | "is_dict" => (Type::Nonvar, false),
            _ => return None,
        };
        Some(TypeTest::Is { ty, exact })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_parses_with_its_arity() {
        for (key, rows) in TABLE.iter() {
            for line in &rows.lines {
                let arity = BuiltinMode::parse(line).map(|mode| mode.signature.parameters.len());
                assert_eq!(arity, Some(key.arity), "{line}");
            }
            assert!(!rows.builtin(*key, false).modes.is_empty(), "{key} has only rows with `-filled`");
        }
    }
}
