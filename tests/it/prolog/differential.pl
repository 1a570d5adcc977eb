% Compares generated programs with their references, many in one process.
%
% Reads terms case(Id, Reference, Versions, Modes) from standard input, where
%   a version is  version(Label, File, Blocks), with Blocks `native` or `bare`,
%   a mode is     mode(Name, Marks, ReferenceName, Queries, ProvedLabels).
% Prints one line, Id Mode Label Kind Detail with tabs between, for each way in which a version goes
% wrong. A query counts only if the reference ends on it.

:- module(differential, []).

:- dynamic loading/3, solution/2.

main :-
    prompt(_, ''),
    repeat,
    read(Case),
    (   Case == end_of_file
    ->  !
    ;   compare_case(Case),
        fail
    ).

compare_case(case(Id, Reference, Versions, Modes)) :-
    retractall(solution(_, _)),
    maplist(load(Id), [version(reference, Reference, native)|Versions]),
    forall(nth0(Index, Modes, Mode), compare_mode(Id-Index, Versions, Mode)),
    say(Id-0, reference, done, '').

say(Id-Mode, Label, Kind, Detail) :-
    format('~w\t~w\t~w\t~w\t~W~n', [Id, Mode, Label, Kind, Detail, [quoted(true), max_depth(14)]]),
    flush_output.

% Loading

module_of(Id, Label, Module) :-
    atomic_list_concat([Label, Id], '_', Module).

load(Id, version(Label, File, Blocks)) :-
    module_of(Id, Label, Module),
    op(1150, fx, Module:block),
    setup_call_cleanup(asserta(loading(Id, Label, Blocks)),
                       load_files(Module:File, [module(Module), imports([])]),
                       retractall(loading(_, _, _))).

:- multifile user:message_hook/3, user:term_expansion/2.

user:message_hook(Message, Level, _) :-
    loading(Id, Label, _),
    (   Level == error
    ->  say(Id-0, Label, unloadable, Message)
    ;   true
    ).

% The blocks of other engines run as when/2 clauses.
user:term_expansion((:- Directive), Clauses) :-
    loading(_, _, bare),
    foreign_directive(Directive, Clauses).

foreign_directive(use_package(_), []).
foreign_directive(block(Specs), Clauses) :-
    comma_list(Specs, List),
    maplist(when_clause, List, Clauses).

when_clause(Spec, (Head :- Unbound, !, when(Bound, Head))) :-
    Spec =.. [Name|Marks],
    same_length(Marks, Args),
    Head =.. [Name|Args],
    foldl(watch, Marks, Args, Watches, []),
    pairs_keys_values(Watches, Tests, Conditions),
    comma_list(Unbound, Tests),
    semicolon_list(Bound, Conditions).

watch(-, Arg) --> [var(Arg)-nonvar(Arg)].
watch(?, _) --> [].

% The reference

compare_mode(Place, Versions, mode(Name, Marks, ReferenceName, Given, Proved)) :-
    Place = Id-_,
    module_of(Id, reference, Reference),
    findall(Args, limit(6, distinct(Args, known_input(Name, Marks, Args))), Derived),
    append(Given, Derived, Queries),
    convlist(expectation(Place, Reference:ReferenceName), Queries, Expected),
    forall(( member(expected(_, Answers, _), Expected), last(Answers, Answer) ),
           asserta(solution(Name, Answer))),
    length(Expected, Count),
    aggregate_all(count, member(expected(_, [_|_], _), Expected), Answered),
    say(Place, reference, queries, Count),
    say(Place, reference, answered, Answered),
    foldl(compare_version(Place, Name, Expected, Proved), Versions, faulty, _).

% An answer in an earlier mode gives a query that has one.
known_input(Name, Marks, Args) :-
    solution(Name, Answer),
    atom_chars(Marks, Chars),
    maplist(given, Chars, Answer, Args).

given(+, Value, Value).
given(-, _, _).

expectation(Place, Procedure, Args, expected(Args, Answers, Cost)) :-
    statistics(inferences, Start),
    run(Procedure, Args, 20 000, 100, Result),
    statistics(inferences, Stop),
    Cost is Stop - Start,
    (   Result = answers(Answers),
        ground(Answers)
    ->  true
    ;   \+ memberchk(Result, [loops, too_many(_)]),
        say(Place, reference, misbehaves, fault(Procedure, Args, Result)),
        fail
    ).

% The versions

compare_version(Place, Name, Expected, Proved, version(Label, _, _), Before, Now) :-
    Place = Id-_,
    module_of(Id, Label, Module),
    (   Before == working
    ->  Duty = worked
    ;   memberchk(Label, Proved)
    ->  Duty = proved
    ;   Duty = none
    ),
    faults(Expected, Module:Name, Duty, Faults),
    sort(1, @<, Faults, Firsts),
    forall(member(Kind-Detail, Firsts), say(Place, Label, Kind, Detail)),
    (   Faults == []
    ->  Now = working
    ;   Now = faulty
    ).

faults([], _, _, []).
faults([expected(Args, Answers, Cost)|Expected], Module:Name, Duty, Faults) :-
    patience(Duty, Cost, Spare, Exhausted),
    Limit is Spare + 10 * Cost,
    length(Answers, Most),
    run(Module:Name, Args, Limit, Most, Result),
    Query =.. [Name|Args],
    (   Result == answers(Answers)
    ->  faults(Expected, Module:Name, Duty, Faults)
    ;   Result == loops
    ->  Faults = [Exhausted-Query]
    ;   fault_kind(Result, Kind),
        Faults = [Kind-fault(Query, Result, expected(Answers))|More],
        faults(Expected, Module:Name, Duty, More)
    ).

% A query must end if the version before worked, or if there is a proof. Only then is it given enough
% inferences to say that it loops. A shuffle can make a search exponential, so a proof is tried only on
% queries that cost the reference little.
patience(worked, _, 100 000 000, loops) :- !.
patience(proved, Cost, 100 000 000, loops) :- Cost =< 200, !.
patience(_, _, 5 000, unfinished).

fault_kind(answers(_), differs).
fault_kind(too_many(_), differs).
fault_kind(raises(_), raises).
fault_kind(waits(_), waits).

run(Module:Name, Args, Limit, Most, Result) :-
    Goal =.. [Name|Args],
    OneMore is Most + 1,
    Search = once(findnsols(OneMore, Answer, answer(Module:Goal, Args, Answer), Found)),
    catch(within_seconds(120, call_with_inference_limit(Search, Limit, Outcome)), Error, true),
    (   nonvar(Error)
    ->  exception_result(Error, Ended)
    ;   Outcome == inference_limit_exceeded
    ->  Ended = loops
    ;   memberchk(_-[Waiting|_], Found)
    ->  Ended = waits(Waiting)
    ;   pairs_keys(Found, Answers),
        msort(Answers, Sorted),
        (   length(Found, OneMore)
        ->  Ended = too_many(Sorted)
        ;   Ended = answers(Sorted)
        )
    ),
    Result = Ended.

answer(Goal, Args, Answer-Waiting) :-
    call_residue_vars(Goal, Watched),
    copy_term(Args-Watched, Answer-_, Waiting).

exception_result(time_limit_exceeded, loops) :- !.
exception_result(error(resource_error(_), _), loops) :- !.
exception_result(error(Formal, _), raises(Formal)).

% An inference limit that strikes while a library is being loaded would leave it half defined.
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(when)).
:- use_module(library(error)).
:- use_module('../../../src/verify/time_limit').
:- when((nonvar(X) ; nonvar(_)), true), copy_term(X, _, _), X = 1, phrase([], [], _).
