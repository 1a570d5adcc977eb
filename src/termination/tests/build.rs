//! Problems from Prolog text, for the tests.
//!
//! A query is a call whose arguments are shapes: `fresh`, `any`, `ground`, `integer`, `natural`,
//! `list(Shape)`, `tree(Shape)` or `rose(Shape)`. A tree is `tip` or `fork(Left, Label, Right)`,
//! and a rose is `rose(Label, Children)`.

use rustc_hash::FxHashMap;

use crate::syntax::{Atom, Constant, Project, Term, cons, read_term};
use crate::termination::problem::*;

/// The modes of the built-ins that need some, each as a call and its answer.
const MODES: &[&str] = &[
    "length(list(any), any) - length(any, natural)",
    "length(any, integer) - length(list(any), natural)",
    "between(integer, integer, any) - between(any, any, integer)",
    "numlist(any, any, any) - numlist(any, any, any)",
    "succ(any, any) - succ(natural, natural)",
    "plus(any, any, any) - plus(any, any, any)",
    "functor(any, any, any) - functor(any, ground, natural)",
    "copy_term(ground, any) - copy_term(any, ground)",
    "copy_term(any, any) - copy_term(any, any)",
    "msort(any, any) - msort(any, any)",
    "sort(any, any) - sort(any, any)",
    "append(list(list(any)), any) - append(any, list(any))",
    "reverse(list(any), any) - reverse(any, any)",
    "delete(list(any), any, any) - delete(any, any, any)",
    "subtract(list(any), list(any), any) - subtract(any, any, any)",
    "memberchk(any, any) - memberchk(any, any)",
    "selectchk(any, list(any), any) - selectchk(any, any, any)",
    "max_list(list(any), any) - max_list(any, any)",
];

#[derive(Default)]
pub struct Builder {
    pub problem: PlainProgram,
    ids: FxHashMap<(Atom, usize), RoutineId>,
    /// The text of the goal at each site.
    pub goals: Vec<String>,
    text: String,
}

impl Builder {
    pub fn new(text: &str) -> Builder {
        let project = Project::from_texts(&[("test.pl", text)]);
        let file = &project.files[0];
        assert!(file.errors.is_empty(), "{:?} in {text}", file.errors);
        let mut builder = Builder { text: text.to_owned(), ..Builder::default() };
        let (mut clauses, mut tabled) = (Vec::new(), Vec::new());
        for sentence in &file.sentences {
            let (head, body) = match sentence.term.parts() {
                Some((":-", [directive])) => {
                    tabled.push(directive.args()[0].args()[0].as_atom().unwrap());
                    continue;
                }
                Some((":-" | "=>", [head, body])) => (head, Some(body)),
                _ => (&sentence.term, None),
            };
            clauses.push((builder.routine(head), head, body, sentence));
        }
        for (id, head, body, sentence) in clauses {
            let mut body = body.map_or_else(Vec::new, |body| builder.body(body));
            let is_single_sided = matches!(sentence.term.parts(), Some(("=>", _)));
            if is_single_sided {
                body.insert(0, Goal { site: GoalSite(0), kind: GoalKind::Cut });
            }
            if tabled.contains(&head.callable().unwrap().0) {
                builder.problem.routines[id.0 as usize].strategy = Strategy::Tabled;
            }
            builder.problem.routines[id.0 as usize].clauses.push(Clause {
                head: head.shared_args(),
                body,
                variable_count: sentence.variables.len(),
                is_single_sided,
            });
        }
        builder
    }

    pub fn claim(&mut self, query: &str) -> Claim {
        let query = read_term(query, &[]).unwrap().term;
        let routine = self.ids[&(query.callable().unwrap().0, query.args().len())];
        let argument = |arg: &Term| match arg.parts() {
            Some(("fresh", [])) => Argument::Fresh,
            _ => Argument::Shaped(self.shape(arg)),
        };
        Claim {
            retry: crate::termination::problem::Retry::Transformed,
            routine,
            args: query.args().iter().map(argument).collect(),
        }
    }

    fn routine(&mut self, head: &Term) -> RoutineId {
        let (name, args) = head.callable().unwrap();
        let routines = &mut self.problem.routines;
        *self.ids.entry((name, args.len())).or_insert_with(|| {
            routines.push(Routine {
                name: format!("{name}/{}", args.len()),
                clauses: Vec::new(),
                strategy: Strategy::DepthFirst,
            });
            RoutineId(routines.len() as u32 - 1)
        })
    }

    fn shape(&mut self, term: &Term) -> Shape {
        let (name, item) = match term.parts().unwrap() {
            ("any", []) => return Shape::Any,
            ("ground", []) => return Shape::Ground,
            ("integer", []) => return Shape::Integer,
            ("natural", []) => return Shape::Natural,
            (name, args) => (name, self.shape(&args[0])),
        };
        let grammar = &mut self.problem.grammar;
        let (own, next) = (Shape::Data(grammar.len() as u32), Shape::Data(grammar.len() as u32 + 1));
        let list =
            |item, list| vec![Alternative::Constant(Constant::Nil), Alternative::Compound(cons(), vec![item, list])];
        match name {
            "list" => grammar.push(list(item, own)),
            "rose" => grammar.extend([vec![Alternative::Compound("rose".into(), vec![item, next])], list(own, next)]),
            "tree" => grammar.push(vec![
                Alternative::Constant(Constant::Atom("tip".into())),
                Alternative::Compound("fork".into(), vec![own, item, own]),
            ]),
            _ => panic!("{name} is no shape"),
        }
        own
    }

    fn body(&mut self, term: &Term) -> Vec<Goal> {
        let (name, args) = term.callable().unwrap();
        let kind = match (name.as_str(), args) {
            (",", [first, rest]) => return [self.body(first), self.body(rest)].concat(),
            (";", [first, otherwise]) => match first.parts() {
                Some(("->", [condition, then])) => GoalKind::IfThenElse {
                    condition: self.body(condition),
                    then: self.body(then),
                    otherwise: self.body(otherwise),
                },
                _ => GoalKind::Or(vec![self.body(first), self.body(otherwise)]),
            },
            ("\\+", [goals]) => GoalKind::Not(self.body(goals)),
            ("findall", [template, goals, list]) => {
                GoalKind::Collect { template: template.clone(), goals: self.body(goals), list: list.clone() }
            }
            ("!", []) => GoalKind::Cut,
            ("mystery", _) => GoalKind::Unknown,
            _ => match self.ids.get(&(name, args.len())) {
                Some(&id) => GoalKind::Call(id, args.iter().cloned().collect()),
                None => GoalKind::Builtin { name, args: args.iter().cloned().collect(), modes: self.modes(name) },
            },
        };
        self.goals.push(self.text[term.span.range()].to_owned());
        vec![Goal { site: GoalSite(self.goals.len() as u32 - 1), kind }]
    }

    fn modes(&mut self, name: Atom) -> Vec<BuiltinMode> {
        let mode = |line: &&str| {
            let pair = read_term(line, &[]).unwrap().term;
            let [on_call, on_success] =
                [0, 1].map(|side| pair.args()[side].args().iter().map(|it| self.shape(it)).collect());
            BuiltinMode { on_call, on_success }
        };
        MODES.iter().filter(|line| line.split('(').next() == Some(name.as_str())).map(mode).collect()
    }
}
