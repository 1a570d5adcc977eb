//! Breaks the goals of a conjunction into pieces, by following one typical run of each.
//!
//! A call is followed into its clause wherever the shapes of its lists leave one clause, or one that
//! recurs. So the pieces show which item of a list is bound when, and which items each check needs.
//! Any other call is one piece. Nothing here has to be right: it only chooses among safe orders.

use itertools::Itertools;

use super::forecast::{Effort, Forecast, Input, Piece, PieceId};
use super::handover;
use super::odds::{self, Domain, EVEN};
use super::sketch::{Frame, Sketch, Value};
use crate::analysis::flow::{Action, Arg, ClauseRun, Flow, Match, ProcedureId, Run, Step};
use crate::analysis::waiting::{are_rivals, is_bundle, is_choice_of_tests};
use crate::program::{Functor, GoalKind, Positions, Type};
use crate::synthesis::modelling::Subject;
use crate::synthesis::pruning::is_test;
use crate::synthesis::search::Bits;

/// How many calls of one goal are followed, and how large the sketch of all may grow.
const CALLS: usize = 600;
const CELLS: usize = 40_000;
/// The work of a call that is not followed.
const UNSEEN: f64 = 64.0;

/// `typical` is the length of a list, and the width of a range, of which nothing is known.
pub fn forecast<'p>(flow: &Flow<'p>, subject: &Subject<'p>, run: &Run<'p>, typical: usize) -> Forecast {
    let mut sketch = Sketch::new(typical);
    let frame = sketch.frame(subject.clause.variable_count);
    let mut unfolder = Unfolder {
        flow,
        sketch,
        pieces: Vec::new(),
        arrivals: Vec::new(),
        subsets: Bits::EMPTY,
        guessers: Bits::EMPTY,
        goal: 0,
        domain: Domain::new(typical),
        calls: 0,
        open: Vec::new(),
    };
    for step in &run.steps {
        (unfolder.goal, unfolder.calls) = (subject.index_of(step.goal), 0);
        for operand in step.operands.iter().filter(|operand| !operand.ty.has_holes()) {
            unfolder.sketch.fill(frame.value_of(operand.var), None, None);
        }
        unfolder.step(step, Place { frame, entry: None });
    }
    let Unfolder { pieces, arrivals, subsets, guessers, .. } = unfolder;
    Forecast { pieces, arrivals, subsets, guessers }
}

struct Unfolder<'a, 'p> {
    flow: &'a Flow<'p>,
    sketch: Sketch,
    pieces: Vec<Piece>,
    arrivals: Vec<(Input, PieceId)>,
    subsets: Bits,
    guessers: Bits,
    /// The goal of the conjunction that is being followed.
    goal: usize,
    domain: Domain,
    calls: usize,
    /// The procedures that have been entered and not left.
    open: Vec<ProcedureId>,
}

#[derive(Clone, Copy)]
struct Place {
    frame: Frame,
    /// The piece that chose the clause.
    entry: Option<PieceId>,
}

fn recurs(run: &Run) -> bool {
    run.all_steps().any(Step::recurs)
}

/// How many steps at the start of a body only decide whether this is the right clause.
fn guard_length(run: &Run) -> usize {
    let is_guard = |step: &&Step| matches!(step.action, Action::Primitive) && step.writes.is_empty();
    run.steps.iter().take_while(is_guard).count()
}

/// Whether a clause would be entered while a test in it is still waiting.
fn has_waiting_test(flow: &Flow, clause: &ClauseRun) -> bool {
    let mut opening = clause.body.iter().flat_map(|body| &body.steps).take_while(|step| !step.recurs());
    opening.any(|step| flow.traits(step).fails && awaited_arguments(clause, step).is_none())
}

/// The arguments that a built-in reads, if it reads nothing else. By the B-ground rule, it is then the
/// predicate that waits for them.
fn awaited_arguments(clause: &ClauseRun, step: &Step) -> Option<Vec<usize>> {
    let inputs = step.operands.iter().filter(|operand| !operand.is_free);
    let positions = inputs.map(|operand| clause.position_of(operand.value.as_var()?));
    (step.call().is_none() && step.own_traits.fails && !is_bundle(clause)).then(|| positions.collect())?
}

