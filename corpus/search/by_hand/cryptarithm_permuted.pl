% The best control found by hand for ../cryptarithm_permuted.pl.
:- use_module(library(dialect/sicstus/block)).

sum([T, W, O, F, U, R]) :-
    units(O, R),
    middle(W, O, Middle),
    tens(Middle, U),
    hundreds(T, Middle, O, F),
    positive(F),
    permutation([0, 1, 2, 3, 4, 5, 6, 7, 8], [O, R, W, U, T, F|_]).

:- block units(?, -), middle(-, ?, ?), tens(?, -), hundreds(?, ?, ?, -), positive(-).
units(O, R) :- R =:= (O + O) mod 9.
middle(W, O, Middle) :- Middle is W + W + (O + O) // 9.
tens(Middle, U) :- U =:= Middle mod 9.
hundreds(T, Middle, O, F) :- T + T + Middle // 9 =:= 9 * F + O.
positive(F) :- F > 0.
%= args check
%= count(sum(_), 30).
