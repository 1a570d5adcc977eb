//! The copies of a program's files that Prolog loads.
//!
//! A copy differs from its file in two ways, and keeps its line numbers. Directives that would start
//! the program or act on the world are taken out. What only other engines load is put in terms that
//! SWI-Prolog knows.

use std::path::PathBuf;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::effects::Effects;
use crate::program::{Delay, DelayForm, Dialect, Key, Nature, Predicate, Program, closure, written_dialect};
use crate::syntax::{FileId, LoadKind, LoadTarget, Sentence, Span, Term, quoted, with_line_feeds};

/// All that one Prolog process loads.
#[derive(PartialEq, Eq)]
pub struct Image {
    /// The files to load, in order. They load the rest.
    pub entries: Vec<PathBuf>,
    pub texts: Vec<(PathBuf, String)>,
}

pub struct Mirror<'p> {
    program: &'p Program,
    /// For each file, the pieces to replace.
    patches: FxHashMap<FileId, Vec<(Span, String)>>,
    /// For each file that cannot stand alone, the first one that loads it.
    loaders: FxHashMap<FileId, FileId>,
}

impl<'p> Mirror<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut mirror = Mirror { program, patches: FxHashMap::default(), loaders: FxHashMap::default() };
        let effects = Effects::new(program);
        program.predicates().iter().for_each(|predicate| mirror.silence(predicate, &effects));
        mirror.translate_directives();
        for (id, file) in program.project.iter() {
            for load in &file.loads {
                // A file that is no module may count on its loader for operators and imports.
                if let LoadTarget::File(target) = load.target
                    && (load.kind == LoadKind::Include || program.module_of(target).is_none())
                {
                    mirror.loaders.entry(target).or_insert(id);
                }
            }
        }
        mirror
    }

    pub fn image(&self, needed: &[FileId]) -> Image {
        let project = &self.program.project;
        let outermost = |file: &FileId| {
            let chain = std::iter::successors(Some(*file), |file| self.loaders.get(file).copied());
            chain.take(project.files.len()).last().unwrap_or(*file)
        };
        let entries = needed.iter().map(outermost).unique().collect_vec();
        let loaded = closure(entries.iter().copied(), |file| {
            let loads = project.file(file).loads.iter();
            loads.filter_map(|load| if let LoadTarget::File(target) = load.target { Some(target) } else { None })
        });
        let path = |file: FileId| project.file(file).path.clone();
        Image {
            entries: entries.into_iter().map(path).collect(),
            texts: loaded.into_iter().sorted().map(|file| (path(file), self.text(file))).collect(),
        }
    }

    fn text(&self, file: FileId) -> String {
        let original = with_line_feeds(&self.program.project.file(file).text);
        let (mut text, mut copied) = (String::new(), 0);
        for (span, replacement) in self.patches.get(&file).into_iter().flatten().sorted_by_key(|(span, _)| span.start) {
            if let Some(kept) = original.get(copied..span.start as usize) {
                text.extend([kept, replacement]);
                text.extend(original[span.range()].matches('\n'));
                copied = span.end as usize;
            }
        }
        text + &original[copied..]
    }

    fn patch(&mut self, file: FileId, span: Span, replacement: impl Into<String>) {
        self.patches.entry(file).or_default().push((span, replacement.into()));
    }

    /// Leaves of a directive only the goals that set the program up.
    fn silence(&mut self, directive: &Predicate, effects: &Effects) {
        let (Nature::Directive(_), Some(file), [clause]) = (directive.nature, directive.file(), &directive.clauses[..])
        else {
            return;
        };
        if matches!(goal_of(clause.written()).and_then(Term::parts), Some(("if" | "elif", _))) {
            return;
        }
        if !effects.sets_up(directive.id) {
            return self.patch(file, clause.span(), "");
        }
        for goal in clause.body.goals.iter().filter(|goal| effects.reaches_out(goal)) {
            self.patch(file, goal.span(), " true ");
        }
    }

    fn translate_directives(&mut self) {
        let declared = self.program.predicates().iter().flat_map(|predicate| {
            let blocks = predicate.delays.iter().filter(|one| one.form == DelayForm::Block && one.ignored.is_none());
            blocks.map(|delay| ((delay.file, delay.sentence), when_clause(predicate.key, delay)))
        });
        let when_clauses = declared.into_group_map();
        for (id, file) in self.program.project.iter() {
            let has_swi_blocks = matches!(written_dialect(file), Some(Dialect::Swi | Dialect::Portable));
            for (index, sentence) in file.sentences.iter().enumerate() {
                match goal_of(sentence).and_then(Term::parts) {
                    Some(("block", _)) if !has_swi_blocks => {
                        self.patch(id, sentence.span, when_clauses.get(&(id, index)).into_iter().flatten().join(""));
                    }
                    // Ciao's packages.
                    Some(("module", [_, _, packages])) => self.patch(id, packages.span, "[]"),
                    // Every copy is in UTF-8, and the others declare nothing to SWI-Prolog.
                    Some(("encoding" | "use_package" | "mode" | "pred" | "type", _)) => {
                        self.patch(id, sentence.span, "");
                    }
                    _ => {}
                }
            }
        }
    }
}

fn goal_of(sentence: &Sentence) -> Option<&Term> {
    match sentence.term.parts()? {
        (":-" | "?-", [goal]) => Some(goal),
        _ => None,
    }
}

/// A clause, on one line, that holds back the same calls as a block spec.
fn when_clause(key: Key, delay: &Delay) -> String {
    let (name, marked) = (quoted(&key.name), delay.spec.marked);
    if marked.is_empty() {
        return String::new();
    }
    let head = format!("{name}({})", (0..key.arity).map(|position| format!("A{position}")).join(","));
    let unbound = marked.iter().map(|position| format!("var(A{position})")).join(",");
    let bound = marked.iter().map(|position| format!("nonvar(A{position})")).join(";");
    format!(":- discontiguous(({name})/{}). {head} :- {unbound}, !, when(({bound}), {head}). ", key.arity)
}
