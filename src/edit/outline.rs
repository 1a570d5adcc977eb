//! Where a file's sentences stand with respect to `:- if`, and to goals that run while it loads.

use crate::program::{Moment, Nature, Predicate};
use crate::syntax::{Sentence, SourceFile, Term};

pub struct Outline<'p> {
    /// Those whose home is the file, directives included.
    pub predicates: Vec<&'p Predicate>,
    /// For each sentence, how many `:- if` are open after it.
    depths: Vec<usize>,
    /// The directives of conditional compilation, and those that run at once. In order.
    boundaries: Vec<usize>,
}

impl<'p> Outline<'p> {
    pub fn new(source: &SourceFile, predicates: Vec<&'p Predicate>) -> Outline<'p> {
        let at_once = predicates.iter().filter(|it| it.nature == Nature::Directive(Moment::WhileLoading));
        let mut boundaries: Vec<usize> = at_once.flat_map(|it| &it.clauses).map(|clause| clause.sentence).collect();
        let (mut depths, mut depth) = (Vec::new(), 0usize);
        for (index, sentence) in source.sentences.iter().enumerate() {
            match directive(sentence).and_then(Term::parts) {
                Some(("if", [_])) => depth += 1,
                Some(("else", [])) => boundaries.push(index),
                Some(("endif", [])) => {
                    depth = depth.saturating_sub(1);
                    boundaries.push(index);
                }
                _ => {}
            }
            depths.push(depth);
        }
        boundaries.sort_unstable();
        Outline { predicates, depths, boundaries }
    }

    pub fn is_conditional(&self, sentence: usize) -> bool {
        self.depths[sentence] > 0
    }

    /// The sentence itself, or the `:- endif` of the outermost `:- if` around it.
    pub fn outside_conditionals(&self, sentence: usize) -> usize {
        (sentence..self.depths.len()).find(|index| !self.is_conditional(*index)).unwrap_or(sentence)
    }

    /// Whether what stands at `definition` is loaded whenever the clause at `user` runs.
    pub fn is_loaded_for(&self, definition: usize, user: usize) -> bool {
        let stretch = |sentence: usize| self.boundaries.partition_point(|boundary| *boundary <= sentence);
        stretch(definition) == stretch(user) || (definition < user && !self.is_conditional(definition))
    }
}

/// The goal after `:-` or `?-`.
pub fn directive(sentence: &Sentence) -> Option<&Term> {
    match sentence.term.parts()? {
        (":-" | "?-", [goal]) => Some(goal),
        _ => None,
    }
}
