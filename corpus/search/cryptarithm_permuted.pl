% TWO + TWO = FOUR in base nine. The tests read variables inside the pattern that the generator fills.

%! sum(-Digits:list(integer)) is nondet.
sum([T, W, O, F, U, R]) :-
    permutation([0, 1, 2, 3, 4, 5, 6, 7, 8], [O, R, W, U, T, F|_]),
    R =:= (O + O) mod 9,
    Middle is W + W + (O + O) // 9,
    U =:= Middle mod 9,
    T + T + Middle // 9 =:= 9 * F + O,
    F > 0.
%= args rewrite --coroutine
%= count(sum(_), 30).
%= inferences(sum(_), 17000).
