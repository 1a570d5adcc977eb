//! Well-typed queries for a mode, the smallest first.

mod minimal;
mod scaled;
mod shaped;
mod typed;
mod value;

use std::cmp::Ordering;

use fastrand::Rng;
use itertools::Itertools;

pub(super) use scaled::{Scale, Stretch};
pub(super) use value::spell_with;

use crate::program::{Mark, Positions, PredicateId, Program, Signature, Type};
use crate::syntax::{Term, Var, quoted};

/// The size that the last queries of a mode aim at.
const LARGEST: usize = 6;

/// Tries for each query that is wanted, since small ones repeat.
const TRIES: usize = 6;

/// An answer with more subterms makes no readable query.
const LARGEST_ANSWER: usize = 200;

/// The most ways to bind a mode's `?` arguments that a trial tries.
const DIRECTIONS: usize = 8;

pub(super) const SEED: u64 = 1;

const VARIABLES: [&str; 3] = ["X", "Y", "Z"];

/// A predicate, and what a call promises of each argument.
#[derive(Clone, Debug)]
pub struct Mode {
    pub predicate: PredicateId,
    pub arguments: Vec<(Mark, Type)>,
    /// The arguments whose types nobody wrote.
    assumed: Positions,
}

#[derive(Clone, Debug)]
pub struct Query {
    size: (usize, u64),
    /// The goal, without operators.
    pub text: String,
    pub(super) predicate: PredicateId,
    /// An argument that is `None` is left unbound.
    pub(super) args: Vec<Option<Term>>,
}

impl Mode {
    pub fn declared(predicate: PredicateId, signature: &Signature) -> Mode {
        let assumed = Positions::matching(&signature.parameters, |one| one.assumed);
        Mode { predicate, arguments: signature.parameters.iter().map(|one| (one.mark, one.ty)).collect(), assumed }
    }

    /// A mode without types, whose inputs are any ground terms.
    pub fn untyped(predicate: PredicateId, marks: impl IntoIterator<Item = Mark>) -> Mode {
        let arguments = marks.into_iter().map(|mark| (mark, Type::Ground)).collect_vec();
        Mode { predicate, assumed: Positions::matching(&arguments, |_| true), arguments }
    }

    /// The modes that its `?` arguments allow, or as many as are worth trying.
    fn directions(&self) -> Vec<Mode> {
        let optional = self.arguments.iter().positions(|(mark, _)| *mark == Mark::Either).collect_vec();
        let some_bound = optional.iter().copied().powerset().take(DIRECTIONS - 1).chain([optional.clone()]).unique();
        let direction = |bound: Vec<usize>| {
            let mut mode = self.clone();
            for at in &optional {
                mode.arguments[*at].0 = if bound.contains(at) { Mark::In } else { Mark::Out };
            }
            mode
        };
        some_bound.map(direction).collect()
    }
}

impl Query {
    pub(super) fn new(predicate: PredicateId, args: Vec<Option<Term>>, program: &Program) -> Query {
        let sizes = args.iter().flatten().map(value::size);
        let size = sizes.fold((0, 0u64), |sum, size| (sum.0 + size.0, sum.1.saturating_add(size.1)));
        let text = applied(&program[predicate].key.name, &spell_all(&args));
        Query { size, text, predicate, args }
    }

    pub(super) fn goal(&self, program: &Program) -> Term {
        let args = (0..).zip(&self.args).map(|(at, arg)| arg.clone().unwrap_or_else(|| Term::var(Var(at))));
        value::structure(program[self.predicate].key.name, args.collect())
    }

    /// The text as one would type it: through `phrase/2` for a grammar rule, and with a module if it needs one.
    pub(super) fn at_top_level(&self, program: &Program) -> String {
        let predicate = &program[self.predicate];
        let module = predicate.file().and_then(|file| program.module_of(file)).filter(|_| !predicate.exported);
        let goal = |args: &[String]| {
            let name = predicate.key.name;
            match module.map(|module| quoted(&module)) {
                Some(module) if module.chars().chain(name.chars()).all(|c| c.is_alphanumeric() || c == '_') => {
                    format!("{module}:{}", applied(&name, args))
                }
                Some(module) => format!("({module}):({})", applied(&name, args)),
                None => applied(&name, args),
            }
        };
        let is_list = |arg: &Option<Term>| arg.as_ref().is_none_or(|term| term.list_parts().1.is_nil());
        let spelled = spell_all(&self.args);
        match &spelled[..] {
            [own @ .., list, rest] if predicate.is_grammar() && self.args[own.len()..].iter().all(is_list) => {
                let rest = if rest == "[]" { String::new() } else { format!(", {rest}") };
                format!("phrase({}, {list}{rest})", goal(own))
            }
            all => goal(all),
        }
    }

