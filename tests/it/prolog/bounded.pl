% Runs a goal that may loop, raise an error or leave goals waiting.

:- module(bounded, [bounded/5, patiently/1]).

:- use_module('../../../src/verify/time_limit').

:- meta_predicate bounded(0, ?, +, +, -), patiently(0).

%!  bounded(:Goal, ?Template, +Inferences, +Most, -Result) is det.
%
%   Result is answers(List) if the whole search ends cleanly, or else stopped(Why, AnswersSoFar), where Why
%   is `loops`, `too_many`, raises(Error) or waits(Goal). The variables of each answer are numbered.
bounded(Goal, Template, Inferences, Most, Result) :-
    catch(call_with_inference_limit(search(Goal, Template, Most), Inferences, Outcome), Ball, true),
    findall(Answer, taken(Answer), Answers),
    (   nonvar(Ball)
    ->  reason(Ball, Why),
        Result = stopped(Why, Answers)
    ;   Outcome == inference_limit_exceeded
    ->  Result = stopped(loops, Answers)
    ;   Result = answers(Answers)
    ).

% Answers are recorded, as they must outlive an exception, and may be cyclic.
search(Goal, Template, Most) :-
    Count = count(0),
    call_residue_vars(Goal, Watched),
    copy_term(Template-Watched, Answer-_, Waiting),
    (   Waiting = [First|_]
    ->  throw(stop(waits(First)))
    ;   numbervars(Answer, 0, _),
        recordz(bounded, Answer),
        arg(1, Count, Earlier),
        (   Earlier >= Most
        ->  throw(stop(too_many))
        ;   Now is Earlier + 1,
            nb_setarg(1, Count, Now),
            fail
        )
    ).
search(_, _, _).

taken(Answer) :-
    recorded(bounded, Answer, Record),
    erase(Record).

reason(stop(Why), Why) :- !.
reason(time_limit_exceeded, loops) :- !.
reason(error(resource_error(_), _), loops) :- !.
reason(error(Formal, _), raises(Formal)) :- !.
reason(Ball, raises(Ball)).

%!  patiently(:Goal) is semidet.
%
%   For a call of bounded/5 with many inferences, each of which may be slow. Running out of time is a loop.
patiently(Goal) :-
    within_seconds(120, Goal).

% An inference limit that strikes while a library is being loaded would leave it half defined.
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(backcomp), []).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module(library(when)).
:- use_module(library(yall), []).
:- when((nonvar(X) ; nonvar(_)), true), copy_term(X, _, _), X = 1, phrase([], [], _).

% A table that grows for ever takes few inferences for its time and memory.
:- set_prolog_flag(max_table_answer_size, 300).
:- set_prolog_flag(max_table_subgoal_size, 300).
