% The recursion is on the results of a helper, so the proof needs the relation between
% the sizes of its arguments.

%! merge_sorted(+List:list(integer), -Sorted:list(integer)) is det.
merge_sorted([], []).
merge_sorted([X], [X]).
merge_sorted([X,Y|Rest], Sorted) :-
    alternate(Rest, Xs, Ys),
    merge_sorted([X|Xs], Left),
    merge_sorted([Y|Ys], Right),
    merged(Left, Right, Sorted).

alternate([], [], []).
alternate([X|Rest], [X|Xs], Ys) :-
    alternate(Rest, Ys, Xs).

merged([], Ys, Ys).
merged([X|Xs], [], [X|Xs]).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, merged([X|Xs], Ys, Zs).

%= unchanged
%= proved
%= answers(Sorted, merge_sorted([4,1,3,1,2], Sorted), [[1,1,2,3,4]]).
