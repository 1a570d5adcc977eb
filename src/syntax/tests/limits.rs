//! Large input is read, and input past a limit is refused, on an ordinary stack.

use super::{outcome, read};
use crate::syntax::{SyntaxErrorKind, limits};

#[test]
fn a_long_list_a_long_body_and_many_facts_are_read() {
    let list = read(format!("p([{}a]).", "a,".repeat(99_999)));
    assert_eq!(list.sentences[0].term.args()[0].list_parts().0.len(), 100_000);
    let body = read(format!("p :- {}q.", "q, ".repeat(5_000)));
    assert_eq!((body.sentences.len(), body.errors.len()), (1, 0));
    assert_eq!(read("p.\n".repeat(200_000)).sentences.len(), 200_000);
}

#[test]
fn a_sentence_past_a_limit_is_refused_and_the_next_is_read() {
    let past = limits::DEPTH.most + 1;
    for (text, cause) in [
        (format!("{}a{}", "f(".repeat(past), ")".repeat(past)), "10000 levels"),
        ("[".repeat(past), "10000 levels"),
        (format!("{}a", "\\+ ".repeat(past)), "10000 levels"),
        (format!("p :- {}q", "q,".repeat(past)), "10000 levels"),
        (format!("{}1", "1+".repeat(past)), "10000 levels"),
        (format!("`{}`", "a".repeat(limits::LIST_ITEMS.most + 1)), "1000000 items"),
        ("9".repeat(limits::DIGITS.most + 1), "100000 digits"),
    ] {
        let file = read(format!("{text} .\nnext."));
        assert_eq!(file.errors[0].kind, SyntaxErrorKind::TooLarge);
        assert!(matches!(&outcome(&file)[..], [next, error] if next == "next" && error.contains(cause)), "{text:.20}");
    }
}

#[test]
fn reading_stops_after_many_errors() {
    assert_eq!(read("a b.\n".repeat(1_000)).errors.len(), limits::ERRORS);
}
