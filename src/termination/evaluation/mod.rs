//! Symbolic evaluation: runs a program on unknown terms, and writes what happens as clauses without cuts.
//!
//! ```prolog
//! size([], z) :- !.
//! size(Xs, s(N)) :- rest(Xs, Ys), size(Ys, N).
//! rest([], []).
//! rest([_|Xs], Xs).
//! ```
//!
//! With a ground list and a fresh size, the second clause runs only if `Xs` is not `[]`. That rules
//! out the first clause of `rest/2`, and leaves `size([_|Ys], s(N)) :- size(Ys, N)`.
//!
//! The new program makes every call that the old one does and has all its answers, so if it ends
//! the old one ends. The idea is that of the symbolic evaluation graphs of Giesl, Ströder,
//! Schneider-Kamp, Emmes and Fuhs. Here each recursive call starts a graph of its own.

mod branch;
mod copies;
mod exclusion;
mod expressions;
mod machine;
mod store;

use super::horn::{MOST_WEIGHT, TermPattern, renamed};
use super::instantiation::{Inst, PatternTable};
use super::problem::{Clause, Goal, GoalKind, GoalSite, Routine, RoutineId, Strategy};
use super::steps::Attempt;
use crate::syntax::Term;
use copies::{Copies, Copy};
use machine::{Gains, Unfolding};

const MOST_ROUTINES: usize = 96;

/// Programs of which each ends only if such a `call` of `root` does. The first routine of each stands for it.
///
/// `table` is that of `source` as Horn clauses, and `groups` are theirs. There is no version of a large
/// program, or of one in which nothing is gained.
pub fn versions(
    source: &[Routine],
    table: &mut PatternTable,
    groups: &[usize],
    root: RoutineId,
    call: &[Inst],
) -> impl Iterator<Item = Vec<Routine>> {
    let is_irregular = |id: &RoutineId| source.get(id.0 as usize).is_some_and(|it| it.strategy == Strategy::Irregular);
    // Those that lowering has added have no clauses in `source`.
    let is_suitable = (root.0 as usize) < source.len()
        && table.program.reached_within([root], MOST_WEIGHT).is_some_and(|it| !it.iter().any(is_irregular));
    let tries = [Unfolding::Helpers, Unfolding::FirstRounds].into_iter().filter(move |_| is_suitable);
    tries.filter_map(move |unfolding| {
        let mut copies = Copies::new(source);
        copies.general(root, call.iter().copied().map(store::outline).collect());
        let (mut routines, mut gains) = (Vec::new(), Gains::default());
        while let Some(copy) = copies.list.get(routines.len()).cloned() {
            let known = copies.list.len();
            let mut levels = [Unfolding::FirstRounds, Unfolding::Helpers, Unfolding::Nothing]
                .into_iter()
                .filter(|&it| it <= unfolding);
            let run = levels.find_map(|level| {
                machine::run(&copy, level, &mut copies, table, groups).inspect_err(|_| copies.forget_from(known)).ok()
            });
            let (clauses, own) = run.or_else(|| Some((verbatim(&copy, &mut copies).ok()?, Gains::default())))?;
            gains.has_decided |= own.has_decided;
            gains.has_unfolded_a_recursion |= own.has_unfolded_a_recursion;
            let original = &source[copy.original.0 as usize];
            routines.push(Routine { name: original.name.clone(), clauses, strategy: original.strategy });
            if copies.list.len() > MOST_ROUTINES {
                return None;
            }
        }
        (gains.has_decided && (unfolding == Unfolding::Helpers || gains.has_unfolded_a_recursion)).then_some(routines)
    })
}

/// The clauses for a copy that has too many branches to follow.
fn verbatim(copy: &Copy, copies: &mut Copies) -> Attempt<Vec<Clause>> {
    let first_variable = copy.pattern.variable_count;
    let head = TermPattern::general(first_variable).args;
    let source = copies.source;
    let write = |clause: &Clause| {
        let equation = |(arg, pattern): (&Term, &Term)| Goal {
            site: GoalSite(0),
            kind: GoalKind::ending("=", &[arg.clone(), pattern.clone()]),
        };
        let mut body: Vec<_> =
            copy.pattern.args.iter().zip(&renamed(&clause.head, first_variable)).map(equation).collect();
        let goals = copies.verbatim(&clause.body, &mut |terms| Ok(renamed(terms, first_variable)))?;
        // Its cuts would now follow other goals than they did.
        body.extend(goals.into_iter().filter(|goal| !matches!(goal.kind, GoalKind::Cut)));
        let variable_count = first_variable + clause.variable_count;
        Ok(Clause { head: head.iter().cloned().collect(), body, variable_count, is_single_sided: false })
    };
    source[copy.original.0 as usize].clauses.iter().map(write).collect()
}
