//! Calls of the program's own predicates.

use itertools::Itertools;

use super::fit::{Fit, apply_signature, fit_signature};
use super::interpreter::Interpreter;
use super::{Action, Arg, Bindings, Call, Fault, Leaves, Operand, Pattern, Readiness, Recursion, Step, Traits};
use crate::analysis::carried::is_carried;
use crate::program::{Home, Mark, Nature, Predicate, PredicateId, Signature, Type};
use crate::syntax::{Term, Var};

impl<'p> Interpreter<'_, 'p> {
    pub fn call(&mut self, step: &mut Step<'p>, id: PredicateId, args: &[Term], bindings: &mut Bindings<'p>) {
        let (program, reach) = (self.flow.program, self.flow.reach);
        let callee = &program[id];
        let mut chosen = self.choose_signature(callee, args, bindings);
        if let Some((signature, Fit::Missing(leaf))) = chosen
            && let Some(readiness) = self.despite_signature(callee, signature, args, bindings)
        {
            Fit::Doubtful(leaf).blame(step);
            step.fault =
                step.fault.map(|fault| if let Fault::Lacks(var) = fault { Fault::Undeclared(var) } else { fault });
            (step.readiness, chosen) = (readiness, None);
        }
        let fit = chosen.map_or(Fit::Exact, |(_, fit)| fit);
        let pattern = self.pattern_for(args, chosen, bindings);
        let is_settled = chosen.is_some_and(|(signature, fit)| fit != Fit::Unbound && decides(signature, &pattern));
        let hold = if is_settled { Hold::None } else { hold_of(callee, &pattern) };
        if self.leaves_waiting && reach.can_wait(id) {
            step.readiness = Readiness::Held;
            return self.unverified(step, id, bindings);
        }
        fit.blame(step);
        unmatched_input(callee, args, bindings).into_iter().for_each(|leaf| Fit::Missing(leaf).blame(step));
        if hold == Hold::Likely {
            step.readiness = step.readiness.max(Readiness::Held);
        }
        if !callee.is_closed() || matches!(hold, Hold::Unsure | Hold::Likely) {
            if let Some((signature, _)) = chosen.filter(|_| !reach.can_wait(id)) {
                apply_signature(signature, args, false, bindings, &program.types);
            }
            return self.unverified(step, id, bindings);
        }

        let procedure = self.flow.procedure(id, pattern);
        self.reads.extend(self.flow.depend(self.procedure, procedure));
        let recursion = || Recursion {
            args: args.iter().map(|arg| bindings.resolve(arg)).collect(),
            head: self.arguments().map(|argument| bindings.resolve(&argument)).collect(),
        };
        let call = Call {
            procedure,
            recursion: (self.is_recursive(id) && !self.clause.head.is_empty()).then(|| Box::new(recursion())),
            is_trusted: fit != Fit::Exact && fit != Fit::Unbound,
        };
        // A signature answers for missing input, but a declared mode may still be an endless one.
        let by_clauses = self.readiness_by_clauses(&call, hold);
        step.readiness = step.readiness.max(if is_settled && by_clauses != Readiness::Endless {
            Readiness::Ready
        } else {
            by_clauses
        });
        if step.fault.is_none()
            && by_clauses == Readiness::Faulty
            && callee.home == Home::Library
            && !reach.dispatches(id)
        {
            // The user cannot be shown the library's clauses.
            step.fault =
                step.operands.iter().find(|operand| operand.ty.has_holes()).map(|operand| Fault::Lacks(operand.var));
        }
        // A ground input of a doubtful type still releases every block that waits for it.
        let is_definite = |operand: &Operand| operand.is_free || program.types.is_ground(&operand.ty);
        let has_run = fit == Fit::Trusted && step.operands.iter().all(is_definite);
        match &self.flow[procedure].exit {
            // It may not have run yet.
            _ if call.is_trusted && !has_run && reach.can_wait(id) && fit.readiness() != Readiness::Faulty => {
                bindings.lose_track(&step.goal.variables)
            }
            Some(exit) => args.iter().zip(exit).for_each(|(arg, ty)| bindings.constrain(arg, ty)),
            None => bindings.failed = true,
        }
        step.is_untimely = self.flow[procedure].is_untimely;
        // Such code tells unbound from bound by more than can be followed, so its holes would be false alarms.
        let minds_holes = || reach.dispatches(id) || reach.has_effect(self.flow[self.procedure].predicate);
        if step.is_untimely && !step.writes.is_empty() && minds_holes() {
            let signature = chosen.map(|(signature, _)| signature).filter(|_| !reach.has_effect(id));
            bindings.trust(&all_but_unbound_inputs(step, signature, args));
        }
        step.own_traits.commits = callee.nature == Nature::Tabled;
        step.action = Action::Call(call);
    }

    fn unverified(&self, step: &mut Step, id: PredicateId, bindings: &mut Bindings) {
        bindings.lose_track(&step.writes);
        (step.own_traits, step.is_untimely) = (Traits::UNKNOWN, !self.flow.reach.can_replay(step.goal));
        step.action = Action::Unverified(id);
    }

    /// How ready a call is that fits no signature, unless it is simply wrong. Many comments give only
    /// a predicate's main use, and a call that its clauses can serve is no error. A pure predicate
    /// with types in its signature, though, means what it says.
    fn despite_signature(
        &mut self,
        callee: &Predicate,
        signature: &Signature,
        args: &[Term],
        bindings: &Bindings,
    ) -> Option<Readiness> {
        let is_pure = self.flow.reach.is_pure(callee.id);
        let is_typed = signature.parameters.iter().any(|parameter| parameter.mark == Mark::In && !parameter.assumed);
        let is_outward = !self.is_recursive(callee.id);
        if !callee.is_closed() {
            return (!is_typed || callee.nature != Nature::External).then_some(Readiness::Doubtful);
        } else if is_pure && is_typed && !callee.is_grammar() {
            return None;
        }
        let pattern = bindings.pattern(args);
        (!is_pure || !pattern.inputs().is_empty() || is_outward).then_some(())?;
        let procedure = self.flow.procedure(callee.id, pattern);
        self.reads.extend(self.flow.depend(self.procedure, procedure));
        match self.flow[procedure].readiness {
            Readiness::Faulty if !self.flow.reach.dispatches(callee.id) => None,
            Readiness::Endless | Readiness::Held if is_pure => None,
            Readiness::Ready if is_pure && is_outward && !self.flow[procedure].traits.loops => Some(Readiness::Ready),
            // Code with side effects is taken to know what it is doing.
            _ if self.flow.reach.has_effect(self.flow[self.procedure].predicate) => Some(Readiness::Ready),
            _ => Some(Readiness::Doubtful),
        }
    }

    fn is_recursive(&self, callee: PredicateId) -> bool {
        let graph = &self.flow.program.graph;
        graph.recursive_group(callee) == graph.recursive_group(self.flow[self.procedure].predicate)
    }

    /// The signature that the call fits best; of those, the one with the most inputs.
    fn choose_signature(
        &self,
        callee: &'p Predicate,
        args: &[Term],
        bindings: &Bindings,
    ) -> Option<(&'p Signature, Fit)> {
        let program = self.flow.program;
        let fits = callee.signatures.iter().filter(|signature| !signature.is_query).map(|signature| {
            (
                signature,
                fit_signature(signature, args, bindings, &program.types, |at| {
                    is_carried(program, callee.id, signature, at)
                }),
            )
        });
        let others =
            |signature: &Signature| signature.parameters.iter().filter(|parameter| parameter.mark != Mark::In).count();
        fits.min_by_key(|(signature, fit)| (fit.rank(), others(signature)))
    }

    /// The arguments as they are, except that an input taken on trust has its declared type.
    fn pattern_for(&self, args: &[Term], chosen: Option<(&Signature, Fit)>, bindings: &Bindings) -> Pattern {
        let types = &self.flow.program.types;
        let mut pattern = bindings.pattern(args);
        let Some((signature, fit)) = chosen else { return pattern };
        for (arg, parameter) in
            pattern.0.iter_mut().zip(&signature.parameters).filter(|(_, parameter)| parameter.mark == Mark::In)
        {
            let (actual, declared) = (arg.ty(types), parameter.ty.erased());
            let declared = if parameter.assumed && actual.is_nonvar() { Type::Any } else { declared };
            let is_short = actual.has_holes() && fit.readiness() != Readiness::Ready && fit != Fit::Unbound;
            if is_short || (fit == Fit::Trusted && !actual.has_holes()) {
                let common = types.meet(&actual.trusted(), &declared);
                if common != Type::Empty {
                    *arg = Arg::Known(types.widen(&common));
                }
            }
        }
        pattern
    }

    fn readiness_by_clauses(&self, call: &Call, hold: Hold) -> Readiness {
        self.flow[call.procedure].readiness.max(match hold {
            Hold::Sure => Readiness::Held,
            // A table ends what plain recursion would not.
            _ if self.flow.predicate(call.procedure).nature == Nature::Tabled => Readiness::Ready,
            _ if call.recursion.as_ref().is_some_and(|recursion| !self.makes_progress(call, recursion)) => {
                Readiness::Endless
            }
            _ => Readiness::Ready,
        })
    }

    /// Whether a recursive call has an input that could be smaller than it was.
    fn makes_progress(&self, call: &Call, Recursion { args, head }: &Recursion) -> bool {
        let callee = &self.flow[call.procedure];
        let is_direct = callee.predicate == self.flow[self.procedure].predicate;
        let holds_old = |at: usize| is_direct && args[at].subterms().any(|part| part.same(&head[at]));
        callee.pattern.inputs().iter().any(|at| !holds_old(at))
    }
}

