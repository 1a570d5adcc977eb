//! The goals of a clause that runs in one direction. Each takes its inputs from what is already bound.

use fastrand::Rng;

use super::{Power, Procedure, chance, pick, stock, value};
use crate::differential::model::{Goal, Role, Sort};

const NESTING: usize = 2;

pub struct Body<'a> {
    pub random: &'a mut Rng,
    pub goals: Vec<Goal>,
    /// Whether the next goal may have several answers. Ahead of a commitment none may, since a shuffle
    /// would change which is the first.
    pub may_branch: bool,
    callable: &'a [Procedure],
    power: Power,
    /// The latest last.
    bound: Vec<(String, Sort)>,
    variable_count: usize,
    depth: usize,
}

impl<'a> Body<'a> {
    pub(super) fn new(owner: &Procedure, callable: &'a [Procedure], random: &'a mut Rng) -> Self {
        let (power, may_branch) = (owner.power, owner.has_several_answers);
        Body { random, goals: Vec::new(), may_branch, callable, power, bound: Vec::new(), variable_count: 0, depth: 0 }
    }

    /// A variable that no later goal will pick.
    pub fn private(&mut self, sort: Sort) -> String {
        self.variable_count += 1;
        format!("{}{}", ["N", "L", "T", "P"][sort as usize], self.variable_count)
    }

    pub fn fresh(&mut self, sort: Sort) -> String {
        let name = self.private(sort);
        self.bound.push((name.clone(), sort));
        name
    }

    /// A bound variable, most likely a recent one, so that goals feed each other.
    pub fn variable(&mut self, sort: Sort) -> String {
        let fitting: Vec<_> = self.bound.iter().rev().filter(|(_, own)| *own == sort).collect();
        if fitting.is_empty() {
            let size = self.random.usize(..3);
            return value(sort, size, self.random);
        }
        fitting[self.random.usize(..fitting.len()).min(self.random.usize(..fitting.len()))].0.clone()
    }

    pub fn term(&mut self, sort: Sort) -> String {
        let inner = self.variable(sort);
        match sort {
            _ if chance(self.random, 55) => inner,
            Sort::Integer => inner,
            Sort::List => format!("[{}|{inner}]", self.variable(Sort::Integer)),
            Sort::Tree => format!("fork({inner}, {}, {})", self.variable(Sort::Integer), self.variable(sort)),
            Sort::Peano => format!("s({inner})"),
        }
    }

    pub fn push(&mut self, text: String, role: Role, binds: &[String]) -> &mut Goal {
        self.goals.push(Goal { binds: binds.to_vec(), ..Goal::new(text, role) });
        self.goals.last_mut().unwrap()
    }

    pub fn unify(&mut self, variable: &str, term: &str, binds: &[String]) {
        let [left, right] = if chance(self.random, 80) { [variable, term] } else { [term, variable] };
        self.push(format!("{left} = {right}"), Role::Plain, binds);
    }

    pub fn steps(&mut self, most: usize) {
        for _ in 0..self.random.usize(..=most) {
            self.step();
        }
    }

    pub fn step(&mut self) {
        let nests = self.depth < NESTING;
        let (negates, commits) = (nests && self.power >= Power::Negation, nests && self.power == Power::Commitment);
        match self.random.u8(..30) {
            0..=1 => self.comparison(),
            2..=3 => self.division(),
            4..=5 => self.construction(),
            6..=7 => self.higher_order(),
            8..=9 if nests && self.may_branch => self.branches(None),
            10..=11 if negates => self.negation(),
            12..=13 if negates => self.collection(),
            14..=16 if negates => self.conditional(),
            17 if commits && self.may_branch => self.type_test(),
            18 if commits => self.first_member(),
            19..=21 => self.call_one_of(&stock::library()),
            22..=24 => self.arithmetic(),
            _ => self.call_one_of(self.callable),
        }
    }

    fn arithmetic(&mut self) {
        let (a, b) = (self.variable(Sort::Integer), self.variable(Sort::Integer));
        let forms = [format!("{a} + {b}"), format!("{a} - {b}"), format!("2 * {a}"), format!("max({a}, {b}) mod 3")];
        let (expression, result) = (pick(self.random, &forms), self.fresh(Sort::Integer));
        self.push(format!("{result} is {expression}"), Role::Plain, &[result]);
    }

