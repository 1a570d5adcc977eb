% The best control found by hand for ../cryptarithm_select.pl.

money([S, E, N, D, M, O, R, Y]) :-
    select(D, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], Left1),
    select(E, Left1, Left2),
    Units is D + E,
    select(Y, Left2, Left3),
    Y =:= Units mod 10,
    select(N, Left3, Left4),
    select(R, Left4, Left5),
    Tens is N + R + Units // 10,
    E =:= Tens mod 10,
    select(O, Left5, Left6),
    Hundreds is E + O + Tens // 10,
    N =:= Hundreds mod 10,
    select(S, Left6, Left7),
    S > 0,
    select(M, Left7, _),
    S + M + Hundreds // 10 =:= 10 * M + O,
    M > 0.
%= args check
%= count(money(_), 1).
