//! Random programs: whatever is proved must end on SWI-Prolog.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::build::Builder;
use super::{Experiment, finishes};
use crate::termination::problem::Verdict;
use crate::termination::prove;

const PROGRAMS: usize = 150;

/// What programs of one kind are made of.
struct Vocabulary {
    head_arguments: &'static [&'static str],
    call_arguments: &'static [&'static str],
    /// Goals, in which each `#` stands for a call argument.
    goals: &'static [&'static str],
    /// Shapes for the arguments of the claim, each with some terms that have it.
    shapes: &'static [(&'static str, &'static [&'static str])],
}

const STRUCTURES: Vocabulary = Vocabulary {
    head_arguments: &[
        "A", "B", "C", "[]", "[A|B]", "[B|C]", "[_|A]", "[A,B|C]", "[A]", "f(A)", "f(C)", "g(A,B)", "a", "b",
    ],
    call_arguments: &["A", "A", "B", "B", "C", "C", "D", "D", "[]", "[A|C]", "[a|D]", "f(B)", "g(B,A)", "a", "_"],
    goals: &[
        "p(#,#)",
        "p(#,#)",
        "p(#,#)",
        "q(#,#)",
        "q(#,#)",
        "q(#,#)",
        "r(#,#)",
        "r(#,#)",
        "# = #",
        "# = #",
        "# \\== #",
        "!",
        "\\+ q(#,#)",
        "findall(#, q(#,#), D)",
        "( # = # -> q(#,#) ; p(#,#) )",
        "( var(#) ; r(#,#) )",
        "selectchk(#,#,#)",
        "# \\= #",
        "( A = [_] -> true ; p(#,#) )",
    ],
    shapes: &[
        ("ground", &["[]", "a", "b", "[a]", "[[],a]", "[[a],[b]]", "f(a)", "f(f([]))", "g(a,a)", "g([],f(b))"]),
        ("list(any)", &["[]", "[_]", "[_,_]", "[[a|_],_,f(_)]"]),
        ("fresh", &["_"]),
        ("any", &["_", "X", "[a|X]", "f(X)", "[]", "a"]),
    ],
};

const COUNTERS: Vocabulary = Vocabulary {
    head_arguments: &["A", "A", "A", "B", "B", "0", "1"],
    call_arguments: &["A", "A", "A", "B", "B", "C", "0", "1", "2"],
    goals: &[
        "p(#,#)",
        "q(#,#)",
        "r(#,#)",
        "C is # - 1, p(C,#)",
        "C is # + 1, p(#,C)",
        "C is # - #, q(#,C)",
        "C is # // 2, p(C,#)",
        "C is # mod #, p(#,C)",
        "C is # rem #, p(#,C)",
        "C is # * #, p(C,#)",
        "C is # // #, p(C,#)",
        "C is # div #, p(C,#)",
        "C is max(#,#) - 1, p(C,#)",
        "C is min(#,#) + 1, p(#,C)",
        "C is abs(#) - #, p(C,#)",
        "C is -(#), q(C,#)",
        "B is # + #",
        "# > #",
        "# > #",
        "A > 0",
        "A > B",
        "# >= #",
        "# =\\= #",
        "A =\\= 0",
        "# \\== #",
        "!",
        "succ(C,#)",
        "( # =< # -> true ; C is A - 1, p(C,#) )",
        "( # = # -> true ; C is B + 1, p(#,C) )",
    ],
    shapes: &[
        ("integer", &["-3", "-2", "-1", "0", "1", "2", "3"]),
        ("natural", &["0", "1", "2", "3"]),
        ("fresh", &["_"]),
    ],
};

/// Programs that mostly need their calls specialised, unfolded or ranked by a table.
const PATTERNS: Vocabulary = Vocabulary {
    head_arguments: &["A", "B", "a", "a", "b", "c", "s(A)", "s(B)", "s(s(A))", "t(A,B)", "t(t(A,B),C)"],
    call_arguments: &["A", "A", "B", "B", "C", "C", "a", "b", "s(A)", "s(C)", "t(B,A)", "t(A,t(B,C))"],
    goals: &["p(#,#)", "q(#,#)", "q(#,C), p(C,#)", "r(#,C), q(#,C)", "r(#,#)", "# = #", "var(#)", "# \\= #"],
    shapes: &[
        ("ground", &["a", "b", "c", "s(a)", "s(b)", "s(s(a))", "t(a,a)", "t(t(a,b),a)", "t(s(a),t(a,a))"]),
        ("ground", &["a", "b", "c", "s(c)", "s(s(s(b)))", "t(b,a)", "t(t(a,a),t(a,a))"]),
        ("fresh", &["_"]),
        ("any", &["_", "X", "s(X)", "t(X,_)", "a"]),
    ],
};