impl<'a, 'p> Unfolder<'a, 'p> {
    fn next_id(&self) -> PieceId {
        PieceId(self.pieces.len())
    }

    fn push(&mut self, mut needs: Vec<PieceId>, effort: Effort, place: Place) -> PieceId {
        let id = self.next_id();
        needs.extend(place.entry);
        needs.retain(|need| *need < id);
        needs.sort_unstable();
        needs.dedup();
        let choice = if effort.answers > 1.0 { Some(id) } else { self.last_choice(&needs) };
        self.pieces.push(Piece { goal: self.goal, needs, effort, is_filter: effort.answers <= EVEN, choice });
        id
    }

    fn last_choice(&self, pieces: &[PieceId]) -> Option<PieceId> {
        pieces.iter().filter_map(|id| self.pieces[id.0].choice).max()
    }

    fn hangs_on_a_choice(&self, values: &[Value]) -> bool {
        self.last_choice(&self.sketch.read(values).1).is_some()
    }

    fn note_arrivals(&mut self, step: &Step, args: &[Value], place: Place) {
        let inputs = match step.goal.callee() {
            Some(callee) => args.iter().enumerate().map(|(at, arg)| (Input::Argument(callee, at), *arg)).collect_vec(),
            None => {
                let variables = step.goal.variables.iter();
                variables.map(|var| (Input::Operand(step.goal.id, *var), place.frame.value_of(*var))).collect()
            }
        };
        for (input, value) in inputs {
            self.arrivals.extend(self.last_choice(&self.sketch.read(&[value]).1).map(|choice| (input, choice)));
        }
    }

    /// One piece that reads all of these terms and binds the rest of them.
    fn whole(&mut self, values: &[Value], effort: Effort, place: Place) -> PieceId {
        let id = self.push(self.sketch.read(values).1, effort, place);
        values.iter().for_each(|value| self.sketch.fill(*value, None, Some(id)));
        id
    }

    /// The effort of some work, which leaves no trace.
    fn aside(&mut self, work: impl FnOnce(&mut Self)) -> Effort {
        let (start, sketch, domain) = (self.pieces.len(), self.sketch.clone(), self.domain);
        work(self);
        (self.sketch, self.domain) = (sketch, domain);
        self.pieces.drain(start..).map(|piece| piece.effort).fold(Effort::NONE, Effort::then)
    }

    fn run(&mut self, run: &'a Run<'p>, place: Place) {
        run.steps.iter().for_each(|step| self.step(step, place));
    }

    /// A run that is known to be the one that applies, so that its guard passes.
    fn chosen_run(&mut self, run: &'a Run<'p>, place: Place) {
        let (guard, rest) = run.steps.split_at(guard_length(run));
        for step in guard {
            self.whole(&variables(step, place), Effort::check(1.0), place);
        }
        rest.iter().for_each(|step| self.step(step, place));
    }

    fn step(&mut self, step: &'a Step<'p>, place: Place) {
        let args = step.goal.arguments().into_iter().map(|arg| self.sketch.build(arg, place.frame)).collect_vec();
        self.note_arrivals(step, &args, place);
        let passes = if step.own_traits.fails {
            self.domain.passes(step.goal, odds::is_bound_check(step.goal) && self.is_threshold(step, &args))
        } else {
            1.0
        };
        match (&step.action, &step.goal.kind) {
            (Action::Call(call), _) if self.calls < CALLS && self.sketch.size() < CELLS => {
                self.calls += 1;
                self.open.push(call.procedure);
                self.call(step, call.procedure, &args, place);
                self.open.pop();
            }
            (Action::Call(_) | Action::Unverified(_), _) => {
                self.whole(&args, Effort { work: UNSEEN, answers: 1.0 }, place);
            }
            (Action::Compound(runs), _) => self.compound(step, runs, place),
            (_, GoalKind::Unify(..)) => {
                let needs = self.sketch.unify(args[0], args[1], self.next_id());
                let answers = if step.writes.is_empty() { passes } else { 1.0 };
                self.push(needs, Effort::check(answers), place);
            }
            (_, GoalKind::Builtin { builtin, .. }) if !step.goal.is_comparison() => {
                self.builtin(step, builtin.key.name.as_str(), &args, passes, place)
            }
            _ => {
                let id = self.whole(&args, Effort::check(passes), place);
                self.pieces[id.0].is_filter |= odds::is_bound_check(step.goal);
            }
        }
    }

