:- module(builtins, [check_table/0, check_on_success/1]).

/** <module> Check the lines of the table of built-ins by calling them.

Standard input has one term for each line of the table:

    line(Text, Name, Arguments, Answers, Purity, Errors)-notes(Ends, Accepts, Checks).

A term import(Library) loads the library of the lines that follow.

Each claim that does not hold is printed on standard error. A predicate without side effects
is called on every combination of samples of its input types. One with side effects is called
on its example, which may write files in the current folder.
*/

:- use_module(calls).
:- use_module(examples).
:- use_module(mode_against_mode).
:- use_module(samples).

:- op(200, fy, ?).

%   After atom_to_memory_file/2 has failed on a bound output, SWI-Prolog 9.0.4 may crash as it collects atoms.
:- set_prolog_flag(agc_margin, 0), set_prolog_gc_thread(false).

%   A call with an unruly argument may complain.
:- multifile user:message_hook/3.
user:message_hook(_, _, _) :- nb_current(checking, true).

check_table :-
    prompt(_, ''),
    read_lines(Noted),
    pairs_keys(Noted, Lines),
    forall(( member(Line-Notes, Noted), once(( fault(Line, Notes, Lines, Fault) ; disagreement(Line, Noted, Fault) )) ),
           ( arg(1, Line, Text),
             format(user_error, "~w: ~W~n", [Text, Fault, [quoted(true), max_depth(12)]])
           )).

%   An argument that is `ground`, or an output that is a `list`, in all its lines is so after any success.
check_on_success(Kind) :-
    prompt(_, ''),
    read_lines(Noted),
    pairs_keys(Noted, Lines),
    forall(( member(Line, Lines), once(success_fault(Kind, Line, Lines, Answer)) ),
           format(user_error, "~W~n", [Answer, [quoted(true), max_depth(12)]])).

success_fault(Kind, line(_, Name, Marks, _, _, _), Lines, Answer) :-
    findall(Trial, trial(Name, Marks, Trial), Trials),
    some_trials(Trials, 4, Some),
    member(trial(Goal, _, _), Some),
    arg(Changed, Goal, _),
    ( unruly(Odd) ; member(Odd, [f(_), [_], [a, _], [a-_|_], t{a:_}]) ),
    with_argument(Changed, Goal, Odd, Call),
    outcome(Call, ended(Answers)),
    member(Answer, Answers),
    arg(Position, Answer, Argument),
    same_length(Marks, Others),
    findall(Mark, ( member(line(_, Name, Others, _, _, _), Lines), nth1(Position, Others, Mark) ), Column),
    ( Kind == list -> memberchk(-_, Column) ; true ),
    maplist(arg(1), Column, Types),
    \+ kept(Kind, Types, Argument).

kept(ground, Types, Argument) :-
    (   subtract(Types, [integer, nonneg, positive_integer], [])
    ->  integer(Argument)
    ;   member(Type, Types), sub_term(Part, Type), ( var(Part) ; memberchk(Part, [any, nonvar, list]) )
    ->  true
    ;   ground(Argument), acyclic_term(Argument)
    ).
kept(list, Types, Argument) :-
    ( forall(member(Type, Types), functor(Type, list, _)) -> is_list(Argument) ; true ).

read_lines(Lines) :-
    nb_setval(checking, true),
    read_term(Line, [module(builtins)]),
    (   Line == end_of_file
    ->  Lines = []
    ;   Line = import(Library)
    ->  user:use_module(library(Library)),
        read_lines(Lines)
    ;   Lines = [Line|Rest],
        read_lines(Rest)
    ).

fault(line(_, Name, Marks, _, _, _), _, _, undefined) :-
    same_length(Marks, Arguments),
    Goal =.. [Name|Arguments],
    \+ predicate_property(user:Goal, defined).
% What a predicate autoloads must not count against its budget.
fault(line(_, Name, Marks, _, _, _), _, _, _) :-
    Name \== halt,
    typed(Marks, distinct, Typed),
    once(example_arguments(Name, Typed, Arguments)),
    Goal =.. [Name|Arguments],
    catch(in_fresh_state(user:Goal), _, true),
    fail.
fault(line(_, Name, Marks, Answers, effect, _), notes(Ends, _, _), Lines, Fault) :-
    Name \== halt,
    typed(Marks, distinct, Typed),
    effect_fault(Name, Typed, Answers, Ends, Lines, Fault).