/// Programs whose cuts and tests decide which clauses run.
const CUTS: Vocabulary = Vocabulary {
    head_arguments: &["A", "A", "B", "B", "C", "z", "z", "s(A)", "s(B)"],
    call_arguments: &["A", "A", "A", "B", "B", "C", "z", "s(A)", "_"],
    goals: &[
        "!",
        "!",
        "!",
        "!, fail",
        "p(#,#)",
        "q(#,#)",
        "q(#,#), !",
        "r(#,C), p(C,#)",
        "# = #",
        "# \\= #",
        "# == #",
        "# \\== #",
        "\\+ r(#,#)",
        "var(#)",
        "atom(#)",
        "( r(#,#) -> ! ; q(#,#) )",
        "( # = #, ! ; true )",
    ],
    shapes: &[
        ("ground", &["z", "a", "s(z)", "s(a)", "s(s(z))"]),
        ("fresh", &["_"]),
        ("any", &["_", "X", "s(X)", "z", "s(z)"]),
    ],
};

struct Dice(TestRunner);

impl Dice {
    fn roll<S: Strategy>(&mut self, strategy: S) -> S::Value {
        strategy.new_tree(&mut self.0).unwrap().current()
    }

    fn filled(&mut self, template: &str, fillers: &'static [&'static str]) -> String {
        let pieces = template.split('#').collect_vec();
        let gaps = (1..pieces.len()).map(|_| self.roll(select(fillers))).collect_vec();
        pieces.into_iter().interleave(gaps).collect()
    }

    fn clause(&mut self, name: &str, vocabulary: &Vocabulary) -> String {
        let head = self.filled(&format!("{name}(#,#)"), vocabulary.head_arguments);
        let goals = self.roll(prop::collection::vec(select(vocabulary.goals), 0..4));
        let body = goals.iter().map(|goal| self.filled(goal, vocabulary.call_arguments) + ", ").join("");
        // SWI-Prolog 9.0.4 miscompiles a last call such as `_ = C, q(C, C)`: it passes two different variables.
        format!("{head} :- {body}true.\n")
    }
}

fn check(vocabulary: &Vocabulary) {
    let mut dice = Dice(TestRunner::deterministic());
    let mut experiments = Vec::new();
    for _ in 0..PROGRAMS {
        let program: String = ["p", "p", "q", "q", "r"].map(|name| dice.clause(name, vocabulary)).concat();
        let [(first, firsts), (second, seconds)] = [(); 2].map(|()| dice.roll(select(vocabulary.shapes)));
        let mut builder = Builder::new(&program);
        let claim = builder.claim(&format!("p({first}, {second})"));
        if let [Verdict::Proved { .. }] = &prove(builder.problem, &[claim]).verdicts[..] {
            let goals =
                firsts.iter().cartesian_product(seconds).map(|(one, other)| format!("p({one}, {other})")).collect();
            experiments.push(Experiment { program: program.clone(), goals });
        }
    }
    assert!(experiments.len() >= PROGRAMS / 4, "too few programs were proved for this to test anything");
    let runs = experiments
        .iter()
        .flat_map(|experiment| experiment.goals.iter().map(move |goal| format!("{}?- {goal}.", experiment.program)));
    let mut endless = runs.zip(finishes(&experiments, 1_000_000)).filter(|(_, finished)| !finished).map(|(run, _)| run);
    assert_eq!(endless.next(), None);
}

#[test]
fn proved_programs_over_structures_end() {
    check(&STRUCTURES);
}

#[test]
fn proved_programs_over_counters_end() {
    check(&COUNTERS);
}

#[test]
fn proved_programs_over_patterns_end() {
    check(&PATTERNS);
}

#[test]
fn proved_programs_with_cuts_end() {
    check(&CUTS);
}
