//! Follows `:- if`, to know which text SWI-Prolog surely skips.
//!
//! Every branch is read. One that is surely skipped is meant for another engine: it may hold that
//! engine's syntax, and its directives must not change how the rest is read.

use super::Term;

/// How far into a condition to look.
const DEPTH: usize = 16;

#[derive(Default)]
pub struct Conditionals {
    open: Vec<Conditional>,
}

struct Conditional {
    is_skipped: bool,
    skips_later_branches: bool,
}

impl Conditionals {
    pub fn in_foreign_branch(&self) -> bool {
        self.open.last().is_some_and(|conditional| conditional.is_skipped)
    }

    pub fn follow(&mut self, directive: &Term) {
        let (skipped, holds) = match directive.parts() {
            Some(("if", [condition])) => (self.in_foreign_branch(), holds_on_swi(condition, DEPTH)),
            Some((name @ ("elif" | "else" | "endif"), args @ ([] | [_]))) => {
                let Some(previous) = self.open.pop().filter(|_| name != "endif") else { return };
                (previous.skips_later_branches, args.first().and_then(|condition| holds_on_swi(condition, DEPTH)))
            }
            _ => return,
        };
        self.open.push(Conditional {
            is_skipped: skipped || holds == Some(false),
            skips_later_branches: skipped || holds == Some(true),
        });
    }
}

/// `None` if it depends on more than the engine.
fn holds_on_swi(condition: &Term, depth: usize) -> Option<bool> {
    let depth = depth.checked_sub(1)?;
    match condition.parts()? {
        ("true", []) => Some(true),
        ("fail" | "false", []) => Some(false),
        ("\\+", [inner]) => holds_on_swi(inner, depth).map(|holds| !holds),
        ("catch", [inner, _, _]) => holds_on_swi(inner, depth),
        (connective @ ("," | ";"), [left, right]) => {
            let decisive = Some(connective == ";");
            let sides = [holds_on_swi(left, depth), holds_on_swi(right, depth)];
            if sides.contains(&decisive) { decisive } else { sides[0].and(sides[1]) }
        }
        ("current_prolog_flag" | "prolog_flag", [flag, value]) => match (flag.parts()?.0, value.parts()?) {
            ("dialect", (engine, [])) => Some(engine == "swi"),
            ("version_data", (engine, _)) if engine != "swi" => Some(false),
            ("version_data", (_, version)) => version.iter().all(|part| part.as_var().is_some()).then_some(true),
            _ => None,
        },
        _ => None,
    }
}
