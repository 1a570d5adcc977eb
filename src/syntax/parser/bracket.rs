//! Terms in brackets: arguments, lists, parentheses, braces, dicts and quasi-quotations.

use crate::syntax::operators::{Fixity, Operator};
use itertools::Itertools;

use super::Parser;
use crate::syntax::error::cite;
use crate::syntax::lexer::{Rule, Token};
use crate::syntax::number::is_number;
use crate::syntax::precedence::{Mark, Waiting};
use crate::syntax::{Atom, Constant, DICT, QUASI_QUOTATION, Span, SyntaxError, limits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Parentheses,
    Arguments(Atom),
    List,
    /// A list, after its `|`.
    ListTail,
    Curly,
    /// The tag is on the stack already.
    Dict,
    QuasiQuotation,
}

/// A bracket that is open.
#[derive(Clone, Copy)]
pub struct Frame {
    bracket: Bracket,
    /// The first token of the term, which may be a name before `opener`.
    start: Span,
    opener: Token,
    mark: Mark,
    /// The postfix operator `[]` or `{}`, if these brackets are a use of it.
    subscript: Option<Operator>,
}

impl Frame {
    pub fn closer(&self) -> &'static str {
        match self.bracket {
            Bracket::Parentheses | Bracket::Arguments(_) => ")",
            Bracket::List | Bracket::ListTail => "]",
            Bracket::Curly | Bracket::Dict => "}",
            Bracket::QuasiQuotation => "||",
        }
    }
}

