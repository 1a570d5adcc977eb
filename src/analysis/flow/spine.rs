//! Lists with holes. A list is a *spine* of cells and the *items* in them, and the spine can come first.
//!
//! | a list has | its type | after |
//! | --- | --- | --- |
//! | no spine yet | is unfinished | `Xs = [X\|Rest]` |
//! | a fresh spine, of distinct unbound items | is a skeleton, and [`Bindings::spines`] lists it | `length(Xs, 3)` |
//! | a spine, with items to come | is a skeleton | `length(Xs, 3), reverse(Xs, Ys)` |
//! | items that are taken on trust | has no holes, and is not ground | an input of type `list` |
//!
//! A goal *makes* a spine, *passes* it on with its holes, or *fills* its items. One that only walks the
//! spine need not wait for the items. To fill an item that is surely unbound cannot be the wrong guess
//! at a type; to fill any other can.

use super::bindings::Narrowing;
use super::fit::{Fit, marked};
use super::{Bindings, Flow, Operand, Readiness, Step};
use crate::program::{Builtin, BuiltinMode, GoalKind, Mark, Parameter, Property, Purity, Solutions, Type, closure};
use crate::syntax::{Term, Var};

/// Whether all that a step may bind is an unbound variable or a fresh spine.
pub(super) fn are_fresh(loose: &[Var], bindings: &Bindings) -> bool {
    loose.iter().all(|leaf| bindings.is_unbound(*leaf) || bindings.spines.contains(leaf))
}

/// A spine is fresh from the goal that makes it until the next that holds it.
pub(super) fn track(step: &Step, bindings: &mut Bindings) {
    bindings.spines.retain(|leaf| !step.loose.contains(leaf));
    if step.goal.has(Property::MAKES_SPINE) {
        bindings.spines.extend(step.operands.iter().filter(|it| it.is_free).filter_map(|it| it.value.as_var()));
    }
}

/// Whether a built-in leaves as they are the unbound items of a spine that it is given or makes.
pub(super) fn passes_on(mode: &BuiltinMode, fit: Fit, args: &[Term], bindings: &Bindings) -> bool {
    let mut inputs = marked(&mode.signature, args, Mark::In);
    let has_holes = match fit {
        Fit::Exact => {
            let is_item = |parameter: &Parameter| matches!(parameter.ty, Type::Parameter(_));
            let mut types = inputs.map(|(parameter, arg)| (is_item(parameter), bindings.type_of(arg)));
            mode.lays_out() || types.any(|(is_item, ty)| if is_item { ty.has_holes() } else { ty.is_skeleton() })
        }
        // As in `[Unbound|Rest]`, where `Rest` is only taken to be a list.
        Fit::Trusted => {
            inputs.any(|(it, arg)| is_list(it) && bindings.leaves(arg).any(|leaf| bindings.has_holes(leaf)))
        }
        _ => false,
    };
    // A term such as `=../2` builds has no type that could show the holes.
    let hides_holes = mode.signature.parameters.iter().any(|it| matches!(it.ty, Type::Nonvar | Type::Any));
    mode.purity == Purity::Logical && has_holes && !hides_holes
}

/// Whether a built-in makes up part of a spine that it takes as input in another mode, as `nth1(2, Xs, a)` does.
pub(super) fn invents(builtin: &Builtin, mode: &BuiltinMode, args: &[Term], bindings: &Bindings) -> bool {
    let is_list_input = |parameter: &Parameter| parameter.mark == Mark::In && is_list(parameter);
    let is_missing = |at: usize| mode.signature.parameters[at].mark == Mark::Either && bindings.is_free(&args[at]);
    let is_wanted = |at: usize| builtin.modes.iter().any(|row| is_list_input(&row.signature.parameters[at]));
    mode.solutions != Solutions::Endless && (0..args.len()).any(|at| is_missing(at) && is_wanted(at))
}

fn is_list(parameter: &Parameter) -> bool {
    matches!(parameter.ty, Type::List(_))
}

/// Whether a list argument has its spine where the goal stands. `lacks_spine` says which leaves of the call have none.
pub fn is_there(step: &Step, arg: &Term, lacks_spine: impl Fn(Var) -> bool) -> bool {
    let tail = arg.list_parts().1.as_var().and_then(|tail| step.operand(tail));
    tail.is_none_or(|it| (it.had_spine || !it.is_late) && !it.value.list_parts().1.variables().any(lacks_spine))
}

/// Whether a list's items are compounds that lack at most their last argument, as in `[a-_, b-_]`, until it is `complete`.
pub(super) fn has_keys(ty: &Type, complete: &Type) -> bool {
    let (Type::List(item), Type::List(later)) = (ty, complete) else { return false };
    let (Type::Struct(_, parts), Type::Struct(_, later)) = (&**item, &**later) else { return false };
    parts.split_last().is_some_and(|(_, keys)| later.starts_with(keys) && !keys.iter().any(Type::has_holes))
}

/// Whether a step is given this spine, and may fill its items.
pub fn fills(step: &Step, operand: &Operand) -> bool {
    operand.ty.is_skeleton() && !matches!(step.goal.kind, GoalKind::Unify(..)) && step.readiness == Readiness::Ready
}

pub fn makes_spine_for(earlier: &Step, later: &Step) -> bool {
    later.operands.iter().any(|operand| fills(later, operand) && earlier.goal.may_bind(operand.var))
}

/// Whether `earlier` may fill an item that is taken on trust, and that `later` could tell from a bound one.
pub fn may_fill_items_for(flow: &Flow, earlier: &Step, later: &Step) -> bool {
    let is_trusted = |operand: &Operand| !operand.ty.has_holes() && !flow.program.types.is_ground(&operand.ty);
    earlier.operands.iter().any(|it| is_trusted(it) && later.uses(it)) && !flow.reach.is_logical(later.goal)
}

/// Whether a step may bind something before it knows its type.
pub fn may_retype(flow: &Flow, step: &Step) -> bool {
    // An item stays surely unbound until branches or clauses meet, of which only some have bound it.
    let has_no_branches = |step: &Step| step.runs().is_empty() || step.writes.is_empty();
    let stays_fresh = || {
        let below = closure(step.call().map(|call| call.procedure), |id| flow[id].calls().map(|call| call.procedure));
        let mut below = below.iter().map(|id| &flow[*id]);
        below.all(|it| it.all_steps().all(has_no_branches) && !it.exit.iter().flatten().any(Type::has_holes))
    };
    match flow.traits(step).narrowing {
        Narrowing::None => false,
        Narrowing::Fills => !(step.has_fresh_holes && has_no_branches(step) && stays_fresh()),
        Narrowing::Retypes => true,
    }
}
