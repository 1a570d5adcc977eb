//! Queries of a given size, as one would give them to a search: an integer is the size itself, and a list holds
//! that many different items. Where a type is vague, the clauses show what is expected.

use fastrand::Rng;
use itertools::Itertools;

use super::value::{integer, list, structure};
use super::{Mode, Query, SEED, typed};
use crate::program::{Constants, Mark, Place, Program, Shapes, Type};
use crate::syntax::{Constant, Term};

/// Every small modulus divides it.
const ROUND: usize = 60;

/// The length of a list within a list.
const INNER_LENGTH: usize = 3;

/// How deep the compounds that the clauses expect are followed.
const DEPTH: usize = 3;

/// What can be varied in a query by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dimension {
    Integer,
    /// The integers at one place in the items of a list.
    Items,
    /// That of an input, but only beside an integer, which may say how many items to pick.
    Length,
}

/// What becomes of the values in one dimension.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stretch {
    None,
    Tenfold,
    Least,
    Half,
    Round,
    PastRound,
}

pub struct Scale<'a> {
    mode: &'a Mode,
    program: &'a Program,
    shapes: Shapes<'a>,
}

struct Builder<'a> {
    scale: &'a Scale<'a>,
    stretches: &'a [Stretch],
    dimensions: Vec<Dimension>,
    /// That of the innermost list that is being built.
    length: Option<usize>,
    random: Rng,
}

impl Dimension {
    /// Those under which a test may prune less. The items of a list stay different.
    pub fn extremes(self) -> &'static [Stretch] {
        match self {
            Dimension::Integer => &[Stretch::Round, Stretch::PastRound, Stretch::Least, Stretch::Half],
            Dimension::Items => &[Stretch::Round, Stretch::PastRound],
            Dimension::Length => &[],
        }
    }
}

impl Stretch {
    fn apply(self, value: usize) -> usize {
        match self {
            Stretch::None => value,
            Stretch::Tenfold => value * 10,
            Stretch::Least => 1,
            Stretch::Half => value.div_ceil(2),
            Stretch::Round => value * ROUND,
            Stretch::PastRound => value * ROUND + 1,
        }
    }
}

impl<'a> Scale<'a> {
    pub fn new(mode: &'a Mode, program: &'a Program) -> Scale<'a> {
        Scale { mode, program, shapes: Shapes::of_predicate(program, mode.predicate) }
    }

    /// One alone has nothing to be out of proportion with, and is not listed.
    pub fn dimensions(&self) -> Vec<Dimension> {
        Some(self.build(1, &[]).1).filter(|all| all.len() > 1).unwrap_or_default()
    }

    /// With a stretch for each of the first dimensions. `None` if some type has no term.
    pub fn query(&self, size: usize, stretches: &[Stretch]) -> Option<Query> {
        self.build(size, stretches).0.map(|args| Query::new(self.mode.predicate, args, self.program))
    }

    fn build(&self, size: usize, stretches: &[Stretch]) -> (Option<Vec<Option<Term>>>, Vec<Dimension>) {
        let arguments = self.mode.arguments.iter().enumerate();
        let arguments = arguments.map(|(at, (mark, ty))| (*mark, ty, Some(self.shapes.argument(at)))).collect_vec();
        let counts_lengths = arguments.iter().any(|(mark, ty, place)| *mark == Mark::In && self.is_integer(ty, *place));
        let mut builder =
            Builder { scale: self, stretches, dimensions: Vec::new(), length: None, random: Rng::with_seed(SEED) };
        let argument = |(mark, ty, place): (Mark, &Type, Option<Place>)| match (mark, self.item_type(ty, place)) {
            (Mark::In, Some(item)) => {
                let length = if counts_lengths { builder.next(Dimension::Length, size) } else { size };
                builder.list(&item, place, length, DEPTH).map(Some)
            }
            (Mark::In, None) => builder.term(ty, place, size, DEPTH).map(Some),
            (Mark::Out | Mark::Either, _) => Some(None),
        };
        (arguments.into_iter().map(argument).collect(), builder.dimensions)
    }

    fn is_integer(&self, ty: &Type, place: Option<Place>) -> bool {
        match ty {
            Type::Constant(kinds) => Constants::POSITIVE.within(*kinds),
            _ => is_vague(ty) && place.is_some_and(|place| self.shapes.at(place).is_evaluated),
        }
    }

    /// `None` unless a list is expected.
    fn item_type(&self, ty: &Type, place: Option<Place>) -> Option<Type> {
        match ty {
            Type::List(item) => Some(**item),
            _ => self.shapes.item(place?).filter(|_| is_vague(ty)).map(|_| Type::Ground),
        }
    }

    /// One of those that the clauses hold at this place, as long as they last.
    fn constant(&self, ty: &Type, place: Option<Place>, rank: usize) -> Term {
        let written = place.into_iter().flat_map(|place| &self.shapes.at(place).constants);
        let fitting = written.filter(|it| matches!(it, Constant::Atom(_)) || (is_vague(ty) && **it != Constant::Nil));
        let known = fitting.unique().collect_vec();
        match known.get(rank - 1) {
            Some(constant) => Term::constant(**constant),
            None if is_vague(ty) && known.is_empty() => integer(rank as i64),
            None => structure(format!("item{rank}").as_str().into(), Vec::new()),
        }
    }
}