fault(Line, notes(Ends, Accepts, Checks), Lines, Fault) :-
    Line = line(_, Name, Marks, Answers, Purity, Errors),
    Purity \== effect,
    findall(Trial, trial(Name, Marks, Trial), Trials),
    (   member(Trial, Trials),
        trial_fault(Trial, Answers, Purity, Errors, Why),
        arg(1, Trial, Goal),
        Fault = Why-Goal
    ;   never_seen(Line, Trials, Fault)
    ;   needless_input(Line, Lines, Trials, Fault)
    ;   Answers \== endless,
        some_trials(Trials, 4, Some),
        member(trial(Goal, Typed, _), Some),
        unruly_call(Goal, Typed, Ends, Unruly),
        \+ ends(Unruly),
        Fault = loops-Unruly
    ;   Purity \== sensitive,
        misstated_outputs(Trials, Accepts, Checks, Fault)
    ).

%   An answer of one logical line that another does not find.
disagreement(Line, Noted, Fault) :-
    Line = line(_, Name, Marks, _, logical, _),
    findall(Typed-Notes,
            (   same_length(Marks, Others),
                member(line(_, Name, Others, _, logical, _)-Notes, Noted),
                Others \=@= Marks,
                typed(Others, any, Typed)
            ),
            Rivals),
    Rivals \== [],
    findall(Trial, trial(Name, Marks, Trial), Trials),
    some_trials(Trials, 24, Some),
    member(trial(_, _, ended([Answer|_])), Some),
    member(Typed-notes(_, Accepts, Checks), Rivals),
    lost_in_this_mode(Answer, Typed, Accepts, Checks, Fault).


                 /* Calls without side effects */

%   A trial is a call in the line's mode, the marks with their types, and what the call did.
trial(Name, Marks, trial(Goal, Typed, Outcome)) :-
    (   ground(Marks)
    ->  Typed = Marks
    ;   member(Choice, [distinct, any]),
        typed(Marks, Choice, Typed)
    ),
    (   maplist(argument, Typed, Arguments)
    ;   example_arguments(Name, Typed, Arguments)
    ),
    Goal =.. [Name|Arguments],
    outcome(Goal, Outcome).

%   Replace the type variables, by types that tell them apart or by `any`. One that no input has
%   promises nothing.
typed(Marks, Choice, Typed) :-
    copy_term(Marks, Typed),
    include(subsumes_term(+_), Typed, Inputs),
    term_variables(Inputs, Variables),
    (   Choice == any
    ->  maplist(=(any), Variables)
    ;   once(append(Variables, _, [integer, atom]))
    ),
    term_variables(Typed, Unsupplied),
    maplist(=(any), Unsupplied).

argument(+Type, Term) :- sample(Type, Term).
argument(-Type, Term) :- ( Type == filled -> Term = a(_) ; true ).
argument(?any, Term) :- sample(any, Term).

example_arguments(Name, Typed, Arguments) :-
    length(Typed, Arity),
    example(Name, Arity, Given),
    maplist(example_argument, Typed, Given, Arguments).

example_argument(+Type, Term, Term) :- has_type(Type, Term).
example_argument(-Type, Given, Term) :- ( Type == filled -> compound(Given), Term = Given ; true ).
example_argument(?any, Term, Term).

trial_fault(trial(_, _, raised(Error)), _, _, total, raised(Error)).
% No type says that the first item of the list in `Term =.. List` must be bound, or which terms are URIs.
trial_fault(trial(Goal, Typed, raised(error(instantiation_error, _))), _, _, _, too_soon) :-
    Typed \= [-atom, +nonvar],
    forall(( nth1(Position, Typed, Mark), Mark \= -_ ),
           ( arg(Position, Goal, Input), ground(Input) )).
% A call may have more answers than a trial collects, and still end.
trial_fault(trial(Goal, _, endless(_)), Answers, _, _, endless) :-
    Answers \== endless,
    \+ ( Answers == nondet, ends(Goal) ).
trial_fault(trial(_, _, ended(Instances)), Answers, _, _, answers(Count)) :-
    length(Instances, Count),
    \+ allows(Answers, Count).
trial_fault(trial(_, Typed, Outcome), _, _, _, ill_typed(Instance)) :-
    instances(Outcome, Instances),
    member(Instance, Instances),
    \+ outputs_typed(Typed, Instance).
trial_fault(trial(Goal, Typed, ended(Instances)), _, Purity, Errors, Fault) :-
    nth1(Position, Typed, -Type),
    (   sample(Type, Value)
    ;   Instances = [First|_],
        arg(Position, First, Value)
    ),
    arg(Position, Goal, Value),
    outcome(Goal, Outcome),
    bound_output_fault(Outcome, Goal, Instances, Purity, Errors, Fault).

allows(det, 1).
allows(semidet, Count) :- Count =< 1.
allows(nondet, _).
allows(endless, _).

