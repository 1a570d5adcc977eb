//! Norms made to measure, for a recursion that the usual ones do not explain.

use itertools::Itertools;

use crate::syntax::{Constant, Kind, Term};
use crate::termination::graph;
use crate::termination::horn::{Clause, Program, Routine};
use crate::termination::instantiation::{CallPattern, Functor, Inst};
use crate::termination::sizes::Norm;

/// Each new norm needs new relations for all that is called, so only small programs get them.
const MOST_ROUTINES: usize = 32;
const MOST_WEIGHT: usize = 3_000;
const MOST_FUNCTORS: usize = 12;
const MOST_COLUMNS: usize = 4;

/// The norms worth trying on a recursion among `patterns`, the likeliest first.
pub fn tailored(program: &Program, patterns: &[&CallPattern]) -> Vec<Norm> {
    let arguments = patterns.iter().flat_map(|pattern| &pattern.call);
    let best_measured =
        |inst: &Inst| [Inst::GROUND, Inst::TYPED, Inst::SKELETON].into_iter().find(|&it| inst.contains(it));
    let needs = arguments.filter(|inst| !inst.contains(Inst::INTEGER)).filter_map(best_measured).unique().collect_vec();
    let roots = patterns.iter().map(|pattern| pattern.routine);
    let reached = graph::reached_within(roots, MOST_ROUTINES, |_| 1, |id| program.routine(id).callees().collect());
    let routines = reached.into_iter().flatten().map(|id| program.routine(id)).collect_vec();
    let mut norms =
        (0..MOST_COLUMNS).permutations(2).filter_map(|it| ranks(&routines, it[0], it[1])).unique().collect_vec();
    if routines.iter().map(|routine| routine.weight).sum::<usize>() <= MOST_WEIGHT {
        let heads = routines.iter().flat_map(|routine| &routine.clauses).flat_map(|clause| &clause.head);
        let compounds = heads.flat_map(Term::subterms).filter_map(Term::callable).filter(|(_, args)| !args.is_empty());
        let functors = compounds.map(|(name, args)| (name, args.len())).unique().take(MOST_FUNCTORS);
        norms.extend(functors.cartesian_product(needs).flat_map(|(functor, needs)| focused_on(functor, needs)));
    }
    norms
}

/// Ways to count one functor.
fn focused_on(functor: Functor, needs: Inst) -> Vec<Norm> {
    let arity = functor.1;
    let norm = |factors, elsewhere| Norm::Focused { functor, factors, elsewhere, needs };
    let singling_out =
        |chosen, factor, others| (0..arity).map(|it| if it == chosen { factor } else { others }).collect();
    // Everywhere; only at the top of a term; and so that a copy of its arguments weighs less than it.
    let mut norms = vec![norm(vec![1; arity], 1), norm(vec![1; arity], 0), norm(vec![2; arity], 1)];
    if (2..=MOST_COLUMNS).contains(&arity) {
        // Along one spine; and so that a rotation away from one side weighs less.
        norms.extend((0..arity).flat_map(|it| [norm(singling_out(it, 1, 0), 0), norm(singling_out(it, 2, 1), 1)]));
    }
    norms
}

/// Ranks under which the constant in column `from` of a fact is above the one in column `to`, for
/// the tables in which that makes no cycle.
fn ranks(routines: &[&Routine], from: usize, to: usize) -> Option<Norm> {
    let constant = |clause: &Clause, column: usize| match clause.head.get(column)?.kind {
        Kind::Constant(constant) => Some(constant),
        _ => None,
    };
    let links = |routine: &&Routine| {
        let facts = routine.clauses.iter().filter(|clause| clause.body.is_empty());
        facts.map(|fact| constant(fact, from).zip(constant(fact, to))).collect::<Option<Vec<_>>>()
    };
    let is_acyclic = |links: &Vec<_>| {
        links.iter().all(|(upper, lower)| upper != lower) && bottom_up(links).iter().all(|level| level.len() == 1)
    };
    let links = routines.iter().filter_map(links).filter(is_acyclic).concat();
    let ranks =
        bottom_up(&links).into_iter().zip(0..).flat_map(|(level, rank)| level.into_iter().map(move |it| (it, rank)));
    (!links.is_empty()).then(|| Norm::Ranks(ranks.collect()))
}

fn bottom_up(links: &[(Constant, Constant)]) -> Vec<Vec<Constant>> {
    let mut below = links.iter().copied().into_group_map();
    graph::components(links.iter().map(|&(upper, _)| upper), |upper| below.remove(&upper).unwrap_or_default())
}
