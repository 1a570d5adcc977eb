//! Delays as each dialect writes them, and all that a file needs for them to work.
//!
//! Declarations are changed one predicate at a time. What follows from them is settled once for
//! each file: directives that hold specs for several predicates, the import, and the place of
//! `initialization/1`. `docs/dialects.md` describes the engines' traps.

mod declaration;
mod directive;
mod import;
mod initialization;
mod spelling;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

pub use declaration::{respell, set_specs};
use directive::BlockDirective;

use super::editor::{Editor, OpenFile};
use super::outline::{Outline, directive};
use crate::program::{BlockSpec, ClauseForm, DelayForm, Dialect, Key, Predicate, Program, conjuncts, written_dialect};
use crate::syntax::{FileId, LoadKind, LoadTarget, SourceFile, Term};

/// The delays of one file while it is edited.
pub struct Delays {
    dialect: Dialect,
    /// Whether the user named the dialect.
    is_requested: bool,
    /// SWI-Prolog's import would change what the word `block` means to the file.
    has_own_block: bool,
    has_own_when: bool,
    /// Whether any predicate's delays were set or respelled. If not, the file keeps its import as it is.
    is_touched: bool,
    /// By sentence.
    directives: BTreeMap<usize, BlockDirective>,
    /// The first directive that declares each predicate discontiguous.
    discontiguous: FxHashMap<Key, usize>,
    /// The sentences at which new delays are written.
    new_blocks: Vec<usize>,
    has_new_when_clause: bool,
    /// The first clause of the last predicate that has a block after the edit.
    last_blocked: Option<usize>,
}

impl Delays {
    pub fn new(program: &Program, file: FileId, outline: &Outline, requested: Option<Dialect>) -> Delays {
        let source = program.project.file(file);
        let directives = BlockDirective::all_in(source);
        let mut plain = outline.predicates.iter().filter(|predicate| !starts_with_grammar_rule(predicate));
        let uses_when = plain.any(|predicate| has_when_clause(predicate));
        let written = written_dialect(source);
        let dialect = requested.or(written).or((uses_when && directives.is_empty()).then_some(Dialect::When));
        let defines = |name: &str, arity| program.resolve(file, Key { name: name.into(), arity }).is_some();
        let imports_block = matches!(written, Some(Dialect::Portable | Dialect::Swi));
        Delays {
            dialect: dialect.unwrap_or_default(),
            is_requested: requested.is_some(),
            has_own_block: !imports_block && (defines("block", 1) || has_block_operand(source)),
            has_own_when: defines("when", 2),
            is_touched: false,
            directives,
            discontiguous: declaration::discontiguous_directives(source),
            new_blocks: Vec::new(),
            has_new_when_clause: false,
            last_blocked: None,
        }
    }

    fn runs_on_swi(&self) -> bool {
        matches!(self.dialect, Dialect::Portable | Dialect::Swi)
    }

    /// `None` if the file's own names leave no way to write a delay.
    pub fn form_for_new(&self) -> Option<DelayForm> {
        self.form(false)
    }

    fn form_for(&self, predicate: &Predicate) -> Option<DelayForm> {
        let keeps_when = !self.is_requested && has_when_clause(predicate);
        self.form(keeps_when || (self.runs_on_swi() && starts_with_grammar_rule(predicate)))
    }

    fn form(&self, needs_when: bool) -> Option<DelayForm> {
        if needs_when || self.dialect == Dialect::When || (self.runs_on_swi() && self.has_own_block) {
            (!self.has_own_when).then_some(DelayForm::When)
        } else {
            Some(DelayForm::Block)
        }
    }

