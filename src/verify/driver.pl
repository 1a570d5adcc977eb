% The Prolog side of `blockgen verify`. It loads a program, runs queries under limits, and writes
% one line for each, with tabs between the fields. protocol.rs writes the job and reads the lines.
%
% The program shares this process, so nothing here depends on the module `user`, on its operators,
% or on the standard streams.

:- module(blockgen_driver, []).
:- set_module(base(system)).
:- use_module(time_limit).

:- dynamic loading/1, toll/2, looped/1, answer/1, waiting/1, sought/1.

main :-
    current_prolog_flag(argv, [JobFile, ResultFile, Mirror]),
    set_prolog_flag(encoding, utf8),
    open(JobFile, read, Job, [encoding(utf8)]),
    open(ResultFile, write, _, [alias(blockgen_results), encoding(utf8), newline(posix)]),
    read_request(Job, load(Files), _),
    load(Files, Mirror),
    measure_toll,
    serve(Job).

read_request(Job, Request, Names) :-
    read_term(Job, Request, [module(system), double_quotes(string), variable_names(Names)]).

report(Fields) :-
    atomic_list_concat(Fields, '\t', Line),
    format(blockgen_results, '~w~n', [Line]),
    flush_output(blockgen_results).

% Loading

load(Files, Mirror) :-
    asserta(loading(Mirror)),
    at_halt(stay_while_loading),
    load_each(Files),
    retractall(loading(_)),
    report([loaded]).

load_each([]).
load_each([File|Files]) :-
    catch(load_files(user:File, [if(not_loaded)]), Error, print_message(error, Error)),
    load_each(Files).

stay_while_loading :-
    (   loading(_)
    ->  cancel_halt(verifying)
    ;   true
    ).

:- multifile user:message_hook/3, user:prolog_load_file/2, user:exception/3.

user:message_hook(_, error, Lines) :-
    loading(Mirror),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    normalize_space(atom(Line), Text),
    atomic_list_concat(Pieces, Mirror, Line),
    atomic_list_concat(Pieces, Message),
    report([load_error, Message]).

% A file that is named by its absolute path has a copy too.
user:prolog_load_file(Module:Path, Options) :-
    loading(Mirror),
    atomic(Path),
    is_absolute_file_name(Path),
    atom_concat(Mirror, Path, Mirrored),
    absolute_file_name(Mirrored, Copy, [file_type(prolog), access(read), file_errors(fail)]),
    load_files(Module:Copy, Options).

% Queries

serve(Job) :-
    repeat,
    read_request(Job, Request, Names),
    (   Request = query(Series, Declared, Goal, Limits)
    ->  home(Declared, Goal, Module),
        patience(Series, Limits, Granted),
        warm_run(Module:Goal, Granted, End, Inferences),
        note_loop(Series, End),
        report_run(Module:Goal, Names, End, Inferences),
        fail
    ;   !
    ).

% A file without a module declaration belongs to the module that loads it.
home(user, Goal, Module) :-
    functor(Goal, Name, Arity),
    \+ current_predicate(user:Name/Arity),
    current_predicate(Module:Name/Arity),
    module_property(Module, class(user)),
    !.
home(Module, _, Module).

patience(Series, limits(Inferences, Seconds, Answers), limits(Fewer, Shorter, Answers)) :-
    looped(Series),
    !,
    Fewer is Inferences // 100 + 1,
    Shorter is Seconds / 20.
patience(_, Limits, Limits).

note_loop(Series, End) :-
    (   End == loops,
        Series \== none
    ->  assertz(looped(Series))
    ;   true
    ).

% The inferences that this driver adds to a query, and to each of its answers.
measure_toll :-
    warm_run(system:fail, limits(100 000, 10, 2), _, ForQuery),
    warm_run(system:true, limits(100 000, 10, 2), _, WithAnswer),
    ForAnswer is WithAnswer - ForQuery,
    asserta(toll(ForQuery, ForAnswer)).

% A limit must not strike while a library is being loaded, which would leave it half defined. So a
% query stops at each predicate that is yet to be autoloaded, and starts again once it is.
user:exception(undefined_predicate, Indicator, _) :-
    nb_current(blockgen_running, true),
    \+ sought(Indicator),
    throw(blockgen_autoload(Indicator)).

