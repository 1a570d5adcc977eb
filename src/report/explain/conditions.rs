//! The paper's properties of one mode, as a table.

use itertools::Itertools;

use super::breaches;
use super::words::{Words, abridged, arguments, goal_text};
use crate::analysis::Survey;
use crate::analysis::properties::{
    Bound, Breach, Cause, Foreign, Outside, Permutation, PositionsOf, Properties, Property, Repetition, Spot, Verdict,
};
use crate::analysis::termination::Question;
use crate::program::{GoalKind, Nature, Positions};

pub struct Condition {
    pub name: &'static str,
    pub answer: &'static str,
    /// What was found, or where it fails. One item to a line.
    pub details: Vec<String>,
}

/// Or else why the paper says nothing of the mode.
pub fn describe<'p>(
    words: Words<'_, 'p>,
    survey: &Survey<'p>,
    question: Question<'p>,
) -> Result<Vec<Condition>, String> {
    let found = Properties::of(survey, question).map_err(|outside| foreign(words, outside))?;
    let table = Table(words);
    let nothing = |(): &()| Vec::new();
    let mut conditions = vec![
        table.row(Property::NicelyModed.name(), &found.nicely_moded, |all| table.permutations(all)),
        table.row(Property::WellTyped.name(), &found.well_typed, |all| match &found.nicely_moded {
            Ok(same) if !all.is_empty() && table.permutations(same) == table.permutations(all) => {
                vec!["in the same order".into()]
            }
            _ => table.permutations(all),
        }),
        table.row(Property::SimplyTyped.name(), &found.simply_typed, nothing),
        table.row(Property::RobustlyTyped.name(), &found.robustly_typed, nothing),
        table.bound(&found.bound),
        weakened(table.row(Property::InputLinear.name(), &found.input_linear, |all| table.repetitions(all))),
        weakened(table.row(Property::InputSelectable.name(), &found.input_selectable, |excused| {
            excused.iter().map(|id| format!("{} lacks a block, but never has to wait", words.flow.label(*id))).collect()
        })),
        table.safe_positions(&found.safe_positions),
        table.row("left to right", &found.left_to_right, nothing),
        table.row("non-speculative", &found.non_speculative, nothing),
        table.sufficient(Property::WellRecurrent.name(), &found.well_recurrent, |levels| table.levels(levels)),
        table.sufficient("robust", &found.robust, nothing),
        match found.well_fed {
            Err(Breach::At(_, Cause::NotRobust(_))) => table.sufficient("well fed", &found.well_fed, nothing),
            _ => table.row("well fed", &found.well_fed, nothing),
        },
    ];
    if let Some(arithmetic) = &found.arithmetic {
        conditions.push(table.row("B-ground", &arithmetic.b_ground, |all| table.positions("B-positions of", all)));
        conditions.push(table.sufficient("error-free", &arithmetic.error_free, |()| {
            vec!["arithmetic raises no instantiation or type error".into()]
        }));
    }
    Ok(conditions)
}

impl Property {
    pub(super) fn name(self) -> &'static str {
        match self {
            Property::NicelyModed => "nicely moded",
            Property::WellTyped => "well typed",
            Property::SimplyTyped => "simply typed",
            Property::RobustlyTyped => "robustly typed",
            Property::InputLinear => "input-linear",
            Property::InputSelectable => "input selectable",
            Property::WellRecurrent => "well-recurrent",
        }
    }
}

/// For a property whose details, when it holds, are the exceptions that the paper allows.
fn weakened(condition: Condition) -> Condition {
    let has_exceptions = condition.answer == "yes" && !condition.details.is_empty();
    Condition { answer: if has_exceptions { "weakly" } else { condition.answer }, ..condition }
}

#[derive(Clone, Copy)]
struct Table<'a, 'p>(Words<'a, 'p>);

impl Table<'_, '_> {
    fn row<T>(self, name: &'static str, verdict: &Verdict<T>, details: impl Fn(&T) -> Vec<String>) -> Condition {
        match verdict {
            Ok(evidence) => Condition { name, answer: "yes", details: abridged(details(evidence)) },
            Err(breach) => Condition { name, answer: "no", details: vec![breaches::describe(self.0, breach)] },
        }
    }