    /// The query with one of its atoms replaced by one that a program is unlikely to know, the last first.
    pub(super) fn with_another_atom(&self, mode: &Mode, program: &Program) -> impl Iterator<Item = Query> {
        let other = value::structure("other".into(), Vec::new());
        let atoms = self.args.iter().positions(|arg| arg.as_ref().is_some_and(|term| term.as_atom().is_some()));
        atoms.rev().filter_map(move |at| {
            let mut args = self.args.clone();
            args[at] = Some(other.clone());
            value::has_type(&other, &mode.arguments[at].1, &program.types)
                .then(|| Query::new(self.predicate, args, program))
        })
    }

    /// The query with one 0 in an input without a type replaced by `[]` or by 1. A made-up query has 0 wherever
    /// the clauses do not say what they expect.
    pub(super) fn without_a_zero(&self, mode: &Mode, program: &Program) -> Vec<Query> {
        let variants = |at: usize| {
            let others = [value::list(Vec::new()), value::integer(1)];
            let terms =
                self.args[at].iter().cartesian_product(&others).flat_map(|(arg, it)| value::replacing_a_zero(arg, it));
            let typed = terms.filter(|term| value::has_type(term, &mode.arguments[at].1, &program.types));
            let query = |term| {
                let mut args = self.args.clone();
                args[at] = Some(term);
                Query::new(self.predicate, args, program)
            };
            typed.map(query).collect_vec()
        };
        mode.assumed.iter().flat_map(variants).collect()
    }

    /// Whether only an assumed type lets in some argument: it holds a negative number, or it is no list or no integer
    /// where the clauses' heads have nothing else.
    pub(super) fn is_far_fetched(&self, mode: &Mode, program: &Program) -> bool {
        let kinds: [fn(&Term) -> bool; 2] =
            [|it| it.is_nil() || it.as_cons().is_some(), |it| it.as_integer().is_some()];
        mode.assumed.iter().filter_map(|at| Some((at, self.args[at].as_ref()?))).any(|(at, arg)| {
            let heads = program[self.predicate].clauses.iter().map(|clause| &clause.head[at]);
            let patterns = heads.filter(|head| head.as_var().is_none()).collect_vec();
            let is_expected =
                |is_kind: &fn(&Term) -> bool| !patterns.is_empty() && patterns.iter().all(|it| is_kind(it));
            arg.subterms().filter_map(Term::as_integer).any(i64::is_negative)
                || kinds.iter().any(|is_kind| is_expected(is_kind) && !is_kind(arg))
        })
    }

    /// Whether some argument with this mark is bound, or else unbound.
    pub(super) fn has(&self, mode: &Mode, mark: Mark, is_bound: bool) -> bool {
        self.args.iter().zip(&mode.arguments).any(|(arg, (own, _))| *own == mark && arg.is_some() == is_bound)
    }
}

fn spell_all(args: &[Option<Term>]) -> Vec<String> {
    let mut variables = VARIABLES.map(String::from).into_iter().chain((1..).map(|number| format!("X{number}")));
    args.iter().filter_map(|arg| arg.as_ref().map(value::spell).or_else(|| variables.next())).collect()
}

fn applied(name: &str, args: &[String]) -> String {
    if args.is_empty() { quoted(name) } else { format!("{}({})", quoted(name), args.join(", ")) }
}

impl PartialEq for Query {
    fn eq(&self, other: &Query) -> bool {
        self.text == other.text
    }
}

impl Eq for Query {}

impl Ord for Query {
    fn cmp(&self, other: &Query) -> Ordering {
        (self.size, &self.text).cmp(&(other.size, &other.text))
    }
}

