//! Well-typed queries for a mode, the smallest first.

use fastrand::Rng;
use itertools::Itertools;

use super::subject::Subject;
use super::{Settings, shaped, typed, value};
use crate::program::{Mark, Parameter, Program, Type};
use crate::syntax::{Term, quoted};

/// The size that the last queries of a mode aim at.
const LARGEST: usize = 6;

/// Tries for each query that is wanted, since small ones repeat.
const TRIES: usize = 6;

/// An answer with more subterms makes no readable query.
const LARGEST_ANSWER: usize = 200;

const VARIABLES: [&str; 3] = ["X", "Y", "Z"];

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Query {
    size: (usize, u64),
    /// The goal, without operators.
    pub text: String,
}

impl Query {
    /// An argument that is `None` is left unbound.
    fn new(subject: &Subject, args: &[Option<Term>]) -> Query {
        let sizes = args.iter().flatten().map(value::size);
        let size = sizes.fold((0, 0u64), |sum, size| (sum.0 + size.0, sum.1.saturating_add(size.1)));
        let mut variables = VARIABLES.map(String::from).into_iter().chain((1..).map(|number| format!("X{number}")));
        let mut spelled = args.iter().filter_map(|arg| arg.as_ref().map(value::spell).or_else(|| variables.next()));
        let name = quoted(&subject.predicate.key.name);
        Query { size, text: if args.is_empty() { name } else { format!("{name}({})", spelled.join(", ")) } }
    }
}

/// Queries made from the signature's types and the clauses' heads. There are none if a type has no term.
pub fn invent(subject: &Subject, program: &Program, settings: Settings) -> Vec<Query> {
    // Each mode starts from the seed, so that its queries do not depend on what else is verified.
    let mut random = Rng::with_seed(settings.seed);
    let tries = settings.queries.saturating_mul(TRIES);
    let mut queries = Vec::new();
    for attempt in 0..tries {
        let size = attempt * (LARGEST + 1) / tries;
        let room = (settings.queries * (size + 1)).div_ceil(LARGEST + 1);
        if queries.len() < room
            && let Some(query) = attempt_query(subject, size, program, &mut random)
            && !queries.contains(&query)
        {
            queries.push(query);
        }
    }
    queries.sort();
    queries
}

fn attempt_query(subject: &Subject, size: usize, program: &Program, random: &mut Rng) -> Option<Query> {
    let shapes = shaped::sample(subject.predicate.id, size, program, random);
    let (follows_clauses, binds_optional) = (random.bool(), random.u8(..4) == 0);
    let argument = |(position, parameter): (usize, &Parameter)| {
        let is_bound = match parameter.mark {
            Mark::In => true,
            Mark::Out => false,
            Mark::Either => binds_optional && random.bool(),
        };
        if !is_bound {
            return Some(None);
        }
        let type_says_nothing = matches!(parameter.ty, Type::Ground | Type::Nonvar | Type::Any);
        let shape = shapes.as_ref().map(|shapes| &shapes[position]).filter(|_| follows_clauses || type_says_nothing);
        let shape = shape.filter(|shape| value::has_type(shape, &parameter.ty, &program.types)).cloned();
        shape.or_else(|| typed::sample(&parameter.ty, size, &program.types, random)).map(Some)
    };
    let args: Vec<_> = subject.signature.parameters.iter().enumerate().map(argument).collect::<Option<_>>()?;
    Some(Query::new(subject, &args))
}

/// Queries whose inputs come from answers of the predicate in any mode, so that they have answers too.
pub fn derive(subject: &Subject, answers: &[Term], program: &Program) -> Vec<Query> {
    let query_for = |answer: &Term| {
        let argument = |(arg, parameter): (&Term, &Parameter)| match parameter.mark {
            Mark::In => value::has_type(arg, &parameter.ty, &program.types).then(|| Some(arg.clone())),
            Mark::Out | Mark::Either => Some(None),
        };
        let args: Option<Vec<_>> = answer.args().iter().zip(&subject.signature.parameters).map(argument).collect();
        Some(Query::new(subject, &args?))
    };
    let readable = answers.iter().filter(|answer| answer.subterms().nth(LARGEST_ANSWER).is_none());
    readable.filter_map(query_for).sorted().dedup().collect()
}