    fn is_threshold(&self, step: &Step, sides: &[Value]) -> bool {
        let is_fixed = |side: &Value| !self.hangs_on_a_choice(&[*side]);
        let mut runs = self.open.last().into_iter().flat_map(|id| self.flow[*id].all_runs());
        let own = runs.find(|(_, run)| run.steps.iter().any(|other| other.goal.id == step.goal.id));
        let is_far_off = match own.and_then(|(_, run)| odds::running_total(run, step)) {
            // A total gets to a fixed bound in the end, but need not get to one that comes with each item.
            Some(sum) => {
                !sides.iter().any(is_fixed) && step.goal.variables.iter().any(|var| !sum.variables.contains(var))
            }
            None => sides.iter().any(is_fixed),
        };
        is_far_off && !odds::measures_distance(step.goal)
    }

    fn builtin(&mut self, step: &Step, name: &str, args: &[Value], passes: f64, place: Place) {
        let sketch = &self.sketch;
        let longest = args.iter().filter_map(|arg| sketch.length(*arg)).max();
        let width = |low: Value, high: Value| {
            usize::try_from(sketch.integer(high)?.checked_sub(sketch.integer(low)?)?.checked_add(1)?).ok()
        };
        let (is_test, mut size) = (step.writes.is_empty(), longest);
        match (name, args) {
            ("permutation", [from, to]) if !is_test => {
                let (from, to) = if sketch.read(&[*from]).0.is_empty() { (from, to) } else { (to, from) };
                return self.permutation(*from, *to, longest.unwrap_or(self.sketch.typical), place);
            }
            ("length", [list, length]) if !is_test && sketch.read(&[*length]).0.is_empty() => {
                let count = sketch.integer(*length).and_then(|count| usize::try_from(count).ok());
                let id = self.whole(&[*length], Effort::check(1.0), place);
                self.sketch.lay_out(*list, count.unwrap_or(self.sketch.typical), Some(id));
                return;
            }
            ("between" | "numlist", [low, high, _]) => size = width(*low, *high),
            _ => {}
        }
        let count = size.unwrap_or(self.sketch.typical) as f64;
        let effort = match step.operands.iter().all(|operand| self.flow.program.types.is_constant(&operand.ty)) {
            _ if step.own_traits.branches && !is_test => Effort::choice(count),
            _ if !is_test => Effort { work: count, answers: passes },
            _ if step.goal.folds_a_written_list() => Effort { work: 2.0 * count, answers: passes },
            true => Effort::check(passes.min(EVEN)),
            false => Effort { work: count, answers: passes.min(EVEN) },
        };
        self.domain.note_choice(effort.answers);
        let id = self.push(self.sketch.read(args).1, effort, place);
        args.iter().for_each(|arg| self.sketch.fill(*arg, size.filter(|_| name == "numlist"), Some(id)));
    }

    /// The library's `permutation/2` lays out the whole list, and then picks its items from the front.
    fn permutation(&mut self, from: Value, to: Value, length: usize, place: Place) {
        let mut last = self.whole(&[from], Effort::check(1.0), place);
        self.domain.note_choice(length as f64);
        for (done, item) in self.sketch.lay_out(to, length, Some(last)).into_iter().enumerate() {
            let left = length.saturating_sub(done).max(1) as f64;
            last =
                self.whole(&[item], Effort { work: 3.0 * left, answers: left }, Place { entry: Some(last), ..place });
        }
    }

