//! Inclusion, union and intersection of types.
//!
//! Union and intersection may answer with a larger set than the exact one, never a smaller.

use rustc_hash::FxHashMap;

use super::{Constants, Functor, Parts, Type, TypeId, Types};
use crate::syntax::{Atom, cons};

/// How deep an inferred type may nest. Keeping it finite is what makes the analysis end.
const DEPTH: usize = 4;

impl Types {
    /// Whether every term of `small` is known to be a term of `large`.
    pub fn includes(&self, large: &Type, small: &Type) -> bool {
        self.includes_assuming(large, small, &mut Vec::new())
    }

    fn includes_assuming(&self, large: &Type, small: &Type, assumed: &mut Vec<(Type, Type)>) -> bool {
        let mut all = |large: &[Type], small: &[Type]| {
            large.len() == small.len() && large.iter().zip(small).all(|(l, s)| self.includes_assuming(l, s, assumed))
        };
        match (large, small) {
            (_, Type::Empty) | (Type::Open, _) => true,
            (Type::Any | Type::Parameter(_), _) => !small.has_holes(),
            (Type::Nonvar, _) => small.is_nonvar() && !small.has_holes(),
            (Type::Ground, _) => self.is_ground(small),
            (Type::Constant(large), Type::Constant(small)) => small.within(*large),
            (Type::Constant(large), Type::Struct(_, args)) => args.is_empty() && Constants::ATOM.within(*large),
            (Type::Constant(large), Type::List(element)) => *large == Constants::ATOMIC && **element == Type::Empty,
            (Type::List(_), Type::List(_)) => all(large.children(), small.children()),
            (Type::List(element), Type::Struct(name, args)) => *name == cons() && all(&[**element, *large], args),
            (Type::Struct(f, large), Type::Struct(g, small)) => f == g && all(large, small),
            (Type::Declared(f, large), Type::Declared(g, small)) if f == g => all(large, small),
            (_, Type::Declared(id, args)) => {
                let goal = (*large, *small);
                if assumed.contains(&goal) {
                    return true;
                }
                // A type whose parameters grow at each level never comes back to an assumption.
                if assumed.len() > 2 * DEPTH {
                    return false;
                }
                assumed.push(goal);
                let holds = self.candidates(*id, args, None).all(|one| self.includes_assuming(large, &one, assumed));
                assumed.pop();
                holds
            }
            (Type::Declared(id, args), _) => {
                self.candidates(*id, args, small.constructor()).any(|one| self.includes_assuming(&one, small, assumed))
            }
            _ => false,
        }
    }

    pub fn join(&self, a: &Type, b: &Type) -> Type {
        let each = |a: &[Type], b: &[Type]| a.iter().zip(b).map(|(a, b)| self.join(a, b)).collect::<Parts>();
        match (a, b) {
            _ if a == b => *a,
            (Type::Empty, other) | (other, Type::Empty) => *other,
            (Type::Constant(a), Type::Constant(b)) => Type::Constant(Constants(a.0 | b.0)),
            (Type::List(a), Type::List(b)) => Type::list(self.join(a, b)),
            (Type::Struct(f, a), Type::Struct(g, b)) if f == g && a.len() == b.len() => Type::Struct(*f, each(a, b)),
            (Type::Declared(f, a), Type::Declared(g, b)) if f == g => Type::Declared(*f, each(a, b)),
            _ if self.includes(a, b) => *a,
            _ if self.includes(b, a) => *b,
            _ => self.fold(&[a, b]).unwrap_or_else(|| self.outline(&[a, b])),
        }
    }

    pub fn meet(&self, a: &Type, b: &Type) -> Type {
        let each = |a: &[Type], b: &[Type]| a.iter().zip(b).map(|(a, b)| self.meet(a, b)).collect::<Vec<Type>>();
        match (a, b) {
            _ if self.includes(b, a) => *a,
            _ if self.includes(a, b) => *b,
            // What is taken on trust fills a hole however deep it lies: `member(f(X)-_, Pairs)`.
            (Type::Any | Type::Nonvar, other) | (other, Type::Any | Type::Nonvar) => other.trusted(),
            (Type::Ground, other) | (other, Type::Ground) => {
                other.map_children(|child| self.meet(child, &Type::Ground))
            }
            (Type::Constant(a), Type::Constant(b)) if a.overlaps(*b) => Type::Constant(Constants(a.0 & b.0)),
            (Type::List(a), Type::List(b)) => Type::list(self.meet(a, b)),
            (Type::Struct(name, args), other) | (other, Type::Struct(name, args)) if !args.is_empty() => {
                let parts = self.components(other, Functor::Compound(*name, args.len()));
                parts.map_or(Type::Empty, |parts| self.construct(*name, each(args, &parts)))
            }
            (Type::Declared(f, a), Type::Declared(g, b)) if f == g => Type::Declared(*f, Parts::new(&each(a, b))),
            (Type::Declared(..), Type::Declared(..) | Type::List(_)) => *a,
            (Type::List(_), Type::Declared(..)) => *a,
            (Type::Declared(id, args), other) | (other, Type::Declared(id, args)) => {
                let common = self.candidates(*id, args, other.constructor()).map(|one| self.meet(&one, other));
                common.fold(Type::Empty, |all, one| self.join(&all, &one))
            }
            (Type::List(_), Type::Constant(Constants::ATOMIC)) | (Type::Constant(Constants::ATOMIC), Type::List(_)) => {
                Type::nil()
            }
            _ => Type::Empty,
        }
    }

