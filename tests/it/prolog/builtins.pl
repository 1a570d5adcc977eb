:- module(builtins, [check_table/0]).

/** <module> Check the lines of the table of built-ins by calling them.

Standard input has one term for each line of the table:

    line(Text, Name, Arguments, Answers, Purity, Errors).

Each claim that does not hold is printed on standard error. A predicate without side effects
is called on every combination of samples of its input types. One with side effects is called
on its example, which may write files in the current folder.
*/

:- use_module(samples).

:- op(200, fy, ?).

check_table :-
    prompt(_, ''),
    read_lines(Lines),
    forall(( member(Line, Lines), once(fault(Line, Lines, Fault)) ),
           ( arg(1, Line, Text),
             format(user_error, "~w: ~q~n", [Text, Fault])
           )).

read_lines(Lines) :-
    read_term(Line, [module(builtins)]),
    (   Line == end_of_file
    ->  Lines = []
    ;   Lines = [Line|Rest],
        read_lines(Rest)
    ).

fault(line(_, Name, Marks, _, _, _), _, undefined) :-
    same_length(Marks, Arguments),
    Goal =.. [Name|Arguments],
    \+ predicate_property(user:Goal, defined).
fault(line(_, Name, Marks, Answers, effect, _), _, Fault) :-
    Name \== halt,
    typed(Marks, distinct, Typed),
    effect_fault(Name, Typed, Answers, Fault).
fault(Line, Lines, Fault) :-
    Line = line(_, Name, Marks, Answers, Purity, Errors),
    Purity \== effect,
    findall(Trial, trial(Name, Marks, Trial), Trials),
    (   member(Trial, Trials),
        trial_fault(Trial, Answers, Purity, Errors, Why),
        arg(1, Trial, Goal),
        Fault = Why-Goal
    ;   never_seen(Line, Trials, Fault)
    ;   needless_input(Line, Lines, Trials, Fault)
    ).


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
argument(-_, _).
argument(?any, Term) :- sample(any, Term).

example_arguments(Name, Typed, Arguments) :-
    example(Example),
    Example =.. [Name|Given],
    maplist(example_argument, Typed, Given, Arguments).

example_argument(+Type, Term, Term) :- has_type(Type, Term).
example_argument(-_, _, _).
example_argument(?any, Term, Term).

%   Outcome is ended(Instances), endless(FirstInstances) or raised(Error).
outcome(Goal, Outcome) :-
    outcome(Goal, 30, Outcome).

outcome(Goal, Most, Outcome) :-
    Search = findall(Goal, limit(Most, user:Goal), Found),
    catch(call_with_inference_limit(Search, 20_000, Result), Error, true),
    (   nonvar(Error)
    ->  Outcome = raised(Error)
    ;   Result == inference_limit_exceeded
    ->  Outcome = endless([])
    ;   length(Found, Most)
    ->  Outcome = endless(Found)
    ;   Outcome = ended(Found)
    ).

instances(ended(Instances), Instances).
instances(endless(Instances), Instances).

trial_fault(trial(_, _, raised(Error)), _, _, total, raised(Error)).
% No type says that the first item of the list in `Term =.. List` must be bound.
trial_fault(trial(Goal, Typed, raised(error(instantiation_error, _))), _, _, _, too_soon) :-
    forall(( nth1(Position, Typed, Mark), Mark \= -_ ),
           ( arg(Position, Goal, Input), ground(Input) )).
% A call may have more answers than a trial collects, and still end.
trial_fault(trial(Goal, _, endless(_)), Answers, _, _, endless) :-
    Answers \== endless,
    \+ ( Answers == nondet,
         call_with_inference_limit(forall(user:Goal, true), 2_000_000, Result),
         Result \== inference_limit_exceeded
       ).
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

same_answers(Some, Others) :-
    maplist(canonical, Some, These),
    maplist(canonical, Others, Those),
    sort(These, Sorted),
    sort(Those, Sorted).

canonical(Term, Copy) :-
    copy_term(Term, Copy),
    numbervars(Copy, 0, _).

%   A line claims as much as it can, and some call in its mode works.
never_seen(line(_, _, _, endless, _, _), Trials, always_ends) :-
    \+ memberchk(trial(_, _, endless(_)), Trials).
never_seen(line(_, _, _, nondet, _, _), Trials, never_two_answers) :-
    \+ memberchk(trial(_, _, ended([_, _|_])), Trials).
never_seen(line(_, _, _, _, _, raises), Trials, always_raises) :-
    forall(member(trial(_, _, Outcome), Trials), Outcome = raised(_)).

%   An input is needless if no other line does without it, and yet every call does.
needless_input(line(_, Name, Marks, _, _, _), Lines, Trials, needless_input(Position)) :-
    nth1(Position, Marks, +_, Others),
    nth1(Position, Relaxed, ?any, Others),
    \+ ( member(line(_, Name, OtherMarks, _, _, _), Lines),
         maplist(needs_no_more, OtherMarks, Relaxed)
       ),
    forall(member(trial(Goal, _, ended(Instances)), Trials),
           same_when_bound_late(Goal, Position, Instances)).

needs_no_more(Mark, Given) :-
    ( Mark = +_ -> Given = +_ ; true ).

same_when_bound_late(Goal, Position, Instances) :-
    with_unbound(Position, Goal, Early),
    outcome(Early, ended(EarlyInstances)),
    findall(Goal, member(Goal, EarlyInstances), Selected),
    same_answers(Selected, Instances).

with_unbound(Position, Goal, Unbound) :-
    Goal =.. [Name|Arguments],
    nth1(Position, Arguments, _, Others),
    nth1(Position, Fresh, _, Others),
    Unbound =.. [Name|Fresh].


                 /* Calls with side effects */

effect_fault(Name, Typed, Answers, Fault) :-
    (   example_arguments(Name, Typed, Arguments)
    ->  Goal =.. [Name|Arguments],
        example_fault(Goal, Typed, Answers, Fault)
    ;   Fault = no_example
    ).

example_fault(Goal, Typed, Answers, Outcome-Goal) :-
    in_fresh_state(outcome(Goal, 10_000, Outcome)),
    \+ as_promised(Outcome, Goal, Typed, Answers).
example_fault(Goal, Typed, _, needless_input(Position)) :-
    nth1(Position, Typed, +_),
    with_unbound(Position, Goal, Early),
    in_fresh_state(outcome(Early, 10_000, Outcome)),
    Outcome \= raised(_),
    Outcome \= endless(_).

as_promised(raised(_), Goal, _, semidet) :-
    always_throws(Goal).
as_promised(ended(Instances), _, Typed, Answers) :-
    length(Instances, Count),
    allows(Answers, Count),
    maplist(outputs_typed(Typed), Instances).