    fn compound(&mut self, step: &'a Step<'p>, runs: &'a [Run<'p>], place: Place) {
        let is_conditional = matches!(step.goal.kind, GoalKind::IfThenElse { .. });
        let (conditions, branches) = runs.split_at(usize::from(is_conditional).min(runs.len()));
        if let (GoalKind::Group(_), [inner]) = (&step.goal.kind, runs) {
            return self.run(inner, place);
        }
        // A branch that opens with `=` is ruled out at once, as by a head.
        let is_tested = |branch: &&Run<'p>| {
            let can_fail = branch.steps.iter().any(|step| !step.recurs() && self.flow.traits(step).fails);
            can_fail && branch.steps.first().is_some_and(|first| !matches!(first.goal.kind, GoalKind::Unify(..)))
        };
        if matches!(step.goal.kind, GoalKind::Or(_))
            && !is_choice_of_tests(self.flow, step)
            && branches.iter().filter(is_tested).count() > 1
            && self.hangs_on_a_choice(&variables(step, place))
        {
            self.guessers |= Bits::only(self.goal);
        }
        let condition = self.aside(|this| conditions.iter().for_each(|run| this.run(run, place)));
        if !step.goal.is_enclosure()
            && branches.iter().any(recurs)
            && let Some(branch) = branches.iter().find(|branch| recurs(branch) != self.is_deep())
        {
            let asked = conditions.iter().flat_map(|run| &run.steps).flat_map(|step| variables(step, place));
            let choices = branches.iter().filter(|branch| recurs(branch) && guard_length(branch) == 0).count();
            let answers = if is_conditional || self.is_deep() { 1.0 } else { choices.max(1) as f64 };
            let entry = self.whole(&asked.collect_vec(), Effort { work: condition.work, answers }, place);
            return self.chosen_run(branch, Place { entry: Some(entry), ..place });
        }
        let efforts = branches.iter().map(|branch| self.aside(|this| this.run(branch, place))).collect_vec();
        let holds = condition.answers.min(1.0);
        let odds = if is_conditional { [holds, 1.0 - holds] } else { [1.0; 2] };
        let weighted = efforts.iter().zip(odds.into_iter().chain(std::iter::repeat(1.0)));
        let all = weighted.fold(Effort { answers: 0.0, ..condition }, |all, (effort, answers)| {
            all.or(Effort { work: 0.0, answers }.then(*effort))
        });
        let answers = match &step.goal.kind {
            GoalKind::Not(_) => 1.0 / (1.0 + all.answers / (1.0 - all.answers.min(EVEN))),
            GoalKind::Collect { .. } => 1.0,
            _ => self.likely_answers(step, all.answers),
        };
        let answers = if answers < 1.0 { answers.min(self.domain.unequal()) } else { answers };
        let answers = self.misses_table(step).unwrap_or(answers);
        let id = self.whole(&variables(step, place), Effort { answers, ..all }, place);
        self.pieces[id.0].is_filter |=
            matches!(step.goal.kind, GoalKind::Or(_)) && branches.iter().all(|run| is_tested(&run));
    }

    /// For a negated look in a table of facts, the odds that candidates are not in it.
    fn misses_table(&self, negation: &Step) -> Option<f64> {
        let (GoalKind::Not(inside), [run]) = (&negation.goal.kind, negation.runs()) else { return None };
        let rows = handover::rows(self.flow, run.steps.iter().exactly_one().ok()?)?;
        Some(1.0 - (rows as f64 * self.domain.equal().powi(inside.inputs.len() as i32)).min(EVEN))
    }

    /// A count of answers, within what the analysis knows of the step.
    fn likely_answers(&self, step: &Step, answers: f64) -> f64 {
        match (self.flow.traits(step).fails, step.writes.is_empty()) {
            (true, true) if answers >= 1.0 => EVEN,
            (false, _) => answers.max(1.0),
            _ => answers,
        }
    }

    /// Whether a recursion that no list bounds has gone on for long enough.
    fn is_deep(&self) -> bool {
        self.open.iter().filter(|id| Some(*id) == self.open.last()).count() > self.sketch.typical
    }

    fn bound(&self, args: &[Value]) -> Positions {
        Positions::matching(args, |arg| !self.sketch.is_hole(*arg))
    }

    fn call(&mut self, step: &Step, id: ProcedureId, args: &[Value], place: Place) {
        let procedure = &self.flow[id];
        let length = args.iter().filter_map(|arg| self.sketch.length(*arg)).max().filter(|length| *length > 1);
        let typical = self.sketch.typical;
        let mut fits = |clause: &ClauseRun| {
            let mut pairs = clause.clause.head.iter().zip(args);
            !pairs.any(|(term, arg)| self.sketch.clashes(term, *arg, length.unwrap_or(typical)))
        };
        let live = procedure.clauses.iter().filter(|clause| clause.body.is_some() && fits(clause)).collect_vec();
        let structures = procedure.pattern.positions(|arg| !is_constant(self.flow, arg));
        if are_rivals(self.flow, live.iter().copied().filter(|clause| has_waiting_test(self.flow, clause)))
            && self.hangs_on_a_choice(&structures.iter().map(|at| args[at]).collect_vec())
        {
            self.guessers |= Bits::only(self.goal);
        }
        let (onward, last): (Vec<&ClauseRun>, Vec<&ClauseRun>) =
            live.iter().partition(|clause| clause.body.as_ref().is_some_and(recurs));
        let exhausts = |clause: &&&ClauseRun| {
            clause.clause.head.iter().zip(args).any(|(term, arg)| term.is_nil() && self.sketch.is_nil(*arg))
        };
        let is_unguarded = |clause: &&&ClauseRun| clause.body.as_ref().is_some_and(|body| guard_length(body) == 0);
        match (&live[..], &onward[..], last.iter().find(exhausts)) {
            ([only], ..) => self.enter(only, args, None, place),
            (_, [], _) => self.table(step, &live, args, place),
            (.., Some(end)) => self.enter(end, args, Some(1.0), place),
            _ if compares_structures(self.flow, step, id) => {
                self.whole(args, Effort { work: typical as f64 / 2.0, answers: EVEN }, place);
            }
            _ if procedure.traits.branches
                && last.iter().any(|clause| self.applies_throughout(id, clause, self.bound(args))) =>
            {
                self.scan(step, id, &last, args, place)
            }
            _ if self.is_deep() && !last.is_empty() => self.enter(last[0], args, Some(1.0), place),
            (_, [first, ..], _) => {
                let is_free = procedure.traits.branches && onward.iter().any(|clause| is_unguarded(&clause));
                let bound = self.bound(args);
                let adds_nothing = |clause: &&ClauseRun| {
                    (0..args.len()).any(|at| !bound.contains(at) && clause.clause.head[at].as_var().is_some())
                };
                if is_free && onward.len() > 1 && onward.iter().any(adds_nothing) {
                    self.subsets |= Bits::only(self.goal);
                }
                self.enter(first, args, Some(if is_free { onward.len() as f64 } else { 1.0 }), place)
            }
        }
    }

    /// Whether a clause that ends a recursion gives an answer at each level, as `member/2`'s does.
    fn applies_throughout(&self, id: ProcedureId, clause: &ClauseRun, bound: Positions) -> bool {
        let is_at_the_end = |found: &Match| match found {
            Match::Split { functor, .. } => matches!(functor, Functor::Constant(_)),
            Match::Equate(a, b) => [a, b].into_iter().all(|leaf| clause.position_of(*leaf).is_some()),
        };
        let mut results = self.flow[id].exit.iter().flatten().enumerate().filter(|(at, _)| !bound.contains(*at));
        let passes_a_value = results.any(|(_, ty)| self.flow.program.types.is_constant(ty));
        let is_guarded = clause.body.as_ref().is_some_and(|body| guard_length(body) > 0);
        !odds::checks(clause, bound).any(is_at_the_end) && (!is_guarded || passes_a_value)
    }

    /// With `choices`, other clauses were in question too, and so many of them apply.
    fn enter(&mut self, clause: &'a ClauseRun<'p>, args: &[Value], choices: Option<f64>, outer: Place) {
        let Some(body) = &clause.body else { return };
        let bound = self.bound(args);
        let (frame, mut needs) = (self.sketch.frame(clause.clause.variable_count), Vec::new());
        for (term, arg) in clause.clause.head.iter().zip(args) {
            let written = self.sketch.build(term, frame);
            needs.extend(self.sketch.unify(written, *arg, self.next_id()));
        }
        for positions in body.steps.iter().filter_map(|step| awaited_arguments(clause, step)) {
            needs.extend(self.sketch.read(&positions.into_iter().map(|at| args[at]).collect_vec()).1);
        }
        let answers = match choices {
            _ if !self.subsets.is_empty() && odds::demands_a_total(clause, bound) => self.domain.equal(),
            Some(choices) => choices,
            None => odds::head_matches(&[clause], bound, self.domain),
        };
        let place = Place { frame, entry: Some(self.push(needs, Effort::choice(answers), outer)) };
        if choices.is_some() { self.chosen_run(body, place) } else { self.run(body, place) }
    }

    /// The clauses' answers together, if each is tried once.
    fn alternatives(&mut self, clauses: &[&'a ClauseRun<'p>], args: &[Value], place: Place) -> Effort {
        let mut all = Effort { work: 0.0, answers: 0.0 };
        for clause in clauses {
            all = all.or(match &clause.body {
                Some(body) if !body.steps.is_empty() => self.aside(|this| this.enter(clause, args, None, place)),
                _ => Effort::check(1.0),
            });
        }
        Effort { work: 1.0, answers: odds::head_matches(clauses, self.bound(args), self.domain) }.then(all)
    }

    /// Several clauses, none of which recurs.
    fn table(&mut self, step: &Step, clauses: &[&'a ClauseRun<'p>], args: &[Value], place: Place) {
        let mut effort = if clauses.is_empty() { Effort::check(1.0) } else { self.alternatives(clauses, args, place) };
        effort.answers = self.likely_answers(step, effort.answers);
        self.domain.note_choice(effort.answers);
        let bound = self.bound(args);
        let id = self.whole(args, effort, place);
        let is_lookup = !step.writes.is_empty() && clauses.iter().all(|clause| odds::checks(clause, bound).count() > 0);
        self.pieces[id.0].is_filter |= is_lookup || are_rivals(self.flow, clauses.iter().copied());
    }

    /// A recursion that goes along a list or a range, and answers at each item.
    fn scan(&mut self, step: &Step, id: ProcedureId, last: &[&'a ClauseRun<'p>], args: &[Value], place: Place) {
        let procedure = &self.flow[id];
        let is_list = |at: &usize| matches!(procedure.pattern.0[*at], Arg::Known(Type::List(_)));
        let length = (0..args.len()).filter(is_list).filter_map(|at| self.sketch.length(args[at])).max();
        let count = length.unwrap_or(self.sketch.typical);
        let is_lookup = last.iter().any(|clause| odds::checks(clause, self.bound(args)).count() > 1);
        let answers = self.likely_answers(step, if is_lookup { 1.0 } else { count.max(1) as f64 });
        self.domain.note_choice(answers);
        let piece = self.push(self.sketch.read(args).1, Effort { work: 2.0 * count as f64, answers }, place);
        self.pieces[piece.0].is_filter |= is_lookup;
        // With an item, as from `select/3`, a list comes back shorter. Alone, it has had one put in.
        let takes_one = step.writes.len() > 1 || is_lookup;
        let length = if takes_one { count.saturating_sub(1) } else { count + 1 };
        for (arg, ty) in args.iter().zip(procedure.exit.iter().flatten()) {
            self.sketch.fill(*arg, matches!(ty, Type::List(_)).then_some(length), Some(piece));
        }
    }
}

fn is_constant(flow: &Flow, arg: &Arg) -> bool {
    matches!(arg, Arg::Known(ty) if flow.program.types.is_constant(ty))
}

/// Whether a test walks down terms of a declared type, such as two Peano numbers. The sketch has no shapes for those.
fn compares_structures(flow: &Flow, step: &Step, id: ProcedureId) -> bool {
    let is_declared = |arg: &&Arg| matches!(arg, Arg::Known(Type::Declared(..))) && !is_constant(flow, arg);
    is_test(flow, step) && flow[id].pattern.0.iter().filter(is_declared).count() > 1
}

fn variables(step: &Step, place: Place) -> Vec<Value> {
    step.goal.variables.iter().map(|var| place.frame.value_of(*var)).collect()
}
