//! Random well-moded programs.
//!
//! A program grows from the bottom up: some textbook predicates (`stock`), and then made-up ones that
//! call those before them. These run in one direction (`directed`) or in both (`reversible`). Every
//! recursion descends through its input, so the reference ends.

mod body;
mod directed;
mod reversible;
mod stock;

use fastrand::Rng;

use super::model::{Clause, DelayStyle, Mode, Parameter, Predicate, Program, Sort};
use super::shuffle::shuffle;

/// What a predicate may use, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Power {
    Logic,
    /// Negation, `findall/3`, and conditions that compare numbers.
    Negation,
    /// Cuts, type tests and any condition, whose meaning depends on the mode of the call.
    Commitment,
}

/// A predicate in one direction, as a caller sees it.
#[derive(Clone)]
struct Procedure {
    /// With its arrow, unless it is a library predicate.
    name: String,
    parameters: Vec<Parameter>,
    has_several_answers: bool,
    power: Power,
    is_reversible: bool,
    is_grammar: bool,
}

impl Procedure {
    /// `sorts` has a letter for each argument (`i`, `l`, `t` or `p`): a capital for an input.
    fn new(name: &str, sorts: &str, has_several_answers: bool) -> Procedure {
        let parameter = |letter: char| {
            let sort = match letter.to_ascii_lowercase() {
                'i' => Sort::Integer,
                'l' => Sort::List,
                't' => Sort::Tree,
                _ => Sort::Peano,
            };
            Parameter { sort, is_input: letter.is_ascii_uppercase() }
        };
        let (name, parameters) = (name.into(), sorts.chars().map(parameter).collect());
        Procedure {
            name,
            parameters,
            has_several_answers,
            power: Power::Logic,
            is_reversible: false,
            is_grammar: false,
        }
    }

    fn has_sorts(&self, sorts: &str) -> bool {
        !self.is_grammar && self.parameters == Procedure::new("", sorts, false).parameters
    }

    fn sorts(&self, is_input: bool) -> Vec<Sort> {
        self.parameters.iter().filter(|one| one.is_input == is_input).map(|parameter| parameter.sort).collect()
    }

    fn marks(&self) -> String {
        self.parameters.iter().map(|parameter| if parameter.is_input { '+' } else { '-' }).collect()
    }

    fn backwards(&self) -> Procedure {
        let parameters = self.parameters.iter().map(|one| Parameter { is_input: !one.is_input, ..*one }).collect();
        Procedure { name: self.name.replace('→', "←"), parameters, has_several_answers: true, ..self.clone() }
    }

    /// The text of a call or a head. For a grammar rule, the two lists are left out.
    fn apply(&self, inputs: &[String], outputs: &[String]) -> String {
        let (mut inputs, mut outputs) = (inputs.iter(), outputs.iter());
        let shown = &self.parameters[..self.parameters.len() - if self.is_grammar { 2 } else { 0 }];
        let args = shown.iter().map(|one| if one.is_input { inputs.next() } else { outputs.next() }.unwrap().as_str());
        format!("{}({})", self.name, args.collect::<Vec<_>>().join(", "))
    }
}

struct Builder<'r> {
    random: &'r mut Rng,
    predicates: Vec<Predicate>,
    /// What the next predicate may call, besides the library.
    callable: Vec<Procedure>,
    /// In percent, for each predicate.
    signature_chance: u8,
    block_chance: u8,
}

