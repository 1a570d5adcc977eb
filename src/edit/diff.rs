//! The difference between two versions of a file, by lines.
//!
//! It works on bytes and ends a line at `\n` alone, as git does, so that `git apply` takes the
//! result whatever the file's encoding and line ends.

use std::ops::Range;
use std::path::{Component, Path};

use similar::{Algorithm, DiffOp, DiffTag};

const CONTEXT_LINES: usize = 3;

/// The unified diff, with `a/` and `b/` before `path`. It is empty if nothing differs.
pub fn unified(path: &Path, before: &[u8], after: &[u8]) -> Vec<u8> {
    let (old, new) = (lines(before), lines(after));
    let mut diff = Vec::new();
    for hunk in similar::group_diff_ops(operations(&old, &new), CONTEXT_LINES) {
        if diff.is_empty() {
            diff.extend(format!("--- {}\n+++ {}\n", file_name("a", path), file_name("b", path)).bytes());
        }
        let (old_range, new_range) = (hunk_range(&hunk, DiffOp::old_range), hunk_range(&hunk, DiffOp::new_range));
        diff.extend(format!("@@ -{old_range} +{new_range} @@\n").bytes());
        for operation in hunk {
            if operation.tag() == DiffTag::Equal {
                push_lines(&mut diff, b' ', &old[operation.old_range()]);
            } else {
                push_lines(&mut diff, b'-', &old[operation.old_range()]);
                push_lines(&mut diff, b'+', &new[operation.new_range()]);
            }
        }
    }
    diff
}

/// The whole lines of `before` that must give way, in order, each run with the text that replaces it.
pub fn replacements<'a>(before: &str, after: &'a str) -> Vec<(Range<usize>, &'a str)> {
    let (old, new) = (lines(before.as_bytes()), lines(after.as_bytes()));
    let advance = |offset: &mut usize, lines: &[&[u8]]| {
        let start = *offset;
        *offset += lines.iter().map(|line| line.len()).sum::<usize>();
        start..*offset
    };
    let (mut old_offset, mut new_offset, mut found) = (0, 0, Vec::new());
    for operation in operations(&old, &new) {
        let removed = advance(&mut old_offset, &old[operation.old_range()]);
        let added = advance(&mut new_offset, &new[operation.new_range()]);
        if operation.tag() != DiffTag::Equal {
            found.push((removed, &after[added]));
        }
    }
    found
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn operations(old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    similar::capture_diff_slices(Algorithm::Myers, old, new)
}

/// One side of a hunk's header. An empty side names the line before it.
fn hunk_range(hunk: &[DiffOp], side: fn(&DiffOp) -> Range<usize>) -> String {
    let length: usize = hunk.iter().map(|operation| side(operation).len()).sum();
    let first = hunk.iter().map(side).find(|range| !range.is_empty()).map_or(0, |range| range.start + 1);
    if length == 1 { first.to_string() } else { format!("{first},{length}") }
}

fn push_lines(diff: &mut Vec<u8>, mark: u8, lines: &[&[u8]]) {
    for line in lines {
        diff.push(mark);
        diff.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            diff.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

/// A name as git reads it: quoted if it has a special byte, and ended by a tab if it has a space.
fn file_name(prefix: &str, path: &Path) -> String {
    let mut name = prefix.as_bytes().to_vec();
    for component in path.components().filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir)) {
        name.push(b'/');
        name.extend_from_slice(component.as_os_str().as_encoded_bytes());
    }
    match str::from_utf8(&name) {
        Ok(plain) if !plain.contains(|c: char| c.is_control() || c == '"' || c == '\\') => {
            format!("{plain}{}", if plain.contains(' ') { "\t" } else { "" })
        }
        _ => format!("\"{}\"", name.into_iter().map(quoted_byte).collect::<String>()),
    }
}

fn quoted_byte(byte: u8) -> String {
    match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[track_caller]
    fn check(before: &str, after: &str, hunks: &str) {
        let diff = String::from_utf8(unified(Path::new("./p.pl"), before.as_bytes(), after.as_bytes())).unwrap();
        assert_eq!(diff.strip_prefix("--- a/p.pl\n+++ b/p.pl\n"), Some(hunks));
    }

    #[test]
    fn hunks() {
        check("a\n", "b\n", "@@ -1 +1 @@\n-a\n+b\n");
        check("", "a\n", "@@ -0,0 +1 @@\n+a\n");
        check("a\nb\n", "", "@@ -1,2 +0,0 @@\n-a\n-b\n");
        check("a\r\nb\rc\r\n", "b\rc\r\n", "@@ -1,2 +1 @@\n-a\r\n b\rc\r\n");
        check("a", "b\na", "@@ -1 +1,2 @@\n+b\n a\n\\ No newline at end of file\n");
        check(
            "1\n2\n3\n4\n5\n6\n7\n8\n",
            "1\n2\n3\n4\nx\n5\n6\n7\n8\n",
            "@@ -2,6 +2,7 @@\n 2\n 3\n 4\n+x\n 5\n 6\n 7\n",
        );
    }

    #[test]
    fn equal_texts_have_no_diff() {
        assert_eq!(unified(Path::new("p.pl"), b"a\n", b"a\n"), b"");
    }

    #[test]
    fn names_are_written_as_git_reads_them() {
        for (path, expected) in [("é/x.pl", "a/é/x.pl"), ("my x.pl", "a/my x.pl\t"), ("\"\n.pl", r#""a/\"\012.pl""#)]
        {
            assert_eq!(file_name("a", Path::new(path)), expected);
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn replacements_turn_one_text_into_the_other(before in "[aé\r\n]{0,60}", after in "[aé\r\n]{0,60}") {
            let mut text = before.clone();
            for (range, new) in replacements(&before, &after).into_iter().rev() {
                text.replace_range(range, new);
            }
            prop_assert_eq!(text, after);
        }
    }
}