fn is_vague(ty: &Type) -> bool {
    matches!(ty, Type::Ground | Type::Nonvar | Type::Any | Type::Parameter(_))
}

impl Builder<'_> {
    fn next(&mut self, dimension: Dimension, value: usize) -> usize {
        self.dimensions.push(dimension);
        self.stretches.get(self.dimensions.len() - 1).map_or(value, |stretch| stretch.apply(value))
    }

    fn list(&mut self, item: &Type, place: Option<Place>, length: usize, depth: usize) -> Option<Term> {
        let (mut ranks, first) = ((1..=length).collect_vec(), self.dimensions.len());
        self.random.shuffle(&mut ranks);
        let (place, outer) = (place.and_then(|place| self.scale.shapes.item(place)), self.length.replace(length));
        let term = |rank| {
            self.dimensions.truncate(first);
            self.term(item, place, rank, depth)
        };
        let items = ranks.into_iter().map(term).collect::<Option<_>>();
        self.length = outer;
        items.map(list)
    }

    /// The term of a type with this rank, counted from 1.
    fn term(&mut self, ty: &Type, place: Option<Place>, rank: usize, depth: usize) -> Option<Term> {
        let (scale, inner) = (self.scale, depth.saturating_sub(1));
        let place = place.filter(|_| depth > 0 || !is_vague(ty));
        if scale.is_integer(ty, place) {
            let dimension = if self.length.is_some() { Dimension::Items } else { Dimension::Integer };
            return Some(integer(self.next(dimension, rank) as i64));
        } else if let Some(item) = scale.item_type(ty, place) {
            return self.list(&item, place, INNER_LENGTH, inner);
        }
        let (name, parts) = match ty {
            Type::Struct(name, types) => {
                let places = place.and_then(|place| scale.shapes.parts(place, *name, types.len()));
                (*name, types.iter().enumerate().map(|(at, ty)| (*ty, places.as_ref().map(|it| it[at]))).collect_vec())
            }
            _ if is_vague(ty) => match place.and_then(|place| scale.shapes.compounds(place).next()) {
                Some((name, places)) => (name, places.into_iter().map(|place| (Type::Ground, Some(place))).collect()),
                None => return Some(scale.constant(ty, place, rank)),
            },
            Type::Constant(kinds) if Constants::ATOM.within(*kinds) => return Some(scale.constant(ty, place, rank)),
            _ => return typed::sample(ty, rank, &scale.program.types, &mut self.random),
        };
        // The two ends of an edge are of one kind, and differ.
        let part = |(at, (ty, place)): (usize, &(Type, Option<Place>))| {
            let others = self.length.filter(|length| *length > 1 && at > 0 && place.is_some() && *place == parts[0].1);
            let rank = others.map_or(rank, |length| (rank + self.random.usize(..length - 1)) % length + 1);
            self.term(ty, *place, rank, inner)
        };
        parts.iter().enumerate().map(part).collect::<Option<_>>().map(|args| structure(name, args))
    }
}
