% SEND + MORE = MONEY by a chain of select/3, with arithmetic that feeds the tests.

%! money(-Digits:list(integer)) is nondet.
money([S, E, N, D, M, O, R, Y]) :-
    select(D, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], Left1),
    select(E, Left1, Left2),
    select(Y, Left2, Left3),
    select(N, Left3, Left4),
    select(R, Left4, Left5),
    select(O, Left5, Left6),
    select(S, Left6, Left7),
    select(M, Left7, _),
    S > 0,
    M > 0,
    Units is D + E,
    Y =:= Units mod 10,
    Tens is N + R + Units // 10,
    E =:= Tens mod 10,
    Hundreds is E + O + Tens // 10,
    N =:= Hundreds mod 10,
    S + M + Hundreds // 10 =:= 10 * M + O.
%= args rewrite --coroutine
%= count(money(_), 1).
%= inferences(money(_), 24000).