warm_run(Goal, Limits, End, Inferences) :-
    run(Goal, Limits, FirstEnd, FirstInferences),
    (   FirstEnd = raises(blockgen_autoload(Indicator))
    ->  seek(Indicator),
        warm_run(Goal, Limits, End, Inferences)
    ;   End = FirstEnd,
        Inferences = FirstInferences
    ).

seek(Indicator) :-
    assertz(sought(Indicator)),
    strip_module(user:Indicator, Module, Name/Arity),
    functor(Head, Name, Arity),
    ignore(predicate_property(Module:Head, defined)).

run(Goal, limits(Most, Seconds, Answers), End, Inferences) :-
    retractall(answer(_)),
    retractall(waiting(_)),
    nb_setval(blockgen_count, 0),
    nb_setval(blockgen_overhead, 0),
    Search = call_with_inference_limit(search(Goal, Answers, Reached, Inferences), Most, Limit),
    nb_setval(blockgen_running, true),
    catch(within_seconds(Seconds, Search), Error, true),
    nb_setval(blockgen_running, false),
    (   nonvar(Error)
    ->  Inferences = 0,
        end_by_exception(Error, End)
    ;   Limit == inference_limit_exceeded
    ->  Inferences = 0,
        End = loops
    ;   End = Reached
    ).

end_by_exception(time_limit_exceeded, loops) :- !.
end_by_exception(error(resource_error(_), _), loops) :- !.
end_by_exception(error(Formal, _), raises(Formal)) :- !.
end_by_exception(Ball, raises(Ball)).

search(Goal, Most, End, Inferences) :-
    statistics(inferences, Start),
    (   \+ \+ ( call_residue_vars(Goal, Watched),
                record(Goal, Watched, Count),
                Count >= Most
              )
    ->  End = too_many_answers
    ;   End = finished
    ),
    statistics(inferences, Stop),
    nb_getval(blockgen_overhead, Overhead),
    Inferences is Stop - Start - Overhead.

record(_:Goal, Watched, Count) :-
    statistics(inferences, Start),
    copy_term(Goal-Watched, Answer-_, Residue),
    (   delayed_goal(Residue, Delayed)
    ->  assertz(waiting(Delayed))
    ;   acyclic_term(Answer)
    ->  assertz(answer(Answer))
    ;   format(atom(Cyclic), '~k', [Answer]),
        assertz(answer(cyclic(Cyclic)))
    ),
    increase(blockgen_count, 1, Count),
    statistics(inferences, Stop),
    increase(blockgen_overhead, Stop - Start, _).

increase(Counter, Amount, New) :-
    nb_getval(Counter, Old),
    New is Old + Amount,
    nb_setval(Counter, New).

% A constraint that remains is part of an answer. Any other goal that remains never ran.
delayed_goal([Residual|Residue], Delayed) :-
    (   constraint(Residual)
    ->  delayed_goal(Residue, Delayed)
    ;   Residual = when(_, Qualified)
    ->  strip_module(Qualified, _, Delayed)
    ;   strip_module(Residual, _, Delayed)
    ).

constraint(dif(_, _)).
constraint(clpfd:_).
constraint({_}).

% Results

report_run(Module:Goal, Names, End, Gross) :-
    Style = [quoted(true), spacing(next_argument), module(Module)],
    format(atom(Shown), '~W', [Goal, [variable_names(Names)|Style]]),
    (   End = raises(Error)
    ->  brief(Error, Style, Raised)
    ;   Raised = ''
    ),
    (   waiting(Delayed)
    ->  brief(Delayed, Style, Waiting)
    ;   Waiting = ''
    ),
    functor(End, Kind, _),
    nb_getval(blockgen_count, Count),
    toll(ForQuery, ForAnswer),
    Inferences is max(1, 1 + Gross - ForQuery - Count * ForAnswer),
    answer_texts(End, Answers),
    report([run, Shown, Kind, Raised, Inferences, Count, Waiting|Answers]).

brief(Term, Style, Text) :-
    copy_term(Term, Copy, _),
    numbervars(Copy, 0, _, [singletons(true)]),
    format(atom(Text), '~W', [Copy, [max_depth(10), numbervars(true)|Style]]).

answer_texts(End, Texts) :-
    (   End == finished
    ->  findall(Text, answer_text(Text), Texts)
    ;   once(findnsols(10, Text, answer_text(Text), Texts))
    ).

answer_text(Text) :-
    answer(Answer),
    format(atom(Text), '~k', [Answer]).
