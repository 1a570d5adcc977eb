% Integer recursion in which either argument may shrink. The guards bound the measure.

%! common_measure(+A:integer, +B:integer, -Divisor:integer) is semidet.
common_measure(A, A, A).
common_measure(A, B, Divisor) :-
    B > 0,
    A > B,
    Rest is A - B,
    common_measure(Rest, B, Divisor).
common_measure(A, B, Divisor) :-
    A > 0,
    B > A,
    Rest is B - A,
    common_measure(A, Rest, Divisor).

%= unchanged
%= proved
%= answers(Divisor, common_measure(42, 30, Divisor), [6]).
%= count(common_measure(5, 0, _), 0).
