//! One mode line, such as `labels(+Tree:tree(T), -Labels) is det`.
//!
//! People write these loosely, so the line is split by hand and only its types are read as terms.

use super::{Mark, Parameter, Signature, Solutions};
use crate::program::{Key, Type, Types, Written};
use crate::syntax::{Atom, FileId, Span, read_term};

/// Each is tried as the closing one.
const QUOTES_IN_A_NAME: usize = 8;

/// A signature whose type names are not yet looked up.
#[derive(Clone, Debug)]
pub struct Header {
    pub name: Atom,
    pub args: Vec<Argument>,
    pub solutions: Option<Solutions>,
    pub is_query: bool,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub mark: Mark,
    pub is_marked: bool,
    pub name: Option<Atom>,
    pub ty: Option<Written>,
    /// What the mark says of the type besides: `++` is ground, `:` and `@` need not be.
    pub bound: Option<Type>,
}

impl Argument {
    pub fn marked(mark: Mark, bound: Option<Type>) -> Argument {
        Argument { mark, is_marked: true, name: None, ty: None, bound }
    }

    pub fn parse(text: &str) -> Result<Argument, String> {
        let text = text.trim();
        let rest = text.trim_start_matches(['+', '-', '?', '@', '!', ':']);
        let (mark, bound) = match &text[..text.len() - rest.len()] {
            "++" => (Mark::In, Some(Type::Ground)),
            "+" => (Mark::In, None),
            ":" | "!" => (Mark::In, Some(Type::Nonvar)),
            "@" => (Mark::In, Some(Type::Any)),
            "-" | "--" => (Mark::Out, None),
            "?" => (Mark::Either, None),
            "" if !rest.is_empty() => (Mark::Either, None),
            other => return Err(format!("`{other}` is not a mode; use `+`, `-` or `?`")),
        };
        let is_marked = rest.len() < text.len();
        let rest = rest.trim().trim_end_matches("...");
        let named = rest.starts_with(|c: char| c.is_uppercase() || c == '_');
        let (name, after) = rest.split_at(if named { word_length(rest) } else { 0 });
        let type_text = match after.trim_start().strip_prefix(':') {
            Some(type_text) => type_text,
            None if !named || after.trim().is_empty() => after,
            // A pattern such as `Key-Value` says no more than a name does.
            None => return read_type(rest).map(|_| Argument { is_marked, ..Argument::marked(mark, bound) }),
        };
        let ty = if type_text.trim().is_empty() { None } else { Some(read_type(type_text)?) };
        Ok(Argument { mark, is_marked, name: named.then(|| Atom::from(name)), ty, bound })
    }
}

fn read_type(text: &str) -> Result<Written, String> {
    let sentence = read_term(text, &[]).map_err(|_| format!("`{}` is not a name or a type", text.trim()))?;
    Ok(Written { term: sentence.term.clone(), variables: sentence.variables.into() })
}

fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
}

impl Header {
    pub fn key(&self) -> Key {
        Key { name: self.name, arity: self.args.len() }
    }

    pub fn parse(line: &str) -> Result<Header, String> {
        let line = line.trim();
        let line = line.strip_suffix('.').unwrap_or(line).trim_end();
        let (call, solutions) = split_solutions(line);
        let (call, is_grammar) = call.strip_suffix("//").map_or((call, false), |call| (call.trim_end(), true));
        let (name, args) = split_prefix_call(call).or_else(|error| split_infix_call(call).ok_or(error))?;
        let mut args = args.into_iter().map(Argument::parse).collect::<Result<Vec<_>, _>>()?;
        if is_grammar {
            args.extend(Header::grammar_lists());
        }
        Ok(Header { name, args, solutions, is_query: false })
    }

    /// The two hidden arguments of a grammar rule that consumes a list.
    pub fn grammar_lists() -> [Argument; 2] {
        [Argument::marked(Mark::In, Some(Type::list(Type::Ground))), Argument::marked(Mark::Either, None)]
    }

