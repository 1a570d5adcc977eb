//! `p(X, f(Y))` becomes `p(X, Out), Out = f(Y)`.

use crate::edit::calls::{WrittenCall, ancestors};
use crate::edit::editor::Editor;
use crate::edit::names::VariableNames;
use crate::edit::terms::{fits_beside_equals, infix_parts, is_control_operator};
use crate::program::{Clause, Goal};

pub fn fresh_output(editor: &mut Editor, clause: &Clause, goal: &Goal, position: usize) -> Option<()> {
    let (call, around) = (WrittenCall::of(goal)?, ancestors(clause, goal));
    let pattern = call.arguments.get(position)?;
    // There a new variable would split the answers into more groups.
    if around.iter().any(|term| matches!(term.parts(), Some(("bagof" | "setof", [_, _, _])))) {
        return None;
    }
    let signatures = &editor.program[goal.callee()?].signatures;
    let documented = signatures.iter().find_map(|signature| signature.parameters.get(position)?.name);
    let name = VariableNames::besides(&clause.written().variables).fresh(documented.map_or("Out", |it| it.as_str()));
    let parent = around.last()?;
    let takes_comma = infix_parts(parent, &clause.source.text)
        .is_some_and(|(operator, ..)| is_control_operator(operator))
        || matches!(parent.parts(), Some(("{}", [_])));

    let draft = &mut editor.file_of(clause)?.draft;
    let (layout, place) = (draft.layout, goal.span().range());
    let written = layout.source.slice(pattern.span);
    let unification = match fits_beside_equals(pattern, layout.text) {
        true => format!("{name} = {written}"),
        false => format!("{name} = ({written})"),
    };
    let unification = if call.is_nonterminal { format!("{{ {unification} }}") } else { unification };
    draft.patches.replace(pattern.span.range(), name);
    if !takes_comma {
        draft.patches.insert(place.start, "(");
        draft.patches.insert(place.end, format!(", {unification})"));
        return Some(());
    }
    let has_separator = layout.text[place.end..].starts_with(',') || place.end + 1 == clause.span().range().end;
    let separator = place.end..place.end + usize::from(has_separator);
    match layout.trailer(separator.end).filter(|_| layout.starts_line(place.start)) {
        // A comment at the end of the line stays with the call.
        Some(trailer) => {
            draft.patches.replace(separator.clone(), ",");
            draft
                .patches
                .insert(trailer.end, format!("{}{}{unification}", layout.newline, layout.alignment(place.start)));
            draft.patches.insert(trailer.end, &layout.text[separator]);
        }
        None => draft.patches.insert(place.end, format!(", {unification}")),
    }
    Some(())
}