/// The variables of a call that may share with each other out of sight. An unbound one in a `+`
/// argument is still the caller's to produce.
fn all_but_unbound_inputs(step: &Step, signature: Option<&Signature>, args: &[Term]) -> Leaves {
    let marked = signature.iter().flat_map(|signature| signature.parameters.iter().zip(args));
    let inputs = marked.filter(|(parameter, _)| parameter.mark == Mark::In);
    let inputs = inputs.map(|(_, arg)| arg);
    let is_input = |var| inputs.clone().any(|arg| arg.variables().contains(&var));
    let others = step.operands.iter().filter(|operand| !(operand.is_free && is_input(operand.var)));
    others.map(|operand| operand.var).collect()
}

/// An unbound argument where every `=>` rule has a pattern: such a head only matches, and never binds.
fn unmatched_input(callee: &Predicate, args: &[Term], bindings: &Bindings) -> Option<Var> {
    let is_matched = |at: usize| callee.clauses.iter().all(|clause| clause.head[at].as_var().is_none());
    let unbound = (0..args.len())
        .find(|at| callee.nature == Nature::SingleSided && bindings.is_free(&args[*at]) && is_matched(*at))?;
    bindings.leaves(&args[unbound]).next()
}

/// Whether every argument is as definite as the signature says, so that nothing is left to wait for.
fn decides(signature: &Signature, pattern: &Pattern) -> bool {
    signature.parameters.iter().zip(&pattern.0).all(|(parameter, arg)| match (parameter.mark, arg) {
        (Mark::Out, _) => true,
        (Mark::In, Arg::Known(ty)) => !ty.has_holes(),
        (Mark::In, _) => false,
        (Mark::Either, _) => arg.mark() == Mark::In,
    })
}

/// Whether a block declaration holds a call.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Hold {
    None,
    Unsure,
    /// What it waits for is a hole, such as an item of a list that is still to be filled.
    Likely,
    Sure,
}

fn hold_of(callee: &Predicate, pattern: &Pattern) -> Hold {
    let holds = callee.specs().map(|spec| match spec.marked {
        marked if marked.overlaps(pattern.nonvar()) => Hold::None,
        marked if marked.within(pattern.free()) => Hold::Sure,
        marked if marked.within(pattern.positions(|arg| matches!(arg, Arg::Free | Arg::Known(Type::Open)))) => {
            Hold::Likely
        }
        _ => Hold::Unsure,
    });
    holds.max().unwrap_or(Hold::None)
}
