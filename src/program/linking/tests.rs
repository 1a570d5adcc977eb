//! What a name means, in projects where that is not plain.

use crate::program::{Key, Nature, Program};
use crate::syntax::{FileId, Project};

/// What `name/arity` means in the first file: the file that defines it, `library`, or `?` if that is in doubt.
/// A `*` follows if expansion may change it.
fn meaning(texts: &[(&str, &str)], indicator: &str) -> String {
    let program = Program::new(&Project::from_texts(texts), &[]);
    let (name, arity) = indicator.split_once('/').unwrap();
    let Some(id) = program.resolve(FileId(0), Key { name: name.into(), arity: arity.parse().unwrap() }) else {
        return "library".into();
    };
    match program[id].nature {
        Nature::Unknown(_) => "?".into(),
        _ => {
            let path = &program.project.file(program[id].file().unwrap()).path;
            format!("{}{}", path.display(), if program[id].expansion.is_some() { "*" } else { "" })
        }
    }
}

fn alone(text: &str, indicator: &str) -> String {
    meaning(&[("a.pl", text)], indicator)
}

#[test]
fn a_branch_may_leave_the_name_to_another_definition() {
    assert_eq!(alone(":- if(fail). last(a, a). :- endif.", "last/2"), "?");
    assert_eq!(alone(":- if(exists_source(x)). last(a, a). :- endif.", "last/2"), "?");
    assert_eq!(alone(":- if(\\+ current_predicate(p/1)). p(a). :- endif.", "p/1"), "?");
    assert_eq!(alone(":- if(x). :- use_module(gone). :- else. p(a). :- endif.", "p/1"), "?");
    assert_eq!(alone(":- begin_tests(t). last(a, a). :- end_tests(t).", "last/2"), "?");
    let included = [("a.pl", ":- if(x). :- include(b). :- endif."), ("b.pl", "last(a, a).")];
    assert_eq!(meaning(&included, "last/2"), "?");
}

#[test]
fn a_definition_on_every_way_or_with_no_rival_is_sure() {
    assert_eq!(alone(":- if(x). last(a, a). :- else. last(b, b). :- endif.", "last/2"), "a.pl");
    assert_eq!(alone(":- if(current_prolog_flag(dialect, swi)). last(a, a). :- endif.", "last/2"), "a.pl");
    assert_eq!(alone(":- if(x). p(a). :- endif.", "p/1"), "a.pl");
}

#[test]
fn imports_follow_their_lists() {
    let importing = |directives: &str, indicator| {
        let text = format!(":- module(a, []). {directives}");
        let others =
            [("b.pl", ":- module(b, [p/1, last/2]). p(b). last(b, b)."), ("c.pl", ":- module(c, [p/1]). p(c).")];
        meaning(
            &[("a.pl", &text), others[0], others[1], ("d.pl", ":- module(d, []). :- reexport(c, [p/1 as q]).")],
            indicator,
        )
    };
    assert_eq!(importing(":- use_module(b, [p/1 as q]).", "q/1"), "b.pl");
    assert_eq!(importing(":- use_module(b, [p/1]).", "last/2"), "library");
    assert_eq!(importing(":- use_module(b, except([p/1 as q])), use_module(c).", "p/1"), "c.pl");
    assert_eq!(importing(":- use_module(b, except([p/1 as q])).", "q/1"), "b.pl");
    assert_eq!(importing(":- use_module(d).", "q/1"), "c.pl");
    assert_eq!(importing(":- use_module(library(lists), [subtract/3 as append]).", "append/3"), "?");
    assert_eq!(importing(":- use_module(gone, [append/3]).", "append/3"), "?");
    assert_eq!(importing(":- if(x). :- use_module(b). :- else. :- use_module(c). :- endif.", "p/1"), "?");
    assert_eq!(importing(":- if(x). :- use_module(b). :- endif.", "last/2"), "?");
}

#[test]
fn a_module_inherits_from_user_only_where_both_are_loaded() {
    let (module, select) = (("m.pl", ":- module(m, [])."), "select(a, a, a).");
    assert_eq!(meaning(&[module, ("u.pl", select)], "select/3"), "library");
    let loader = format!(":- use_module(m). {select}");
    assert_eq!(meaning(&[module, ("u.pl", &loader)], "select/3"), "?");
    let importer = ("m.pl", ":- module(m, []). :- use_module(library(lists), [select/3]).");
    assert_eq!(meaning(&[importer, ("u.pl", &loader)], "select/3"), "library");
    let giver = ("g.pl", ":- module(g, []). :- use_module(m). user:select(a, a, a).");
    assert_eq!(meaning(&[module, giver], "select/3"), "?");
}

