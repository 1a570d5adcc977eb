% The best control found by hand for ../steps_by_disjunction.pl.
:- use_module(library(dialect/sicstus/block)).

walk(Stones, Path) :-
    steps(Path),
    permutation(Stones, Path).

:- block steps(-).
steps([A|Rest]) :-
    steps_from(Rest, A).

:- block steps_from(-, ?).
steps_from([], _).
steps_from([B|Rest], A) :-
    step(A, B),
    steps_from(Rest, B).

:- block step(?, -).
step(A, B) :-
    ( A =:= B + 1 ; A =:= B - 1 ; A =:= B + 3 ; A =:= B - 3 ).
%= args check
%= count(walk([1, 2, 3, 4, 5, 6, 7, 8], _), 88).
