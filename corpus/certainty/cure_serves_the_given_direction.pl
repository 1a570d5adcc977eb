% Curing only the call of append/3 would let the second walk run first, and raise on the unbound `Rest`.

%! apart(+Numbers:list(integer), +Number:integer, +Distance:integer).
apart([], _, _).
apart([N|Ns], Number, Distance) :-
    Next is Distance + 1,
    apart(Ns, Number, Next),
    abs(Number - N) =\= Distance.

%! walk(?Tree, @Above, +Seen, -Last).
walk(tip, Above, _, Above).
walk(fork(Left, Key, Right), _, Seen, Last) :-
    walk(Left, Key, Twice, Divisor),
    walk(Right, Key, Seen, Last),
    Divisor =\= 0,
    apart(Seen, Rest, Key),
    append(Seen, Seen, Twice),
    Rest is Key mod Divisor.
%= exit 0 1
%= count(walk(fork(fork(tip, 2, fork(tip, 0, tip)), 5, fork(tip, 4, tip)), 3, [1, 2], _), 0).
