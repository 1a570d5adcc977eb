//! Tells Prolog from the languages that share its file endings: Perl's `.pl`, answer set programs, and the `.pro`
//! of Qt and others.
//!
//! Skipping a Prolog file is worse than failing to read another, so the first line that belongs
//! clearly to one language decides, and a file without one is Prolog.

use std::path::Path;

const LINES_EXAMINED: usize = 200;

/// What a file is, as the end of "it is ...", if it is not Prolog.
pub fn other_language(path: &Path, bytes: &[u8]) -> Option<&'static str> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    if is_answer_set_program(bytes) {
        return Some("an answer set program");
    }
    let is_pro = path.extension().is_some_and(|ending| ending == "pro");
    // ProGuard's rules start out as nothing but comments.
    let mut comments_only = None;
    for line in bytes.split(|&byte| byte == b'\n').take(LINES_EXAMINED).map(String::from_utf8_lossy) {
        let line = line.trim();
        match is_perl_line(line) {
            Some(is_perl) => return is_perl.then_some("Perl"),
            None if line.is_empty() || line.starts_with("#!") => {}
            None if line.starts_with('#') => comments_only = comments_only.or(Some(true)),
            None if is_pro && let Some(language) = project_file(line) => return Some(language),
            None => comments_only = Some(false),
        }
    }
    (is_pro && comments_only == Some(true)).then_some("a file of ProGuard rules")
}

/// Whether it has a directive of clingo or s(CASP), such as `#show path/2.`, and nothing that could make that Prolog.
fn is_answer_set_program(bytes: &[u8]) -> bool {
    const DIRECTIVES: &str = "abducible compute const external hide include maximize minimize pred program show";
    if !bytes.starts_with(b"#") && memchr::memmem::find(bytes, b"\n#").is_none() {
        return false;
    }
    let lines = || bytes.split(|&byte| byte == b'\n');
    let is_directive = |line: &[u8]| {
        let Some(line) = line.strip_prefix(b"#").map(String::from_utf8_lossy) else { return false };
        let (word, rest) = line.split_once([' ', '(', '{']).unwrap_or_default();
        let code = rest.split('%').next().unwrap_or(rest).trim_end();
        DIRECTIVES.split(' ').any(|known| known == word) && code.ends_with('.')
    };
    let is_prolog = |line: &[u8]| {
        let marks = ["module(", "op(", "ensure_loaded(", "use_package("];
        line.starts_with(b"%!")
            || (line.starts_with(b":-") && marks.iter().any(|mark| String::from_utf8_lossy(line).contains(mark)))
    };
    lines().any(is_directive) && !lines().any(is_prolog)
}

/// The kind of `.pro` file that has such a line.
fn project_file(line: &str) -> Option<&'static str> {
    let (word, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len()));
    let is_assigned = ["=", "+=", "-=", "*="].iter().any(|sign| rest.trim_start().starts_with(sign));
    let is_capitals = word.len() > 1 && !word.contains(|c: char| c.is_ascii_lowercase());
    match word {
        _ if line.ends_with(['.', ',']) => None,
        _ if is_capitals && is_assigned => Some("a Qt project"),
        "include" if rest.ends_with(".pri)") => Some("a Qt project"),
        "" if rest.strip_prefix('-')?.starts_with(|c: char| c.is_ascii_lowercase()) => Some("a file of ProGuard rules"),
        "update" | "last_client" if rest.starts_with('=') => Some("a KiCad project"),
        _ => None,
    }
}

/// Whether the line is Perl or Prolog, if it is clearly either.
fn is_perl_line(line: &str) -> Option<bool> {
    if line.starts_with("#!") {
        return line.contains("perl").then_some(true);
    }
    if line.starts_with('#') {
        return None;
    }
    let code = line.split(" #").next().unwrap_or(line).trim_end();
    let (word, rest) = code.split_once([' ', '\t']).unwrap_or((code, ""));
    let is_perl = match word {
        "use" | "no" | "package" | "require" | "print" | "return" => rest.ends_with(';') || rest.starts_with("<<"),
        "my" | "our" | "local" => rest.starts_with(['$', '@', '%', '(']),
        "sub" | "BEGIN" => rest.ends_with('{'),
        "=pod" | "=head1" | "1;" => true,
        _ => word.starts_with(['$', '@']) && word.len() > 1 && rest.starts_with("= ") && rest.ends_with(';'),
    };
    let is_prolog = line.starts_with('%') || line.starts_with("/*") || line.contains(":-") || line.ends_with(").");
    if is_prolog { Some(false) } else { is_perl.then_some(true) }
}