outputs_typed(Typed, Instance) :-
    forall(nth1(Position, Typed, -Type),
           ( arg(Position, Instance, Output), has_type(Type, Output) )).

%   With an output bound, a logical or steadfast call selects among the answers that it had before.
bound_output_fault(raised(Error), _, _, _, total, raised(Error)).
bound_output_fault(endless(_), _, _, _, _, endless).
bound_output_fault(ended(Found), Goal, Instances, Purity, _, not_a_test) :-
    memberchk(Purity, [logical, steadfast]),
    findall(Goal, member(Goal, Instances), Selected),
    \+ same_answers(Found, Selected).

%   A line claims as much as it can, and some call in its mode works.
never_seen(line(_, _, _, endless, _, _), Trials, always_ends) :-
    \+ memberchk(trial(_, _, endless(_)), Trials).
never_seen(line(_, _, _, nondet, _, _), Trials, never_two_answers) :-
    \+ memberchk(trial(_, _, ended([_, _|_])), Trials).
never_seen(line(_, _, _, _, _, raises), Trials, always_raises) :-
    forall(member(trial(_, _, Outcome), Trials), Outcome = raised(_)).

%   An input is needless if no other line does without it, and yet every call does.
needless_input(line(_, Name, Marks, _, _, _), Lines, Trials, needless_input(Position)) :-
    always_needed(Name, Marks, Lines, Position),
    forall(member(trial(Goal, _, ended(Instances)), Trials),
           same_when_bound_late(Goal, Position, Instances)).

always_needed(Name, Marks, Lines, Position) :-
    nth1(Position, Marks, +_, Others),
    nth1(Position, Relaxed, ?any, Others),
    \+ ( member(line(_, Name, OtherMarks, _, _, _), Lines),
         maplist(needs_no_more, OtherMarks, Relaxed)
       ).

needs_no_more(Mark, Given) :-
    ( Mark = +_ -> memberchk(Given, [+_, -filled]) ; true ).

same_when_bound_late(Goal, Position, Instances) :-
    with_argument(Position, Goal, _, Early),
    outcome(Early, ended(EarlyInstances)),
    findall(Goal, member(Goal, EarlyInstances), Selected),
    same_answers(Selected, Instances).

%   The call with an unruly term in an argument, or in all, where the line says that it ends on one.
unruly_call(Goal, Typed, Ends, Unruly) :-
    memberchk(Ends, [always, typed]),
    findall(Position-Place, ( nth1(Position, Typed, Mark), place(Ends, Mark, Place) ), Places),
    (   member(Place, Places),
        Chosen = [Place]
    ;   Places = [_, _|_],
        Chosen = Places
    ),
    foldl(with_unruly(Term), Chosen, Goal, Unruly),
    unruly(Term).

with_unruly(Term, Position-whole, Goal, Unruly) :- with_argument(Position, Goal, Term, Unruly).
with_unruly(Term, Position-items, Goal, Unruly) :- with_argument(Position, Goal, [Term, Term], Unruly).

%   The prover cannot tell a term that is only bound from any other.
place(Ends, Mark, whole) :-
    ( Ends == always -> true ; memberchk(Mark, [?any, +any, +nonvar, -_]) ).
place(_, +Type, items) :-
    memberchk(Type, [list, list(any)]).


                 /* Calls with side effects */

effect_fault(Name, Typed, Answers, Ends, Lines, Fault) :-
    (   example_arguments(Name, Typed, Arguments)
    ->  Goal =.. [Name|Arguments],
        (   example_fault(Goal, Typed, Answers, Lines, Fault)
        ;   unruly_call(Goal, Typed, Ends, Unruly),
            \+ in_fresh_state(ends(Unruly)),
            Fault = loops-Unruly
        )
    ;   Fault = no_example
    ).

example_fault(Goal, Typed, Answers, _, Outcome-Goal) :-
    in_fresh_state(outcome(Goal, 10_000, Outcome)),
    \+ as_promised(Outcome, Goal, Typed, Answers).
example_fault(Goal, Typed, _, Lines, needless_input(Position)) :-
    functor(Goal, Name, _),
    always_needed(Name, Typed, Lines, Position),
    with_argument(Position, Goal, _, Early),
    in_fresh_state(outcome(Early, 10_000, Outcome)),
    Outcome \= raised(_),
    Outcome \= endless(_).

as_promised(raised(_), Goal, _, semidet) :-
    always_throws(Goal).
as_promised(ended(Instances), _, Typed, Answers) :-
    length(Instances, Count),
    allows(Answers, Count),
    maplist(outputs_typed(Typed), Instances).
