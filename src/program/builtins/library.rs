//! Library predicates that are known by their clauses.
//!
//! The clauses give the same answers, in the same order, as the library's own. For `maplist` and
//! its like there is one predicate for each closure, which takes the closure's arguments first.

use itertools::Itertools;

use crate::program::Key;
use crate::syntax::quoted;

pub fn first_order(key: Key) -> Option<&'static str> {
    Some(match (key.name.as_str(), key.arity) {
        ("append", 3) => "append([], Ys, Ys).\nappend([X|Xs], Ys, [X|Zs]) :-\n    append(Xs, Ys, Zs).\n",
        ("member", 2) => "member(X, [X|_]).\nmember(X, [_|Xs]) :-\n    member(X, Xs).\n",
        ("select", 3) => "select(X, [X|Xs], Xs).\nselect(X, [Y|Xs], [Y|Ys]) :-\n    select(X, Xs, Ys).\n",
        ("same_length", 2) => "same_length([], []).\nsame_length([_|Xs], [_|Ys]) :-\n    same_length(Xs, Ys).\n",
        _ => return None,
    })
}

pub fn is_higher_order(key: Key) -> bool {
    matches!(
        (key.name.as_str(), key.arity),
        ("maplist", 2..=5) | ("foldl", 4..=6) | ("include" | "exclude", 3) | ("partition", 4)
    )
}

/// The clauses of a higher-order predicate for one closure.
pub fn specialised(key: Key, closure: Key) -> String {
    let numbered = |pattern: &str, count: usize| {
        let suffix = |n: usize| if count == 1 { String::new() } else { n.to_string() };
        (1..=count).map(|n| pattern.replace('#', &suffix(n))).collect_vec()
    };
    let call = |name: &str, extra: &str, lists: Vec<String>, rest: &[&str]| {
        let args =
            numbered(extra, closure.arity).into_iter().chain(lists).chain(rest.iter().map(|arg| arg.to_string()));
        format!("{}({})", quoted(name), args.format(", "))
    };
    let lists = match key.name.as_str() {
        "maplist" => key.arity - 1,
        "foldl" => key.arity - 3,
        _ => 1,
    };
    let end = |rest: &[&str]| call(&key.name, "_", numbered("[]", lists), rest);
    let head = |rest: &[&str]| call(&key.name, "A#", numbered("[X#|Xs#]", lists), rest);
    let step = |rest: &[&str]| call(&closure.name, "A#", numbered("X#", lists), rest);
    let again = |rest: &[&str]| call(&key.name, "A#", numbered("Xs#", lists), rest);
    let choose = |yes: &str, no: &str| format!("(   {}\n    ->  {yes}\n    ;   {no}\n    )", step(&[]));
    let (keep, drop) = ("Kept = [X|More]", "Kept = More");
    let (end, head, step, again) = match key.name.as_str() {
        "maplist" => (end(&[]), head(&[]), step(&[]), again(&[])),
        "foldl" => (end(&["V", "V"]), head(&["V0", "V"]), step(&["V0", "V1"]), again(&["V1", "V"])),
        "include" => (end(&["[]"]), head(&["Kept"]), choose(keep, drop), again(&["More"])),
        "exclude" => (end(&["[]"]), head(&["Kept"]), choose(drop, keep), again(&["More"])),
        _ => {
            let step = choose(&format!("{keep}, Left = Rest"), &format!("{drop}, Left = [X|Rest]"));
            (end(&["[]", "[]"]), head(&["Kept", "Left"]), step, again(&["More", "Rest"]))
        }
    };
    format!("{end}.\n{head} :-\n    {step},\n    {again}.\n")
}