    pub fn comparison(&mut self) {
        let (a, b) = (self.variable(Sort::Integer), self.variable(Sort::Integer));
        let relation = pick(self.random, &["=< 2 +", "> -3 +", "=\\= 1 +", "=<", ">="]);
        self.push(format!("{a} {relation} {b}"), Role::Test, &[]);
    }

    fn division(&mut self) {
        let (dividend, divisor) = (self.variable(Sort::Integer), self.variable(Sort::Integer));
        let (guard, operator) = (pick(self.random, &["=\\= 0", "> 0"]), pick(self.random, &["//", "mod"]));
        self.push(format!("{divisor} {guard}"), Role::Guard, &[]);
        let result = self.fresh(Sort::Integer);
        self.push(format!("{result} is {dividend} {operator} {divisor}"), Role::Plain, &[result]);
    }

    fn construction(&mut self) {
        let sort = pick(self.random, &[Sort::Integer, Sort::List, Sort::List, Sort::Tree, Sort::Peano]);
        let (term, result) = (self.term(sort), self.fresh(sort));
        self.unify(&result, &term, std::slice::from_ref(&result));
    }

    fn allows(&self, procedure: &Procedure) -> bool {
        procedure.power <= self.power && (self.may_branch || !procedure.has_several_answers)
    }

    fn call_one_of(&mut self, procedures: &[Procedure]) {
        let allowed: Vec<_> = procedures.iter().filter(|procedure| self.allows(procedure)).collect();
        match self.random.choice(allowed) {
            Some(procedure) => {
                let inputs: Vec<_> = procedure.sorts(true).into_iter().map(|sort| self.term(sort)).collect();
                self.call(procedure, &inputs);
            }
            None => self.arithmetic(),
        }
    }

    /// Returns the outputs.
    pub(super) fn call(&mut self, procedure: &Procedure, inputs: &[String]) -> Vec<String> {
        let known = self.bound.len();
        let output = |sort| match sort {
            Sort::List if procedure.power == Power::Logic && chance(self.random, 6) => {
                format!("[{}|{}]", self.fresh(Sort::Integer), self.fresh(sort))
            }
            _ => self.fresh(sort),
        };
        let outputs: Vec<_> = procedure.sorts(false).into_iter().map(output).collect();
        let mut text = procedure.apply(inputs, &outputs);
        if let (true, [.., list], [.., rest]) = (procedure.is_grammar, inputs, &outputs[..]) {
            text = format!("phrase({text}, {list}, {rest})");
        }
        let binds: Vec<_> = self.bound[known..].iter().map(|(name, _)| name.clone()).collect();
        self.push(text, Role::Plain, &binds).is_pinned = procedure.power == Power::Commitment;
        outputs
    }

    fn higher_order(&mut self) {
        let uses = [("maplist", "Ii", "Ll"), ("maplist", "IIi", "Ll"), ("maplist", "I", "L"), ("foldl", "IIi", "LIi")];
        let (name, closure_sorts, sorts) = pick(self.random, &uses);
        let Some(closure) = self.callable.iter().find(|one| one.has_sorts(closure_sorts) && self.allows(one)) else {
            return self.call_one_of(self.callable);
        };
        let closure_text = match (name, closure_sorts) {
            ("maplist", "IIi") => format!("{}({})", closure.name, self.variable(Sort::Integer)),
            _ => closure.name.clone(),
        };
        let procedure = Procedure { power: closure.power, ..Procedure::new(name, sorts, closure.has_several_answers) };
        self.call_one_of(&[procedure]);
        let goal = self.goals.last_mut().unwrap();
        goal.text = goal.text.replacen('(', &format!("({closure_text}, "), 1);
    }

    /// The goals that `fill` adds, whose variables stay inside them.
    fn nested(&mut self, may_branch: bool, fill: impl FnOnce(&mut Self)) -> Vec<Goal> {
        let (outer, known, branched) = (std::mem::take(&mut self.goals), self.bound.len(), self.may_branch);
        (self.depth, self.may_branch) = (self.depth + 1, may_branch);
        fill(self);
        (self.depth, self.may_branch) = (self.depth - 1, branched);
        self.bound.truncate(known);
        std::mem::replace(&mut self.goals, outer)
    }

