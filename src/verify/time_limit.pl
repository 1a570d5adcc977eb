% A limit on elapsed time. With library(time), SWI-Prolog 9.0.4 hangs in about one halt of 600.

:- module(blockgen_time_limit, [within_seconds/2]).
:- set_module(base(system)).

:- meta_predicate within_seconds(+, 0).

%!  within_seconds(+Seconds:number, :Goal) is semidet.
%
%   Runs Goal once, and throws `time_limit_exceeded` if it takes longer. Calls must not nest.
within_seconds(Seconds, Goal) :-
    flag(blockgen_time_limit, Number, Number + 1),
    setup_call_cleanup(start(Number, Seconds), once(Goal), stop).

start(Number, Seconds) :-
    (   is_thread(blockgen_watchdog)
    ->  true
    ;   thread_create(watch, _, [alias(blockgen_watchdog)]),
        at_halt(dismiss)
    ),
    nb_setval(blockgen_watched, Number),
    thread_self(Worker),
    thread_send_message(blockgen_watchdog, start(Number, Seconds, Worker)).

stop :-
    nb_setval(blockgen_watched, none),
    thread_send_message(blockgen_watchdog, stop).

watch :-
    repeat,
    thread_get_message(Message),
    (   Message = start(Number, Seconds, Worker)
    ->  watch(Number, Seconds, Worker),
        fail
    ;   Message == dismissed,
        !
    ).

watch(Number, Seconds, Worker) :-
    \+ thread_get_message(blockgen_watchdog, stop, [timeout(Seconds)]),
    thread_signal(Worker, expire(Number)),
    thread_get_message(stop).

% The goal may have ended while the signal was on its way.
expire(Number) :-
    (   nb_getval(blockgen_watched, Number)
    ->  throw(time_limit_exceeded)
    ;   true
    ).

% With a thread still running, `halt` may not flush the output.
dismiss :-
    stop,
    thread_send_message(blockgen_watchdog, dismissed),
    thread_join(blockgen_watchdog, _).
