//! Signatures in a form to paste, with what was assumed in them.

use itertools::Itertools;

use super::words::{Words, sentence_list};
use crate::analysis::termination::Question;
use crate::program::{Clause, Mark, Parameter, Predicate, Program, Signature, Type};
use crate::syntax::{Term, quoted};

/// A name for each argument: from a signature, of this mode if there is one, or else from the heads or calls.
pub fn argument_names(program: &Program, predicate: &Predicate, mode: &str) -> Vec<String> {
    let signatures = predicate.signatures.iter().sorted_by_key(|signature| signature.mode() != mode).collect_vec();
    let mut names: Vec<String> = Vec::new();
    for position in 0..predicate.key.arity {
        let declared = signatures.iter().filter_map(|signature| signature.parameters[position].name);
        let in_heads = |part: fn(&Term) -> &Term| {
            predicate.clauses.iter().filter_map(move |clause| name_in(clause, part(&clause.head[position])))
        };
        // The tail of `[Item|Items]` is named like the list.
        let written = in_heads(|term| term).chain(in_heads(|term| term.list_parts().1));
        let callers = program.graph.callers(predicate.id).sorted().flat_map(|caller| &program[caller].clauses);
        let in_calls = callers.flat_map(|clause| {
            let calls = clause.body.all_goals().filter(|goal| goal.callee() == Some(predicate.id));
            calls.filter_map(move |call| name_in(clause, call.arguments()[position]))
        });
        let mut candidates = declared.map(|name| name.to_string()).chain(written).chain(in_calls);
        let fallback = || match predicate.key.arity - position {
            2 if predicate.is_grammar() => "Input".into(),
            1 if predicate.is_grammar() => "Rest".into(),
            _ => format!("Arg{}", position + 1),
        };
        names.push(candidates.find(|name| !names.contains(name)).unwrap_or_else(fallback));
    }
    names
}

fn name_in(clause: &Clause, term: &Term) -> Option<String> {
    let name = clause.name_of(term.as_var()?)?;
    Some(name.trim_start_matches('_')).filter(|name| name.starts_with(char::is_uppercase)).map(str::to_owned)
}

fn line(predicate: &Predicate, arguments: Vec<String>) -> String {
    let name = quoted(&predicate.key.name);
    if arguments.is_empty() { format!("%! {name}.") } else { format!("%! {name}({}).", arguments.join(", ")) }
}

/// With `?` for every mark.
pub fn blank(program: &Program, predicate: &Predicate) -> String {
    line(predicate, argument_names(program, predicate, "").iter().map(|name| format!("?{name}")).collect())
}

/// The user's own line if it leaves nothing out, and else one with all its types.
pub fn to_paste(words: Words, question: Question) -> String {
    let (found, types) = (&words.flow[question.procedure], &words.flow.program.types);
    let whole = question.signature.filter(|signature| !signature.parameters.iter().any(is_assumed));
    if let Some(written) = whole.and_then(|signature| written_line(words, signature)) {
        return written;
    }
    let argument = |(position, name): (usize, &String)| {
        let (arg, parameter) = (&found.pattern.0[position], question.signature.map(|one| &one.parameters[position]));
        let ty = match (parameter, arg.mark()) {
            (Some(parameter), _) if !parameter.assumed => parameter.ty,
            (_, Mark::Either) => return format!("?{name}"),
            (_, Mark::In) => arg.ty(types),
            (_, Mark::Out) => found.exit.as_ref().map_or(Type::Any, |exit| exit[position]),
        };
        format!("{}{name}:{}", arg.mark().symbol(), types.spell(&ty))
    };
    line(
        words.subject,
        argument_names(words.flow.program, words.subject, &found.pattern.mode())
            .iter()
            .enumerate()
            .map(argument)
            .collect(),
    )
}

fn is_assumed(parameter: &Parameter) -> bool {
    parameter.assumed && parameter.mark != Mark::Either
}

/// A signature that stands alone on a `%!` line.
fn written_line(words: Words, signature: &Signature) -> Option<String> {
    let (file, span) = signature.place?;
    let file = words.flow.program.project.file(file);
    let comment = file.comments.iter().find(|comment| comment.span.contains(span))?;
    Some(file.slice(comment.span).trim_end()).filter(|text| text.starts_with("%!")).map(str::to_owned)
}

/// Where the types come from that a declared signature does not give.
pub fn assumptions(words: Words, signature: &Signature) -> Vec<String> {
    let names = argument_names(words.flow.program, words.subject, &signature.mode());
    let sentence = |applies: fn(&Parameter) -> bool, what: &str| {
        let named = signature
            .parameters
            .iter()
            .zip(&names)
            .filter(|(parameter, _)| is_assumed(parameter) && applies(parameter));
        let named = named.map(|(_, name)| format!("`{name}`")).collect_vec();
        (!named.is_empty()).then(|| format!("No known type is given for {}: {what}.", sentence_list(named)))
    };
    let is_guessed = |parameter: &Parameter| parameter.mark == Mark::In && !is_default(&parameter.ty);
    let is_unused = |parameter: &Parameter| parameter.mark == Mark::In && is_default(&parameter.ty);
    let sentences = [
        sentence(is_guessed, "the type above is assumed from what the clauses do with it"),
        sentence(is_unused, "the clauses do not narrow it down, so the type above is assumed by default"),
        sentence(|parameter| parameter.mark == Mark::Out, "the type above is what the clauses produce"),
    ];
    sentences.into_iter().flatten().collect()
}

fn is_default(ty: &Type) -> bool {
    matches!(ty, Type::Ground | Type::Nonvar | Type::Any)
}