impl Parser<'_> {
    pub(super) fn open(&mut self, bracket: Bracket, start: Span, opener: Token) -> Result<(), SyntaxError> {
        self.frames.push(Frame { bracket, start, opener, mark: self.stacks.open(), subscript: None });
        self.wants_operand = true;
        limits::DEPTH.check(self.frames.len(), opener.span)
    }

    pub(super) fn open_arguments(&mut self, name: Atom, start: Span, opener: Token) -> Result<(), SyntaxError> {
        self.open(Bracket::Arguments(name), start, opener)?;
        self.take_if(|next| next.rule == Rule::close).map_or(Ok(()), |closer| self.close(closer))
    }

    /// After an operand, only `[` or `{` can follow besides a name, and only as a postfix operator.
    pub(super) fn open_subscript(&mut self, opener: Token) -> Result<(), SyntaxError> {
        let (name, bracket, closing) = match opener.rule {
            Rule::open_list => ("[]", Bracket::List, Rule::close_list),
            Rule::open_curly => ("{}", Bracket::Curly, Rule::close_curly),
            _ => return Err(self.unexpected(opener)),
        };
        let operator = self.operator(Atom::from(name), Fixity::Postfix).ok_or_else(|| self.unexpected(opener))?;
        self.stacks.reduce(operator.left)?;
        if let Some(closer) = self.take_if(|next| next.rule == closing) {
            return self.stacks.apply(Waiting { operator, span: opener.span.to(closer.span) });
        }
        self.open(bracket, opener.span, opener)?;
        self.innermost().subscript = Some(operator);
        Ok(())
    }

    fn innermost(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a bracket is open")
    }

    pub(super) fn open_dict(&mut self, tag: Span, opener: Token) -> Result<(), SyntaxError> {
        self.open(Bracket::Dict, tag, opener)?;
        match self.take_if(|next| next.rule == Rule::close_curly) {
            Some(closer) => self.close(closer),
            None => self.dict_key(opener),
        }
    }

    /// Reads a key and its colon, after `previous`.
    fn dict_key(&mut self, previous: Token) -> Result<(), SyntaxError> {
        let fault = |token: Token| SyntaxError::malformed(token.span, "expected `key: value` in this dict");
        let key = self.take().ok_or_else(|| fault(previous))?;
        if let Some(digits) = self.take_if(|next| is_number(next.rule) && key.touches(next)) {
            if self.text(key) != "-" {
                return Err(fault(key));
            }
            self.number(digits, Some(key))?;
        } else if is_number(key.rule) {
            self.number(key, None)?;
        } else {
            let name = self.name(key)?.ok_or_else(|| fault(key))?;
            self.constant(Constant::Atom(name), key.span)?;
        }
        self.wants_operand = true;
        self.take().filter(|&colon| self.text(colon) == ":").map(drop).ok_or_else(|| fault(key))
    }

    /// Whether `token` closes a bracket or separates items, where elsewhere it might be an operator.
    pub(super) fn ends_expression(&self, token: Token) -> bool {
        let bracket = self.frames.last().map(|frame| frame.bracket);
        match token.rule {
            Rule::close | Rule::close_list | Rule::close_curly | Rule::quasi_quotation_text => true,
            Rule::comma => {
                matches!(bracket, Some(Bracket::Arguments(_) | Bracket::List | Bracket::ListTail | Bracket::Dict))
            }
            Rule::bar => matches!(bracket, Some(Bracket::List | Bracket::ListTail)),
            _ => false,
        }
    }

    pub(super) fn separate_or_close(&mut self, token: Token) -> Result<(), SyntaxError> {
        let text = self.text(token);
        let fault = |message: String| Err(SyntaxError::malformed(token.span, message));
        let Some(&frame) = self.frames.last() else { return fault(format!("{} closes no bracket", cite(text))) };
        self.finish_expression(token)?;
        self.wants_operand = true;
        match (token.rule, frame.bracket) {
            (Rule::comma | Rule::bar, Bracket::ListTail) => fault("only one term can follow the `|` of a list".into()),
            (Rule::comma, Bracket::Dict) => self.dict_key(token),
            (Rule::comma, Bracket::List) => limits::LIST_ITEMS.check(self.stacks.count_since(frame.mark), frame.start),
            (Rule::comma, _) => Ok(()),
            (Rule::bar, _) => {
                self.innermost().bracket = Bracket::ListTail;
                Ok(())
            }
            _ if text.starts_with(frame.closer()) => self.close(token),
            _ => fault(format!("expected `{}` before {}", frame.closer(), cite(text))),
        }
    }

    fn close(&mut self, closer: Token) -> Result<(), SyntaxError> {
        let Frame { bracket, start, mark, subscript, .. } = self.frames.pop().expect("a bracket is open");
        let (count, span) = (self.stacks.count_since(mark), start.to(closer.span));
        self.stacks.close(mark);
        self.wants_operand = false;
        match bracket {
            Bracket::Parentheses => {
                self.stacks.parenthesise(span);
                Ok(())
            }
            Bracket::Arguments(name) => self.stacks.compound(name, count, span),
            Bracket::List => {
                self.stacks.push_constant(Constant::Nil, closer.span);
                self.stacks.list(count, span)
            }
            Bracket::ListTail => self.stacks.list(count - 1, span),
            Bracket::Curly => self.stacks.compound(Atom::from("{}"), 1, span),
            Bracket::Dict => self.stacks.compound(Atom::from(DICT), count + 1, span),
            Bracket::QuasiQuotation => {
                self.quotation_text(closer);
                self.stacks.compound(Atom::from(QUASI_QUOTATION), self.stacks.count_since(mark), span)
            }
        }?;
        subscript.map_or(Ok(()), |operator| self.stacks.subscript(operator))
    }

    /// Pushes the text, and then each variable of the sentence that it names.
    fn quotation_text(&mut self, token: Token) {
        let text = self.text(token);
        let text = &text["||".len()..text.len() - "|}".len()];
        self.stacks.push_constant(Constant::String(Atom::from(text)), token.span);
        let names = self.names.take().unwrap_or_else(|| {
            let variables = self.tokens.iter().filter(|token| token.rule == Rule::variable);
            variables.map(|&token| self.text(token)).filter(|&name| name != "_").collect()
        });
        for word in text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| names.contains(word)).unique()
        {
            self.variable(word, token.span);
        }
        self.names = Some(names);
    }

    pub(super) fn expect_no_open_bracket(&self, end: Token) -> Result<(), SyntaxError> {
        let Some(frame) = self.frames.last() else { return Ok(()) };
        let (opener, closer) = (self.text(frame.opener), frame.closer());
        let opened = cite(&self.source[frame.start.to(end.span).range()]);
        let message = format!("expected `{closer}` before the full stop, to close the `{opener}` of {opened}");
        Err(SyntaxError::malformed(end.span, message))
    }
}