impl PartialOrd for Query {
    fn partial_cmp(&self, other: &Query) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The queries of a trial: about `count` that are made up, with `?` arguments bound and unbound, and
/// the smallest that match each clause.
pub(super) fn for_trial(mode: &Mode, program: &Program, count: usize) -> Vec<Query> {
    let mut mode = mode.clone();
    // What a grammar rule leaves is either nothing or unbound, as with `phrase/2` and `phrase/3`.
    if let Some((Mark::Either, rest)) = mode.arguments.last_mut().filter(|_| program[mode.predicate].is_grammar()) {
        *rest = Type::nil();
    }
    let directions = mode.directions();
    let each = count.div_ceil(directions.len()).max(LARGEST / 2);
    let fillers = minimal::fillers(mode.predicate, program);
    let queries = |one: &Mode| [invent(one, program, SEED, each), minimal::queries(one, &fillers, program)].concat();
    directions.iter().flat_map(queries).sorted().dedup().collect()
}

/// Queries made from answers in any mode: with the inputs bound, and with each other argument bound too.
pub(super) fn from_answers(mode: &Mode, answers: &[Term], program: &Program) -> Vec<Query> {
    let others = mode.arguments.iter().positions(|(mark, _)| *mark != Mark::In).collect_vec();
    let bound_sets = [Vec::new(), others.clone()].into_iter().chain(others.iter().map(|at| vec![*at])).unique();
    let queries = |bound: Vec<usize>| {
        let mut mode = mode.clone();
        bound.into_iter().for_each(|at| mode.arguments[at].0 = Mark::In);
        derive(&mode, answers, program)
    };
    bound_sets.flat_map(queries).sorted().dedup().collect()
}

/// Queries made from the signature's types and the clauses' heads. There are none if a type has no term.
pub fn invent(mode: &Mode, program: &Program, seed: u64, count: usize) -> Vec<Query> {
    // Each mode starts from the seed, so that its queries do not depend on what else is tried.
    let mut random = Rng::with_seed(seed);
    let tries = count.saturating_mul(TRIES);
    let mut queries = Vec::new();
    for attempt in 0..tries {
        let size = attempt * (LARGEST + 1) / tries;
        let room = (count * (size + 1)).div_ceil(LARGEST + 1);
        if queries.len() < room
            && let Some(query) = attempt_query(mode, size, program, &mut random)
            && !queries.contains(&query)
        {
            queries.push(query);
        }
    }
    queries.sort();
    queries
}

fn attempt_query(mode: &Mode, size: usize, program: &Program, random: &mut Rng) -> Option<Query> {
    let shapes = shaped::sample(mode.predicate, size, program, random);
    let (follows_clauses, binds_optional) = (random.bool(), random.u8(..4) == 0);
    let argument = |(position, (mark, ty)): (usize, &(Mark, Type))| {
        let is_bound = match mark {
            Mark::In => true,
            Mark::Out => false,
            Mark::Either => binds_optional && random.bool(),
        };
        if !is_bound {
            return Some(None);
        }
        let type_says_nothing = matches!(ty, Type::Ground | Type::Nonvar | Type::Any);
        let shape = shapes.as_ref().map(|shapes| &shapes[position]).filter(|_| follows_clauses || type_says_nothing);
        let shape = shape.filter(|shape| value::has_type(shape, ty, &program.types)).cloned();
        shape.or_else(|| typed::sample(ty, size, &program.types, random)).map(Some)
    };
    let args: Vec<_> = mode.arguments.iter().enumerate().map(argument).collect::<Option<_>>()?;
    Some(Query::new(mode.predicate, args, program))
}

/// Queries whose inputs come from answers of the predicate in any mode, so that they have answers too.
pub fn derive(mode: &Mode, answers: &[Term], program: &Program) -> Vec<Query> {
    let query_for = |answer: &Term| {
        let argument = |(arg, (mark, ty)): (&Term, &(Mark, Type))| match mark {
            Mark::In => value::has_type(arg, ty, &program.types).then(|| Some(arg.clone())),
            Mark::Out | Mark::Either => Some(None),
        };
        let args: Option<Vec<_>> = answer.args().iter().zip(&mode.arguments).map(argument).collect();
        Some(Query::new(mode.predicate, args?, program))
    };
    let readable = answers.iter().filter(|answer| answer.subterms().nth(LARGEST_ANSWER).is_none());
    readable.filter_map(query_for).sorted().dedup().collect()
}
