//! What a file's comments declare: PlDoc headers, `%query:` lines and `% blockgen:` pragmas.

use super::Mark;
use super::header::{Argument, Header};
use crate::program::{Complaint, Type, TypeDeclaration, Written};
use crate::syntax::{Atom, FileId, SourceFile, Span, read_term};

#[derive(Default)]
pub struct Annotations {
    pub headers: Vec<PlacedHeader>,
    pub types: Vec<TypeDeclaration>,
    pub pragmas: Vec<(Pragma, Span)>,
    pub complaints: Vec<Complaint>,
}

pub struct PlacedHeader {
    pub header: Header,
    pub span: Span,
    /// Written in a form that is never prose, so that a mistake in it deserves a warning.
    pub deliberate: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pragma {
    Skip,
    KeepOrder,
}

impl Annotations {
    pub fn read_comments(id: FileId, file: &SourceFile) -> Annotations {
        let mut found = Annotations::default();
        let mut comments = file.comments.iter().map(|comment| comment.span).peekable();
        while let Some(first) = comments.next() {
            let text = file.slice(first);
            // Takes in the `%` lines that follow directly, until the text is whole.
            let mut continued = |start: &str, is_whole: fn(&str) -> bool| {
                let (mut text, mut span) = (start.to_string(), first);
                while !is_whole(&text)
                    && let Some(next) = comments.next_if(|next| continues(file, span, *next))
                {
                    text = format!("{text} {}", file.slice(next).trim_start_matches(['%', '!']));
                    span = span.to(next);
                }
                (text, span)
            };
            if let Some(block) = text.strip_prefix("/**") {
                found.read_block(block.trim_end_matches(['*', '/']), first);
            } else if let Some(line) = text.strip_prefix("%!").or_else(|| text.strip_prefix("%%")) {
                let deliberate = text.starts_with("%!");
                let (line, span) = continued(line, is_balanced);
                match Header::parse(without_remark(&line)) {
                    Ok(header) => found.headers.push(PlacedHeader { header, span, deliberate }),
                    Err(why) if deliberate && !line.trim().is_empty() => {
                        found.complain(id, span, format!("this signature cannot be read: {why}"));
                    }
                    Err(_) => {}
                }
            } else if let Some(line) = text.strip_prefix('%').map(str::trim_start) {
                if let Some(header) = line.strip_prefix("query:").and_then(read_query) {
                    found.headers.push(PlacedHeader { header, span: first, deliberate: false });
                } else if let Some(pragma) = line.strip_prefix("blockgen:").map(str::trim) {
                    let is_type = pragma.starts_with("type");
                    let (pragma, span) =
                        continued(pragma, if is_type { |text| text.trim_end().ends_with('.') } else { |_| true });
                    found.read_pragma(id, pragma.trim().trim_end_matches('.'), span);
                }
            }
        }
        found
    }

    pub fn complain(&mut self, file: FileId, span: Span, message: String) {
        self.complaints.push(Complaint { file, span, message });
    }

    /// The headers of a `/** */` comment are its first lines.
    fn read_block(&mut self, block: &str, span: Span) {
        let mut lines =
            block.lines().map(|line| line.trim().trim_start_matches('*').trim()).skip_while(|line| line.is_empty());
        while let Some(first) = lines.next() {
            let mut line = first.to_string();
            while !is_balanced(&line)
                && let Some(more) = lines.next()
            {
                line = format!("{line} {more}");
            }
            let Ok(header) = Header::parse(&line) else { return };
            self.headers.push(PlacedHeader { header, span, deliberate: false });
        }
    }

    fn read_pragma(&mut self, file: FileId, pragma: &str, span: Span) {
        match pragma.split_once(char::is_whitespace).unwrap_or((pragma, "")) {
            ("skip", _) => self.pragmas.push((Pragma::Skip, span)),
            ("keep-order", _) => self.pragmas.push((Pragma::KeepOrder, span)),
            ("type", text) => {
                let sentence = read_term(text, &[(1179, "xfy", "--->")]).ok();
                let written =
                    sentence.map(|read| Written { term: read.term.clone(), variables: read.variables.into() });
                self.declare_type(file, written.as_ref(), span);
            }
            (other, _) => {
                let message = format!("`{other}` is not a pragma: blockgen knows `type`, `skip` and `keep-order`");
                self.complain(file, span, message);
            }
        }
    }

    pub fn declare_type(&mut self, file: FileId, written: Option<&Written>, span: Span) {
        match written.and_then(|written| TypeDeclaration::new(file, written)) {
            Some(declaration) => self.types.push(declaration),
            None => {
                let form = "write `type name ---> one ; other(T).` or `type name == other.`";
                self.complain(file, span, format!("this type declaration cannot be read: {form}"));
            }
        }
    }
}

fn continues(file: &SourceFile, so_far: Span, next: Span) -> bool {
    let (gap, text) = (&file.text[so_far.end as usize..next.start as usize], file.slice(next));
    let starts_anew = text.contains("blockgen:")
        || Header::parse(text.trim_start_matches(['%', '!']))
            .is_ok_and(|h| text.starts_with("%!") && !h.args.is_empty());
    text.starts_with('%') && gap.trim().is_empty() && gap.matches('\n').count() <= 1 && !starts_anew
}

fn is_balanced(text: &str) -> bool {
    text.matches('(').count() <= text.matches(')').count()
}

fn without_remark(line: &str) -> &str {
    line.split_once(" %").map_or(line, |(line, _)| line)
}

/// `p(i,o).`, where `i` is ground and `o` is anything.
fn read_query(text: &str) -> Option<Header> {
    let sentence = read_term(text.trim().trim_end_matches('.'), &[]).ok()?;
    let (name, args) = sentence.term.callable()?;
    let argument = |mode: Atom| match mode.as_str() {
        "i" | "b" | "g" => Some(Argument::marked(Mark::In, Some(Type::Ground))),
        "o" | "f" | "a" => Some(Argument::marked(Mark::Either, None)),
        _ => None,
    };
    let args = args.iter().map(|arg| argument(arg.as_atom()?)).collect::<Option<_>>()?;
    Some(Header { name, args, solutions: None, is_query: true })
}
