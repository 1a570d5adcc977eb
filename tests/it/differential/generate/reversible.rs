//! Pure predicates that lose nothing of their input, and so run backwards too.
//!
//! A clause holds a bag of terms. Each goal takes some out and puts its results in, and at the end all
//! that is left is packed into the outputs. Read from the end, that is a well-moded clause as well.

use fastrand::Rng;

use super::{Builder, Procedure, chance, pick};
use crate::differential::model::{Clause, Goal, Role, Sort};

impl Builder<'_> {
    pub(super) fn add_reversible(&mut self, is_declared: bool) {
        let sorts = pick(self.random, &["Ll", "Ll", "Ll", "lL", "Tl", "Tl", "Lll", "Lt", "Tt", "Pp"]);
        let procedure = Procedure { is_reversible: true, ..Procedure::new(&self.fresh_name("link"), sorts, true) };
        let joiner = match sorts {
            "Pp" => "add",
            _ => pick(self.random, &["join", "join", "append"]),
        };
        if joiner != "append" {
            self.add_stock(joiner);
        }
        let joiner = if joiner == "append" { joiner.into() } else { format!("{joiner}→") };

        let empty = |is_input| procedure.sorts(is_input).into_iter().map(|sort| empty(sort).into()).collect::<Vec<_>>();
        let mut clauses = vec![Clause { head: procedure.apply(&empty(true), &empty(false)), body: Vec::new() }];
        for _ in 0..pick(self.random, &[1, 1, 1, 2]) {
            let bag = Bag { random: self.random, terms: Vec::new(), goals: Vec::new(), variables: Vec::new() };
            clauses.push(bag.clause(&procedure, &self.callable, &joiner));
        }
        self.define(procedure, clauses, is_declared);
    }
}

fn empty(sort: Sort) -> &'static str {
    ["0", "[]", "tip", "z"][sort as usize]
}

struct Bag<'r> {
    random: &'r mut Rng,
    terms: Vec<(String, Sort)>,
    goals: Vec<Goal>,
    variables: Vec<(String, Sort)>,
}

impl Bag<'_> {
    fn clause(mut self, owner: &Procedure, callable: &[Procedure], joiner: &str) -> Clause {
        let (input, outputs) = (owner.sorts(true)[0], owner.sorts(false));
        let smaller: Vec<_> = (0..if input == Sort::Tree { 2 } else { 1 }).map(|_| self.fresh(input)).collect();
        let pattern = match input {
            Sort::Tree => format!("fork({}, {}, {})", smaller[0], self.put_fresh(Sort::Integer), smaller[1]),
            Sort::List => format!("[{}|{}]", self.put_fresh(Sort::Integer), smaller[0]),
            _ => format!("s({})", smaller[0]),
        };
        smaller.into_iter().for_each(|part| self.call(owner, &[part]));

        let packed = outputs[0];
        for _ in 0..self.random.usize(..=2) {
            self.convert(callable, packed);
        }
        self.test();
        let mut results: Vec<_> =
            outputs[1..].iter().map(|sort| self.take(*sort).unwrap_or(empty(*sort).into())).collect();
        let mut result = self.pack(packed, joiner);
        if chance(self.random, 20) {
            let whole = self.fresh(packed);
            self.goals
                .push(Goal { binds: vec![whole.clone()], ..Goal::new(format!("{whole} = {result}"), Role::Plain) });
            result = whole;
        }
        results.insert(self.random.usize(..=results.len()), result);
        Clause { head: owner.apply(&[pattern], &results), body: self.goals }
    }

    fn fresh(&mut self, sort: Sort) -> String {
        let name = format!("{}{}", ["N", "L", "T", "P"][sort as usize], self.variables.len() + 1);
        self.variables.push((name.clone(), sort));
        name
    }

    fn put_fresh(&mut self, sort: Sort) -> String {
        let name = self.fresh(sort);
        self.terms.push((name.clone(), sort));
        name
    }

    fn count(&self, sort: Sort) -> usize {
        self.terms.iter().filter(|(_, own)| *own == sort).count()
    }

    fn take(&mut self, sort: Sort) -> Option<String> {
        self.random.shuffle(&mut self.terms);
        let index = self.terms.iter().position(|(_, own)| *own == sort)?;
        Some(self.terms.swap_remove(index).0)
    }

    fn call(&mut self, procedure: &Procedure, inputs: &[String]) {
        let binds: Vec<_> = procedure.sorts(false).into_iter().map(|sort| self.put_fresh(sort)).collect();
        let text = procedure.apply(inputs, &binds);
        self.goals.push(Goal { binds, ..Goal::new(text, Role::Plain) });
    }

    /// Passes some of the bag through a reversible predicate whose results can be packed.
    fn convert(&mut self, callable: &[Procedure], packed: Sort) {
        let mut candidates: Vec<_> = callable.iter().filter(|one| one.is_reversible).cloned().collect();
        let mapped = candidates.iter().find(|one| one.has_sorts("Ii")).map(|one| format!("maplist({}, ", one.name));
        candidates.extend(mapped.iter().map(|_| Procedure::new("maplist", "Ll", false)));
        candidates.push(Procedure::new("select", "IlL", true));
        candidates.retain(|one| {
            let inputs = one.sorts(true);
            inputs.iter().all(|sort| inputs.iter().filter(|other| *other == sort).count() <= self.count(*sort))
                && one.sorts(false).iter().all(|sort| [packed, Sort::Integer].contains(sort))
        });
        let Some(procedure) = self.random.choice(candidates) else { return };
        let inputs: Vec<_> = procedure.sorts(true).into_iter().filter_map(|sort| self.take(sort)).collect();
        self.call(&procedure, &inputs);
        if let (Some(goal), Some(mapped)) = (self.goals.last_mut(), mapped) {
            goal.text = goal.text.replace("maplist(", &mapped);
        }
    }

    fn test(&mut self) {
        let numbers: Vec<_> = self.variables.iter().filter(|(_, sort)| *sort == Sort::Integer).collect();
        if let Some((number, _)) = self.random.choice(numbers).filter(|_| chance(self.random, 25)) {
            self.goals
                .push(Goal::new(format!("{number} {}", pick(self.random, &[">= 0", "< 5", "=\\= 3"])), Role::Test));
        }
    }

    /// One term that holds all of the bag.
    fn pack(&mut self, sort: Sort, joiner: &str) -> String {
        let join = Procedure::new(joiner, if sort == Sort::Peano { "PPp" } else { "LLl" }, false);
        while self.terms.len() > 1 {
            let first = self.take(sort).unwrap_or(empty(sort).into());
            if sort == Sort::Tree {
                let (label, second) = (self.take(Sort::Integer).unwrap_or("0".into()), self.take(sort));
                self.terms.push((format!("fork({first}, {label}, {})", second.as_deref().unwrap_or("tip")), sort));
            } else if let Some(item) = self.take(Sort::Integer) {
                if self.random.bool() {
                    self.terms.push((format!("[{item}|{first}]"), sort));
                } else {
                    let rest = self.take(sort).unwrap_or("[]".into());
                    self.call(&join, &[first, format!("[{item}|{rest}]")]);
                }
            } else {
                let second = self.take(sort).unwrap();
                self.call(&join, &[first, second]);
            }
        }
        match self.terms.pop().unwrap_or((empty(sort).into(), sort)) {
            (term, Sort::Peano) => format!("s({term})"),
            (item, Sort::Integer) => format!("[{item}]"),
            (term, _) => term,
        }
    }
}
