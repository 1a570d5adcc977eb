//! The table of procedures, and a warning for each declared mode that is not proved to end.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{about, first_head, in_words, place_of};
use crate::analysis::termination::{Doubt, Question, Verdict};
use crate::analysis::waiting::Use;
use crate::analysis::{Directions, Entry, Survey};
use crate::program::{GoalKind, Opacity, Program, Signature, Solutions};
use crate::report::{Code, Diagnostic, Place, ProcedureRow, Termination};

/// A message counts the rest.
const NAMED_ASSUMPTIONS: usize = 4;

/// The declared modes of the named files.
pub fn declared_questions<'p>(survey: &Survey<'p>) -> Vec<Question<'p>> {
    declared(survey).filter(|question| is_named(survey, question)).collect()
}

fn declared<'p>(survey: &Survey<'p>) -> impl Iterator<Item = Question<'p>> {
    survey.entries.iter().filter_map(|(entry, procedure)| {
        Some(Question { procedure: *procedure, signature: Some(entry.declaration(survey.flow.program)?) })
    })
}

fn is_named(survey: &Survey, question: &Question) -> bool {
    survey.flow.program.is_named(survey.flow.predicate(question.procedure))
}

/// The declared modes of the named files, and then the modes that they imply there.
pub fn all_questions<'p>(survey: &Survey<'p>) -> Vec<Question<'p>> {
    let (flow, declared) = (&survey.flow, declared(survey).collect_vec());
    let implied = survey.beneath(declared.iter().map(|question| Use::safe(question.procedure)));
    let is_undeclared = |procedure: &_| {
        !flow
            .predicate(*procedure)
            .signatures
            .iter()
            .any(|signature| signature.mode() == flow[*procedure].pattern.mode())
    };
    let implied = survey
        .uses
        .iter()
        .filter(|used| implied.contains(used))
        .map(|used| used.procedure)
        .unique()
        .filter(is_undeclared);
    let all = declared.iter().copied().chain(implied.map(|procedure| Question { procedure, signature: None }));
    all.filter(|question| is_named(survey, question)).collect()
}

pub fn rows(survey: &Survey, judged: &[(Question, Verdict)]) -> (Vec<ProcedureRow>, Vec<Diagnostic>) {
    let (flow, program) = (&survey.flow, survey.flow.program);
    let broken = survey.broken_procedures();
    let endless_by_design = endless_by_design(survey, judged);
    let (mut rows, mut warnings) = (Vec::new(), Vec::new());
    for (question, verdict) in judged {
        let predicate = flow.predicate(question.procedure);
        let mode =
            question.signature.map_or_else(|| flow[question.procedure].pattern.mode(), |signature| signature.mode());
        let written = question
            .signature
            .and_then(|signature| signature.place)
            .map(|(file, span)| Place { file: program.project.file(file).clone(), span });
        let Some(place) = written.or_else(|| first_head(predicate)) else { continue };
        let served = !broken.contains(&question.procedure);
        let termination = match verdict {
            _ if !served => Termination::Unknown { reason: "the mode is not served as written".into() },
            Verdict::Proved { route, measure } => Termination::Proved { route: route.name(), measure: measure.clone() },
            Verdict::Unknown(doubt) => {
                let (code, reason, help) = word(program, doubt);
                if question.signature.is_some_and(|it| !endless_by_design.contains(&std::ptr::from_ref(it))) {
                    let message = format!("mode {} is not proved to end: {reason}", predicate.key.in_mode(&mode));
                    let at = doubt
                        .location()
                        .filter(|at| program.is_named(&program[at.predicate]))
                        .map(|at| place_of(at.clause, Some(at.goal)));
                    let warning = about(code, predicate, at.unwrap_or_else(|| place.clone()), message, help.into());
                    warnings.push(Diagnostic { mode: Some(mode.clone()), ..warning });
                }
                Termination::Unknown { reason }
            }
        };
        let row = ProcedureRow {
            place,
            predicate: predicate.key.to_string(),
            mode,
            declared: question.signature.is_some(),
            served,
            followed: !matches!(verdict, Verdict::Unknown(doubt) if is_unfollowed(program, doubt)),
            termination,
            witness: None,
            assumes: match verdict {
                Verdict::Unknown(Doubt::Assumes(_, names)) if served => names.clone(),
                _ => Vec::new(),
            },
        };
        rows.push((predicate.id, row));
    }
    // An inferred mode may have been analysed for several types. The worst of them speaks for it.
    let (declared, inferred): (Vec<_>, Vec<_>) = rows.into_iter().partition(|(_, row)| row.declared);
    let worst_first = inferred
        .into_iter()
        .sorted_by_key(|(_, row)| (row.served, matches!(row.termination, Termination::Proved { .. })));
    (
        declared
            .into_iter()
            .chain(worst_first.unique_by(|(id, row)| (*id, row.mode.clone())))
            .map(|(_, row)| row)
            .collect(),
        warnings,
    )
}

