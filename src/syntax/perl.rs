//! Tells Perl from Prolog, which share the `.pl` ending.
//!
//! Skipping a Prolog file is worse than failing to read a Perl one, so the first line that belongs
//! clearly to either language decides, and a file without one is Prolog.

const LINES_EXAMINED: usize = 200;

/// Whether these bytes are a Perl program.
pub fn is_perl(bytes: &[u8]) -> bool {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let mut lines = bytes.split(|&byte| byte == b'\n').take(LINES_EXAMINED);
    lines.find_map(|line| is_perl_line(String::from_utf8_lossy(line).trim())).unwrap_or(false)
}

/// `None` for a line that could be in either language.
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