    fn push_compound(&mut self, text: String, parts: Vec<Vec<Goal>>, result: Option<(String, Sort)>) -> &mut Goal {
        let binds: Vec<_> = result.iter().map(|(name, _)| name.clone()).collect();
        self.bound.extend(result);
        let goal = self.push(text, Role::Plain, &binds);
        goal.is_pinned = parts.iter().flatten().any(|inner| inner.is_pinned);
        goal.parts = parts;
        goal
    }

    fn negation(&mut self) {
        let (item, list, other) = (self.variable(Sort::Integer), self.variable(Sort::List), self.term(Sort::List));
        if chance(self.random, 50) {
            let tests =
                [format!("\\+ member({item}, {list})"), format!("{list} \\== {other}"), format!("{item} \\= 2")];
            let test = pick(self.random, &tests);
            self.push(test, Role::Test, &[]);
        } else {
            let inside = self.nested(true, |body| {
                body.step();
                let subject = body.variable(Sort::Integer);
                body.push(format!("{subject} > 3"), Role::Test, &[]);
            });
            self.push_compound("\\+ ( # )".into(), vec![inside], None);
        }
    }

    fn collection(&mut self) {
        let mut template = String::new();
        let inside = self.nested(true, |body| {
            let list = body.variable(Sort::List);
            body.call(&Procedure::new("member", "iL", true), &[list]);
            body.steps(2);
            template = body.variable(Sort::Integer);
        });
        // The order of the answers is not kept, so they are sorted before anything sees them.
        let found = self.private(Sort::List);
        // Ahead of the goal that binds it, an outer variable would read as the template's own.
        let is_outer = self.bound.iter().any(|(name, _)| *name == template);
        let goal = self.push_compound(format!("findall({template}, ( # ), {found})"), vec![inside], None);
        goal.binds = vec![found.clone()];
        goal.is_pinned |= is_outer;
        self.call(&Procedure::new("msort", "Ll", false), &[found]);
    }

    fn conditional(&mut self) {
        let is_free = self.power == Power::Commitment && self.random.bool();
        let condition = self.nested(false, |body| {
            if is_free {
                body.step();
            }
            body.comparison();
        });
        self.branches(Some(condition));
        self.goals.last_mut().unwrap().is_pinned |= is_free;
    }

    /// An if-then-else, or without a condition a disjunction. Both branches bind one result.
    fn branches(&mut self, condition: Option<Vec<Goal>>) {
        let sort = pick(self.random, &[Sort::Integer, Sort::List]);
        let result = self.private(sort);
        let branches = [(); 2].map(|()| {
            self.nested(self.may_branch, |body| {
                body.steps(2);
                let term = body.term(sort);
                body.unify(&result, &term, std::slice::from_ref(&result));
            })
        });
        let text = if condition.is_some() { "( # -> # ; # )" } else { "( # ; # )" };
        self.push_compound(text.into(), condition.into_iter().chain(branches).collect(), Some((result, sort)));
    }

    fn type_test(&mut self) {
        let (number, item, result) =
            (self.variable(Sort::Integer), self.private(Sort::Integer), self.fresh(Sort::Integer));
        self.push(format!("member({item}, [none, {number}, 1])"), Role::Plain, std::slice::from_ref(&item));
        self.push(format!("integer({item})"), Role::Guard, &[]).is_pinned = true;
        self.push(format!("{result} is {item} + 1"), Role::Plain, &[result]);
    }

    /// Commits to one of several answers, whose order no shuffle changes.
    fn first_member(&mut self) {
        let (list, item) = (self.term(Sort::List), self.private(Sort::Integer));
        let member = Goal { binds: vec![item.clone()], ..Goal::new(format!("member({item}, {list})"), Role::Plain) };
        let inside = vec![member, Goal::new(format!("{item} > 0"), Role::Test)];
        self.push_compound("once(( # ))".into(), vec![inside], Some((item, Sort::Integer))).is_pinned = true;
    }
}