    pub fn resolve(&self, types: &Types, file: FileId, span: Option<Span>) -> Signature {
        let parameter = |arg: &Argument| {
            let written = arg.ty.as_ref().and_then(|written| types.named(written, file));
            let (ty, assumed) = match (written, &arg.bound) {
                (Some(ty), Some(Type::Ground)) => (types.meet(&ty.erased(), &Type::Ground), false),
                (Some(ty), _) => (ty, false),
                (None, Some(bound)) => (*bound, *bound != Type::Ground),
                (None, None) if arg.mark == Mark::In => (Type::Ground, true),
                (None, None) => (Type::Any, true),
            };
            Parameter { mark: arg.mark, is_marked: arg.is_marked, name: arg.name, ty, assumed }
        };
        Signature {
            parameters: self.args.iter().map(parameter).collect(),
            solutions: self.solutions,
            place: span.map(|span| (file, span)),
            is_query: self.is_query,
        }
    }
}

fn split_solutions(line: &str) -> (&str, Option<Solutions>) {
    let split = || {
        let (before, word) = line.rsplit_once(char::is_whitespace)?;
        let call = before.trim_end().strip_suffix("is").filter(|call| call.ends_with([' ', '\t', ')', '/']))?;
        Some((call.trim_end(), Some(Solutions::named(word)?)))
    };
    split().unwrap_or((line, None))
}

fn split_prefix_call(call: &str) -> Result<(Atom, Vec<&str>), String> {
    let (name, rest) = split_name(call).ok_or("it does not start with the name of a predicate")?;
    if let Some(unqualified) = rest.strip_prefix(':') {
        return split_prefix_call(unqualified);
    }
    if rest.is_empty() {
        return Ok((name, Vec::new()));
    }
    let inside = rest.strip_prefix('(').ok_or("`(` should follow the name")?;
    let (mut args, mut start, mut depth, mut quote) = (Vec::new(), 0, 0, None);
    for (at, c) in inside.char_indices() {
        match c {
            '\'' | '"' if quote.is_none_or(|open| open == c) => quote = quote.xor(Some(c)),
            _ if quote.is_some() => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' if depth > 0 => depth -= 1,
            ',' | ')' if depth == 0 => {
                args.push(&inside[start..at]);
                start = at + 1;
                match inside[start..].trim() {
                    _ if c == ',' => {}
                    "" => return Ok((name, args)),
                    extra => {
                        return Err(format!("`{extra}` follows the arguments, where only `is det` or the like can"));
                    }
                }
            }
            _ => {}
        }
    }
    Err("a `)` is missing".into())
}

fn split_name(call: &str) -> Option<(Atom, &str)> {
    let (name, rest) = match call.chars().next()? {
        '\'' => {
            let ends = call.match_indices('\'').skip(1).map(|(at, _)| call.split_at(at + 1));
            let mut ends = ends.filter(|(_, rest)| !rest.starts_with('\'')).take(QUOTES_IN_A_NAME);
            return ends.find_map(|(name, rest)| Some((read_term(name, &[]).ok()?.term.as_atom()?, rest)));
        }
        first if first.is_lowercase() => call.split_at(word_length(call)),
        _ => Some(call.split_at(call.find('(')?))
            .filter(|(name, _)| !name.is_empty() && name.chars().all(|c| "+-*/\\^<>=~:.?@#&$".contains(c)))?,
    };
    Some((Atom::from(name), rest))
}

/// `+Item costs -Price`.
fn split_infix_call(call: &str) -> Option<(Atom, Vec<&str>)> {
    let [left, name, right] = call.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    let marked = |arg: &str| arg.starts_with(['+', '-', '?', '@', ':']) && arg.len() > 1;
    (marked(left) && marked(right)).then(|| (Atom::from(name), vec![left, right]))
}
