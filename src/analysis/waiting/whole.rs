//! Terms of no known type that are complete as soon as they are bound, as constants are.
//!
//! `permutation(Guests, Row)` builds `Row` cell by cell, but puts each guest there at one stroke. So a test may wait
//! for a guest, whatever term that is. A list's items arrive *whole* if no producer builds a term in their place.

use itertools::Itertools;

use super::Site;
use crate::analysis::flow::{Arg, Flow, Match, Operand, Step};
use crate::program::{Functor, GoalKind, Place, Property, Shapes, Type, Types, closure};
use crate::syntax::{Constant, Kind, Term, cons};

/// Whether all that the type of a late operand leaves vague arrives whole.
pub fn arrives_whole<'p>(flow: &Flow<'p>, site: Site, step: &Step<'p>, operand: &Operand) -> bool {
    let (program, procedure) = (flow.program, &flow[site.procedure]);
    let may_wait = flow.hypothesis.pruning.contains(&procedure.predicate) || flow.reach.goal_can_wait(step.goal);
    // `X \== Y` is also meant for variables, which a bare `list` may hold, and which would be waited for in vain.
    if !may_wait
        || !has_vague_parts(&operand.ty)
        || (!program.types.is_ground(&operand.ty) && tests_identity(flow, step))
    {
        return false;
    }
    let others =
        site.clause.body.goals.iter().filter(|goal| goal.id != step.goal.id && !matches!(goal.kind, GoalKind::Not(_)));
    let shapes = Shapes::of_goals(program, (procedure.predicate, site.clause), others);
    let is_whole = |place: &Place| {
        let inputs = site.clause.head.iter().zip(&procedure.pattern.0).filter(|(_, given)| **given != Arg::Free);
        let linked =
            inputs.filter(|(arg, _)| arg.variables().any(|var| reaches(&shapes, shapes.variable(var), *place)));
        let sources = linked.map(|(_, given)| given.ty(&program.types)).filter(|ty| !program.types.is_ground(ty));
        // The caller may have built something too. Of two inputs that meet, one may be there to fill the other's holes.
        !shapes.at(*place).is_built && sources.at_most_one().is_ok_and(|ty| !ty.is_some_and(|ty| ty.has_holes()))
    };
    vague_places(&shapes, shapes.variable(operand.var), &operand.ty).is_some_and(|places| places.iter().all(is_whole))
}

pub fn is_vague(ty: &Type) -> bool {
    matches!(ty, Type::Ground | Type::Nonvar | Type::Any)
}

fn has_vague_parts(ty: &Type) -> bool {
    match ty {
        Type::List(item) => has_vague_parts(item),
        Type::Struct(_, parts) => parts.iter().any(has_vague_parts),
        other => is_vague(other),
    }
}

fn tests_identity<'p>(flow: &Flow<'p>, step: &Step<'p>) -> bool {
    flow.steps_beneath(step).any(|step| step.goal.has(Property::TESTS_IDENTITY))
}

/// `None` if anything may be put at one of them.
fn vague_places(shapes: &Shapes, place: Place, ty: &Type) -> Option<Vec<Place>> {
    (!shapes.at(place).is_unknown && !matches!(ty, Type::Declared(..) | Type::Open)).then_some(())?;
    let parts = match ty {
        Type::List(item) => shapes.item(place).map(|place| (place, &**item)).into_iter().collect_vec(),
        Type::Struct(name, parts) => {
            shapes.parts(place, *name, parts.len()).into_iter().flatten().zip(&parts[..]).collect()
        }
        other => return Some(is_vague(other).then_some(place).into_iter().collect()),
    };
    parts
        .into_iter()
        .map(|(place, ty)| vague_places(shapes, place, ty))
        .collect::<Option<Vec<_>>>()
        .map(|it| it.concat())
}

fn reaches(shapes: &Shapes, from: Place, to: Place) -> bool {
    closure([from], |place| shapes.compounds(place).flat_map(|(_, parts)| parts)).contains(&to)
}

/// Whether a callee that sees an argument as `seen` finds whole terms wherever that is vague. `type_of` gives the
/// type of each variable that is still to come and whole, `Type::Open` for another that is to come, and else `None`.
pub fn stays_whole(arg: &Term, seen: &Type, type_of: &impl Fn(&Term) -> Option<Type>, types: &Types) -> bool {
    match &arg.kind {
        _ if arg.subterms().all(|part| type_of(part).is_none()) => true,
        Kind::Compound(name, args) if !is_vague(seen) => {
            let parts = types.components(seen, Functor::Compound(*name, args.len()));
            parts.is_some_and(|parts| args.iter().zip(&parts).all(|(arg, seen)| stays_whole(arg, seen, type_of, types)))
        }
        _ => type_of(arg).is_some_and(|own| shows_structure(&own, seen, types)),
    }
}

/// Whether each compound that `own` shows is still to be seen in `seen`.
fn shows_structure(own: &Type, seen: &Type, types: &Types) -> bool {
    match (own, seen) {
        (Type::List(own), Type::List(seen)) => shows_structure(own, seen, types),
        (Type::Struct(_, own), Type::Struct(_, seen)) if !own.is_empty() => {
            own.iter().zip(&seen[..]).all(|(own, seen)| shows_structure(own, seen, types))
        }
        _ => is_vague(own) || types.is_constant(own),
    }
}

/// Whether a step does nothing but take lists apart and evaluate, and could raise an error only on what is no number.
/// One such test is no guard of another: `X =< Y` does not keep a later `Y =< Z` from meeting an atom.
pub fn only_evaluates<'p>(flow: &Flow<'p>, step: &Step<'p>) -> bool {
    let is_plain = |step: &Step| match &step.goal.kind {
        GoalKind::Arithmetic(arithmetic) => {
            let type_of =
                |var| step.operand(var).map_or(Type::Any, |it| if is_vague(&it.ty) { Type::NUMBER } else { it.ty });
            !arithmetic.value(&type_of).may_raise
        }
        GoalKind::Call { .. } => step.call().is_some_and(|call| {
            !step.own_traits.raises && flow[call.procedure].clauses.iter().all(|run| takes_apart(&run.head_matches))
        }),
        GoalKind::Unify(..) => takes_apart(&step.matches),
        GoalKind::True | GoalKind::Group(_) | GoalKind::Or(_) => true,
        _ => false,
    };
    flow.steps_beneath(step).all(is_plain)
}

/// Whether these look only at the cells of lists.
fn takes_apart(matches: &[Match]) -> bool {
    let cells = [Functor::Constant(Constant::Nil), Functor::Compound(cons(), 2)];
    matches.iter().all(|found| matches!(found, Match::Split { functor, .. } if cells.contains(functor)))
}
