% Each job has a bound of its own, which the total may miss only at the last item, or never.

%! schedule(+Jobs:list(pair(integer, integer)), -Order:list(pair(integer, integer))) is nondet.
schedule(Jobs, Order) :-
    permutation(Jobs, Order),
    on_time(Order, 0).

on_time([], _).
on_time([Length-Due|Jobs], Start) :-
    End is Start + Length,
    End =< Due,
    on_time(Jobs, End).
%= args rewrite --coroutine
%= unchanged
%= inferences(schedule([2-20, 3-20, 1-15, 4-18, 2-12, 3-20, 1-19], _), 150000).
