% Quicksort as it is usually written. It sorts, but asked which lists sort to a given
% one, it raises an error.

%! quicksort(+List:list(integer), -Sorted:list(integer)) is det.
%! quicksort(-List:list(integer), +Sorted:list(integer)) is nondet.
quicksort([], []).
quicksort([Pivot|Rest], Sorted) :-
    split(Rest, Pivot, Small, Large),
    quicksort(Small, Front),
    quicksort(Large, Back),
    join(Front, [Pivot|Back], Sorted).

split([], _, [], []).
split([X|Xs], Pivot, [X|Small], Large) :-
    X =< Pivot,
    split(Xs, Pivot, Small, Large).
split([X|Xs], Pivot, Small, [X|Large]) :-
    X > Pivot,
    split(Xs, Pivot, Small, Large).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :-
    join(Xs, Ys, Zs).

%= proved
%= answers(Sorted, quicksort([3,1,4,1,5], Sorted), [[1,1,3,4,5]]).
%= answers(List, quicksort(List, [1,2]), [[1,2], [2,1]]).
%= count(quicksort(_, [1,2,3,4]), 24).
%= count(quicksort(_, [2,1]), 0).
%= blocks([join(-,?,-)]).
%= no_block(quicksort/2).
