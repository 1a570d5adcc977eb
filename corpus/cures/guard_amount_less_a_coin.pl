% The counter falls by one of the integers in a written list.

%! change(+Amount:integer, -Coins:list(integer)) is nondet.
change(0, []).
change(Amount, [Coin|Coins]) :-
    member(Coin, [5, 2]),
    Rest is Amount - Coin,
    change(Rest, Coins).
%= args rewrite --cure guard
%= answers(C, change(7, C), [[5, 2], [2, 5]]).
%= answers(C, change(3, C), []).