    /// A type at least as large, from a finite set.
    pub fn widen(&self, ty: &Type) -> Type {
        self.widen_below(ty, DEPTH)
    }

    fn widen_below(&self, ty: &Type, depth: usize) -> Type {
        match ty {
            // Telling 0 from 1 would analyse each counter's predicate twice, for nothing.
            Type::Constant(kinds) if kinds.overlaps(Constants::INTEGER) => {
                Type::Constant(Constants(kinds.0 | Constants::INTEGER.0))
            }
            _ if ty.children().is_empty() => *ty,
            _ if depth == 0 => self.outline(&[ty]),
            Type::List(element) if !matches!(**element, Type::Constant(_)) && element.children().is_empty() => *ty,
            Type::Struct(..) => {
                let folded = self.fold(&[ty]);
                folded.as_ref().unwrap_or(ty).map_children(|child| self.widen_below(child, depth - 1))
            }
            Type::Declared(..) | Type::List(_) => ty.map_children(|child| self.widen_below(child, depth - 1)),
            _ => *ty,
        }
    }

    /// The smallest type without structure that holds all of these.
    pub fn outline(&self, members: &[&Type]) -> Type {
        let outlines = [Type::Constant(Constants::ATOM), Type::Constant(Constants::ATOMIC), Type::Ground, Type::Nonvar];
        let holds_all = |outline: &Type| members.iter().all(|member| self.includes(outline, member));
        outlines.into_iter().chain([Type::Any]).find(holds_all).unwrap_or(Type::Open)
    }

    /// An instance of a declared type that holds all of these.
    fn fold(&self, members: &[&Type]) -> Option<Type> {
        let candidates = members.iter().flat_map(|member| match member {
            Type::Declared(id, _) => std::slice::from_ref(id),
            Type::Struct(name, args) => self.by_constructor.get(&(*name, args.len())).map_or(&[][..], Vec::as_slice),
            _ => &[],
        });
        candidates.copied().find_map(|id| {
            let general = self.general(id);
            let mut values = FxHashMap::default();
            members.iter().for_each(|member| self.bind_parameters(&general, member, &mut values));
            let instance = general.instantiate(&|name| values.get(&name).cloned().unwrap_or(Type::Empty));
            // A declared `any` must not swallow what is known to be ground.
            let keeps_ground = self.is_ground(&instance) || !members.iter().all(|member| self.is_ground(member));
            (keeps_ground && members.iter().all(|member| self.includes(&instance, member))).then_some(instance)
        })
    }

    fn general(&self, id: TypeId) -> Type {
        Type::Declared(id, self.definition(id).parameters.iter().copied().map(Type::Parameter).collect())
    }

    /// Grows the value of each type variable of `general` to cover what stands there in `actual`.
    pub fn bind_parameters(&self, general: &Type, actual: &Type, values: &mut FxHashMap<Atom, Type>) {
        let mut each = |general: &[Type], actual: &[Type]| {
            general.iter().zip(actual).for_each(|(general, actual)| self.bind_parameters(general, actual, values));
        };
        match (general, actual) {
            (Type::Parameter(name), _) => {
                let grown = values.get(name).map_or_else(|| *actual, |known| self.join(known, actual));
                values.insert(*name, grown);
            }
            (_, Type::Empty | Type::Constant(_)) => {}
            (Type::List(_), Type::List(_)) => each(general.children(), actual.children()),
            (Type::Declared(f, general), Type::Declared(g, actual)) if f == g => each(general, actual),
            (_, Type::Struct(name, args)) => {
                each(&self.components(general, Functor::Compound(*name, args.len())).unwrap_or_default(), args);
            }
            _ => {
                let part = if self.is_ground(actual) { Type::Ground } else { Type::Any };
                each(general.children(), &vec![part; general.children().len()]);
            }
        }
    }
}
