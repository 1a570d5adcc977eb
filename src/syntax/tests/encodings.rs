//! A file reads the same however it was saved, and is written back as it was.

use super::{outcome, read};
use crate::syntax::SyntaxErrorKind;

const TEXT: &str = "% café\np(été, 'a\\\nb', \"c\nd\").\n\tq(é r).";

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn every_encoding_and_line_end_reads_alike_and_is_kept() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = TEXT.replace('\n', line_end);
        let marked = format!("\u{FEFF}{text}");
        let mut saved = vec![latin1(&text)];
        for text in [&text, &marked] {
            saved.push(text.clone().into_bytes());
            saved.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            saved.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        for bytes in saved {
            let file = read(&bytes);
            assert_eq!(file.text, text);
            assert_eq!(outcome(&file), ["p(été,ab,\"c\\nd\")", "5:6: expected a comma, an operator or `)` before `r`"]);
            assert_eq!(file.slice(file.comments[0].span), "% café");
            assert_eq!(file.encode(&file.text).unwrap(), bytes);
        }
    }
}

#[test]
fn a_declared_encoding_is_obeyed() {
    for (first_line, expected) in
        [(":- encoding(iso_latin_1).", "'Ã©'"), (":- encoding(utf8).", "é"), ("% :- encoding(iso_latin_1).", "é")]
    {
        let text = format!("{first_line}\n'é'.");
        let file = read(&text);
        assert_eq!(outcome(&file).last().unwrap(), expected);
        assert_eq!(file.encode(&file.text).unwrap(), text.as_bytes());
    }
}

#[test]
fn a_character_outside_the_encoding_is_not_written() {
    assert_eq!(read(latin1("é.")).encode("→").unwrap_err(), "`→` cannot be written in Latin-1, the file's encoding");
}

#[test]
fn bytes_that_are_no_text_are_refused() {
    for (bytes, expected) in [
        (&b"\xFF\xFE\0\0p\0\0\0"[..], "the file is in UTF-32; save it as UTF-8"),
        (b"\xFF\xFEp\0.", "the file starts as UTF-16, but is not valid UTF-16"),
        (b"\xFF\xFE\0\xD8p\0", "the file starts as UTF-16, but is not valid UTF-16"),
        (b"\xEF\xBB\xBFp.\n\xE9.", "the file starts with the mark of UTF-8, but line 2 is not valid UTF-8"),
        (b"\x7FELF\0\0", "the file holds zero bytes, so it is not Prolog text"),
    ] {
        let file = read(bytes);
        assert_eq!((file.errors[0].kind, file.errors[0].message.as_str()), (SyntaxErrorKind::Unreadable, expected));
    }
}