    /// The text of a declaration that will be put next to `sentence`.
    pub fn declare_new(
        &mut self,
        key: Key,
        specs: &[BlockSpec],
        form: DelayForm,
        sentence: usize,
        step: &str,
    ) -> String {
        self.is_touched = true;
        match form {
            DelayForm::Block => {
                self.new_blocks.push(sentence);
                self.last_blocked = self.last_blocked.max(Some(sentence));
                spelling::block_directive(spelling::specs(key, specs))
            }
            DelayForm::When => {
                self.has_new_when_clause = true;
                itertools::join(specs.iter().map(|spec| spelling::when_clause(key, *spec, step)), "\n")
            }
        }
    }

    /// The first sentence that needs `block` to be an operator, after the edit.
    fn first_block(&self) -> Option<usize> {
        let mut staying = self.directives.iter().filter(|(_, directive)| directive.stays());
        staying.next().map(|(sentence, _)| *sentence).into_iter().chain(self.new_blocks.iter().copied()).min()
    }
}

fn has_when_clause(predicate: &Predicate) -> bool {
    predicate.delays.iter().any(|delay| delay.form == DelayForm::When)
}

/// SWI-Prolog only sees a blocked predicate's first clause if that is a plain one.
fn starts_with_grammar_rule(predicate: &Predicate) -> bool {
    predicate.clauses.first().is_some_and(|clause| clause.form == ClauseForm::Grammar)
}

/// As in `block-3`, which reads otherwise once `block` is a prefix operator.
fn has_block_operand(source: &SourceFile) -> bool {
    let mut terms = source.sentences.iter().flat_map(|sentence| sentence.term.subterms());
    terms.any(|term| match term.parts() {
        Some(("-" | "+", [left, _])) => source.slice(left.span) == "block" && left.span.start == term.span.start,
        _ => false,
    })
}

/// The goals of a directive, each as its name and arguments.
fn declarations(source: &SourceFile) -> impl Iterator<Item = (usize, (&'static str, &[Term]))> {
    let directives = source.sentences.iter().enumerate().filter_map(|(index, it)| Some((index, directive(it)?)));
    directives.flat_map(|(index, goal)| conjuncts(goal).into_iter().filter_map(move |it| Some((index, it.parts()?))))
}

/// Makes the edits that follow from all the declarations of a plan.
pub fn settle(editor: &mut Editor) {
    let project = &editor.program.project;
    if !editor.files.values().any(|file| file.delays.is_touched) {
        return;
    }
    let mut surroundings = import::Surroundings::default();
    for (id, source) in project.iter() {
        let touched = editor.files.get(&id).filter(|file| file.delays.is_touched);
        let has_blocks = match touched {
            Some(file) => file.delays.first_block().is_some(),
            None => declarations(source).any(|(_, (name, _))| name == "block"),
        };
        if has_blocks {
            surroundings.add(editor.program.module_of(id), touched.is_none() && written_dialect(source).is_none());
        }
    }
    let mut switched_on = FxHashSet::default();
    for file in editor.files.values_mut().filter(|file| file.delays.is_touched) {
        settle_directives(file);
        import::settle(file, &surroundings);
        if file.delays.runs_on_swi() && file.delays.last_blocked.is_some() {
            switched_on.insert(file.id);
        }
    }
    for (id, source) in project.iter() {
        let includes = source.loads.iter().filter(|load| load.kind == LoadKind::Include);
        let mut with_blocks =
            includes.filter(|load| matches!(load.target, LoadTarget::File(it) if switched_on.contains(&it)));
        let own = editor.files.get(&id).filter(|_| switched_on.contains(&id)).and_then(|file| file.delays.last_blocked);
        if let Some(last) = own.max(with_blocks.next_back().map(|load| load.sentence))
            && let Some(file) = editor.open(id)
        {
            initialization::move_below(file, last);
        }
    }
}

fn settle_directives(file: &mut OpenFile) {
    // Once the file has an import, each of its directives must load.
    let is_strict = !matches!(file.delays.dialect, Dialect::Sicstus | Dialect::When);
    for (sentence, directive) in &file.delays.directives {
        directive.write(&mut file.draft, *sentence, is_strict);
    }
}