#[test]
fn files_that_are_loaded_together_redefine_each_other() {
    assert_eq!(meaning(&[("a.pl", "p(a). :- consult(b)."), ("b.pl", "p(b).")], "p/1"), "?");
    assert_eq!(meaning(&[("a.pl", "p(a)."), ("b.pl", "p(b).")], "p/1"), "a.pl");
}

#[test]
fn what_the_engine_translates_is_unknown() {
    assert_eq!(alone(":- use_package(fsyntax). p(a). p(X) := X.", "p/1"), "?");
    assert_eq!(alone(":- use_package(fsyntax). p(~q(a)).", "p/1"), "?");
    assert_eq!(alone("p(a). p(a b).", "p/1"), "?");
}

#[test]
fn expansion_touches_only_what_it_may_match() {
    let hooks = "term_expansion(colour(C), shade(C)). goal_expansion(G, E) :- inline(G, E). inline(twice(X), X).";
    let text = format!("early :- twice(a). {hooks} colour(red). shade(blue). calls :- twice(a). plain(a) :- other(a).");
    for (indicator, expected) in
        [("colour/1", "a.pl*"), ("shade/1", "a.pl*"), ("calls/0", "a.pl*"), ("plain/1", "a.pl"), ("early/0", "a.pl")]
    {
        assert_eq!(alone(&text, indicator), expected, "{indicator}");
    }
    assert_eq!(alone("term_expansion(T, U) :- unknown(T, U). p(a).", "p/1"), "a.pl*");
}

#[test]
fn a_global_hook_reaches_the_files_that_are_loaded_with_it() {
    let hook = |head: &str| format!(":- module(h, []). {head}(p(X), p(f(X))).");
    let user = ("a.pl", ":- module(a, []). :- use_module(h). p(a).");
    assert_eq!(meaning(&[user, ("h.pl", &hook("user:term_expansion"))], "p/1"), "a.pl*");
    assert_eq!(meaning(&[user, ("h.pl", &hook("term_expansion"))], "p/1"), "a.pl");
    assert_eq!(meaning(&[("a.pl", "p(a)."), ("h.pl", &hook("user:term_expansion"))], "p/1"), "a.pl");
}

#[test]
fn a_hook_may_wait_for_a_module_or_for_a_directive() {
    let user = ("a.pl", ":- module(a, []). :- use_module(h). p(a). :- begin. q(a) :- p(a).");
    let under = |condition: &str, indicator| {
        let hook = format!(":- module(h, []). :- dynamic on/0. user:term_expansion(T, U) :- {condition}, any(T, U).");
        meaning(&[user, ("h.pl", &hook)], indicator)
    };
    assert_eq!([under("on", "p/1"), under("on", "q/1"), under("\\+ on", "p/1")], ["a.pl", "a.pl*", "a.pl*"]);
    assert_eq!(under("prolog_load_context(module, h)", "q/1"), "a.pl");
    assert_eq!(under("prolog_load_context(module, a)", "q/1"), "a.pl*");
}

#[test]
fn a_hook_may_wait_for_a_dialect() {
    let hook = ":- module(h, []). user:term_expansion(T, U) :- prolog_load_context(dialect, hprolog), any(T, U).";
    let file = |directive: &str| format!(":- module(a, []). :- use_module(h). {directive} p(a).");
    assert_eq!(meaning(&[("a.pl", &file("")), ("h.pl", hook)], "p/1"), "a.pl");
    assert_eq!(meaning(&[("a.pl", &file(":- expects_dialect(hprolog).")), ("h.pl", hook)], "p/1"), "a.pl*");
    let loader = ("b.pl", ":- expects_dialect(hprolog). :- use_module(a).");
    assert_eq!(meaning(&[("a.pl", &file("")), ("h.pl", hook), loader], "p/1"), "a.pl*");
}

#[test]
fn in_its_own_module_a_hook_waits_for_the_directive_that_may_switch_it_on() {
    let hook = ":- module(a, []). :- dynamic on/0. term_expansion(T, U) :- on, any(T, U). begin :- assertz(on).";
    let text = format!("{hook} :- nl. p(a). :- begin. q(a).");
    assert_eq!([alone(&text, "p/1"), alone(&text, "q/1")], ["a.pl", "a.pl*"]);
}