pub fn program(random: &mut Rng) -> Program {
    let (signature_chance, block_chance) = (pick(random, &[0, 40, 40, 100]), pick(random, &[0, 0, 0, 0, 50]));
    let mut builder = Builder { random, predicates: Vec::new(), callable: Vec::new(), signature_chance, block_chance };
    let (reversible_chance, is_search) = (pick(builder.random, &[0, 0, 30, 100]), chance(builder.random, 15));
    for _ in 0..builder.random.usize(0..=2) {
        builder.add_any_stock(reversible_chance == 100);
    }
    for left in (0..builder.random.usize(1..=3)).rev() {
        let is_declared = (left == 0 && !is_search) || chance(builder.random, signature_chance);
        if chance(builder.random, reversible_chance) {
            builder.add_reversible(is_declared);
        } else {
            builder.add_directed(is_declared);
        }
    }
    if is_search {
        builder.add_search();
    }

    let (mut predicates, shuffle_chance) = (builder.predicates, pick(random, &[15, 50, 100, 100]));
    // With an output given, a query could hand `length/2` a negative length, which is an error in any order.
    if predicates.iter().flat_map(|predicate| &predicate.clauses).any(|clause| clause.mentions("length(")) {
        for predicate in &mut predicates {
            predicate.modes.truncate(1 + usize::from(predicate.is_reversible));
        }
    }
    for clause in predicates.iter_mut().flat_map(|predicate| &mut predicate.clauses) {
        if chance(random, shuffle_chance) {
            shuffle(&mut clause.body, random);
        }
    }
    if random.bool() {
        predicates.reverse();
    }
    let delays = pick(random, &[DelayStyle::Portable, DelayStyle::Portable, DelayStyle::Bare, DelayStyle::When]);
    let mut program = Program { predicates, is_module: chance(random, 20), delays };
    program.prune();
    program
}

impl Builder<'_> {
    fn fresh_name(&self, stem: &str) -> String {
        format!("{stem}{}→", self.predicates.len())
    }

    fn define(&mut self, mut procedure: Procedure, clauses: Vec<Clause>, is_declared: bool) {
        let modes = if is_declared { self.modes(&procedure) } else { Vec::new() };
        let may_wait = !procedure.is_grammar && !stock::has_library_name(&procedure);
        let blocks = if may_wait && chance(self.random, self.block_chance) { blocks(&procedure) } else { Vec::new() };
        self.predicates.push(Predicate {
            name: procedure.name.replace('→', ""),
            parameters: procedure.parameters.clone(),
            clauses,
            is_reversible: procedure.is_reversible,
            is_grammar: procedure.is_grammar,
            modes,
            has_types: chance(self.random, 65),
            blocks,
        });
        if is_declared {
            // The signature says how it is called, so callers need not keep its place.
            procedure.power = procedure.power.min(Power::Negation);
        }
        self.callable.extend(procedure.is_reversible.then(|| procedure.backwards()));
        self.callable.push(procedure);
    }

    fn modes(&mut self, procedure: &Procedure) -> Vec<Mode> {
        let forwards = procedure.marks();
        let mut modes = vec![Mode { marks: forwards.clone(), runs_backwards: false }];
        if procedure.is_reversible {
            modes.push(Mode { marks: procedure.backwards().marks(), runs_backwards: true });
        }
        let can_test = procedure.power == Power::Logic && !procedure.is_grammar && forwards.contains('-');
        if can_test && chance(self.random, 15) {
            modes.push(Mode { marks: forwards.replacen('-', "+", 1), runs_backwards: false });
        }
        modes
    }
}

/// A block that is right for every declared mode: it waits for the first input of either direction.
fn blocks(procedure: &Procedure) -> Vec<Vec<usize>> {
    let first = |is_input| procedure.parameters.iter().position(|parameter| parameter.is_input == is_input);
    let mut marked: Vec<usize> =
        first(true).into_iter().chain(first(false).filter(|_| procedure.is_reversible)).collect();
    marked.sort_unstable();
    vec![marked]
}

pub fn chance(random: &mut Rng, percent: u8) -> bool {
    random.u8(..100) < percent
}

pub fn pick<T: Clone>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())].clone()
}

/// A ground term. `size` bounds its length or its number of nodes.
pub fn value(sort: Sort, size: usize, random: &mut Rng) -> String {
    match sort {
        Sort::Integer => random.i32(-1..=size as i32 + 1).to_string(),
        Sort::List => {
            format!("[{}]", (0..size).map(|_| value(Sort::Integer, 4, random)).collect::<Vec<_>>().join(", "))
        }
        Sort::Peano => format!("{}z{}", "s(".repeat(size), ")".repeat(size)),
        Sort::Tree if size == 0 => "tip".into(),
        Sort::Tree => {
            let left = random.usize(..size);
            let (label, right) = (value(Sort::Integer, 4, random), value(sort, size - 1 - left, random));
            format!("fork({}, {label}, {right})", value(sort, left, random))
        }
    }
}