/// The signatures that lack a proof only where a `?` argument is unbound, and promise no single answer. Nobody
/// means that every call of `append(?, ?, ?)` ends.
fn endless_by_design(survey: &Survey, judged: &[(Question, Verdict)]) -> FxHashSet<*const Signature> {
    let (program, reach) = (survey.flow.program, survey.flow.reach);
    let direction = |(question, verdict): &(Question, Verdict)| {
        let (Verdict::Unknown(doubt), predicate) = (verdict, survey.flow.predicate(question.procedure)) else {
            return None;
        };
        let signature = question.signature.filter(|it| it.solutions.is_none_or(|it| it >= Solutions::Several))?;
        let number = predicate.signatures.iter().position(|it| std::ptr::eq(it, signature))?;
        let direction = Entry::declared(predicate.id, number).all_given(program)?;
        (word(program, doubt).0 == Code::TerminationUnknown).then_some(direction)
    };
    let directions = judged.iter().filter_map(direction).collect_vec();
    if directions.is_empty() {
        return FxHashSet::default();
    }
    let signature = |entry: Entry| Some(std::ptr::from_ref(&program[entry.predicate].signatures[entry.signature?]));
    Directions::new(program, reach, &directions).ending().into_iter().filter_map(signature).collect()
}

fn is_unfollowed(program: &Program, doubt: &Doubt) -> bool {
    match doubt {
        Doubt::Besides(_) => true,
        Doubt::NotTried => false,
        _ => word(program, doubt).0 == Code::NotAnalysed,
    }
}

/// The code, the reason and the advice for a missing proof.
pub fn word(program: &Program, doubt: &Doubt) -> (Code, String, &'static str) {
    match doubt {
        Doubt::Recursion { at, missing } => {
            let reason =
                format!("at the recursive call of {} in {}, {missing}", at.goal.label(), program[at.predicate].key);
            (
                Code::TerminationUnknown,
                reason,
                "make an input shrink at that call, test a counter before it, or give the inputs more exact types",
            )
        }
        Doubt::Goal(at) => {
            let (goal, holder) = (at.goal.label(), program[at.predicate].key);
            let why = match at.goal.kind {
                GoalKind::Builtin { .. } if program.may_run_hidden_code(&program[at.predicate], at.goal) => {
                    "may run a hook or a goal that is not known"
                }
                GoalKind::Call { predicate, .. } if program.may_be_expanded(&program[predicate]) => {
                    "may be changed by term or goal expansion"
                }
                GoalKind::Builtin { .. } => {
                    let reason = format!("{goal} in {holder} may not end on the arguments that it gets");
                    return (
                        Code::TerminationUnknown,
                        reason,
                        "give it complete input, or give the inputs more exact types",
                    );
                }
                GoalKind::Opaque(Opacity::UnknownClosure) => "runs a goal that is not known",
                GoalKind::Opaque(Opacity::Constraint) => "leaves a constraint or a waiting goal",
                _ => "has clauses that are not known",
            };
            (Code::NotAnalysed, format!("{goal} in {holder} {why}"), "nothing is claimed of such a goal")
        }
        Doubt::Assumes(_, names) => {
            let more = names.len().checked_sub(NAMED_ASSUMPTIONS).filter(|more| *more > 0);
            let names = names.iter().take(NAMED_ASSUMPTIONS).cloned().chain(more.map(|more| format!("{more} more")));
            let reason = format!("it ends if its calls of {} do, which are not followed", in_words(names));
            (Code::NotAnalysed, reason, "name the files that define them, if there are any")
        }
        Doubt::Besides(own) => word(program, own),
        Doubt::Unfollowed => (
            Code::NotAnalysed,
            "a goal may wait in a way that blockgen does not follow".into(),
            "its blocks are kept as they are",
        ),
        Doubt::NotTried => (
            Code::NotAnalysed,
            "no proof was tried, as each declared mode that uses it reaches unknown code".into(),
            "give it a signature",
        ),
        Doubt::ModedTable => (
            Code::NotAnalysed,
            "a table with modes or options may give other answers than its clauses do".into(),
            "only plain tables are followed, and those that keep the least, greatest, first or last answer",
        ),
        Doubt::Expanded => (
            Code::NotAnalysed,
            "a file with term or goal expansion may have other clauses than are written".into(),
            "move the expansion to a file of its own if it does not touch these",
        ),
        Doubt::OutOfSteps => (
            Code::TerminationUnknown,
            "the prover ran out of steps".into(),
            "split the recursion into smaller predicates",
        ),
    }
}