    /// For a property that may hold although its test fails.
    fn sufficient<T>(self, name: &'static str, verdict: &Verdict<T>, details: impl Fn(&T) -> Vec<String>) -> Condition {
        let row = self.row(name, verdict, details);
        Condition { answer: if verdict.is_ok() { row.answer } else { "not shown" }, ..row }
    }

    fn permutations(self, all: &[Permutation]) -> Vec<String> {
        let spell = |one: &Permutation| {
            format!("{}: permutation <{}>", self.0.place(one.spot), one.places.iter().map(|place| place + 1).join(","))
        };
        all.iter().map(spell).collect()
    }

    fn repetitions(self, all: &[Repetition]) -> Vec<String> {
        let spell = |one: &Repetition| {
            let what = one
                .var
                .map_or("`=` has two inputs".into(), |var| format!("{} is repeated", one.spot.clause.label_of(var)));
            let excuses = [
                (one.is_ground_and_safe, "ground at calls that never wait"),
                (one.is_awaited_constant, "a constant that the block waits for"),
            ];
            let excuses = excuses.into_iter().filter(|(applies, _)| *applies).map(|(_, excuse)| excuse).join(", and ");
            format!("{}: {what}, but {excuses}", self.0.place(one.spot))
        };
        all.iter().map(spell).collect()
    }

    /// The procedure's own, and the bound outputs below it.
    fn bound(self, all: &[Bound]) -> Condition {
        let spell = |kind: &str, positions: Positions, bound: &Bound| {
            (!positions.is_empty())
                .then(|| format!("{kind} of {}: {}", self.0.flow.label(bound.procedure), arguments(positions)))
        };
        let inputs = all.first().and_then(|own| spell("input", own.inputs, own));
        let details =
            abridged(inputs.into_iter().chain(all.iter().filter_map(|one| spell("output", one.outputs, one))));
        Condition { name: "bound positions", answer: if details.is_empty() { "none" } else { "some" }, details }
    }

    fn safe_positions(self, verdict: &Verdict<Vec<Spot>>) -> Condition {
        let spell = |spot: &Spot| breaches::describe(self.0, &Breach::At(*spot, Cause::Early));
        let row = self.sufficient("safe positions", verdict, |early| early.iter().map(spell).collect());
        let answer = verdict.as_ref().map_or(row.answer, |early| if early.is_empty() { "all" } else { "all but" });
        Condition { answer, ..row }
    }

    fn levels(self, levels: &PositionsOf) -> Vec<String> {
        if levels.is_empty() { vec!["there is no recursion".into()] } else { self.positions("level of", levels) }
    }

    fn positions(self, what: &str, all: &PositionsOf) -> Vec<String> {
        all.iter()
            .map(|(id, positions)| format!("{what} {}: {}", self.0.flow.label(*id), arguments(*positions)))
            .collect()
    }
}

fn foreign(words: Words, Outside { procedure, what }: Outside) -> String {
    let label = words.flow.label(procedure);
    let reason = match what {
        Foreign::Unmoded(position) => {
            format!("as {} of {label} is neither an input nor an output", words.argument(procedure, position))
        }
        Foreign::Nature(Nature::Tabled) => format!("as {label} is tabled"),
        Foreign::Nature(Nature::SingleSided) => format!("as {label} is defined by `=>` rules"),
        Foreign::Nature(_) => format!("as the clauses of {label} are not all known"),
        Foreign::Goal(clause, goal) => {
            let what = match goal.kind {
                GoalKind::Opaque(_) | GoalKind::Call { .. } => {
                    format!("the call `{}`, which is not followed,", goal_text(clause, goal))
                }
                GoalKind::Builtin { .. } | GoalKind::Arithmetic(_) if words.flow.reach.is_barrier(goal) => {
                    format!("the side effect of {}", goal.label())
                }
                _ => goal.label(),
            };
            format!("because of {what} in {}", words.place(Spot { procedure, clause, goal: Some(goal) }))
        }
    };
    format!("Outside the paper's language (pure clauses, `=` and arithmetic), {reason}.")
}
