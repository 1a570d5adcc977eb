% A relation that works both ways as it stands. Working code is left alone.

%! zipped(+Keys:list(K), +Values:list(V), -Pairs:list(pair(K,V))) is semidet.
%! zipped(-Keys:list(K), -Values:list(V), +Pairs:list(pair(K,V))) is det.
zipped([], [], []).
zipped([Key|Keys], [Value|Values], [Key-Value|Pairs]) :-
    zipped(Keys, Values, Pairs).

%= unchanged
%= proved
%= answers(Pairs, zipped([a,b], [1,2], Pairs), [[a-1, b-2]]).
%= answers(Keys/Values, zipped(Keys, Values, [a-1, b-2]), [[a,b]/[1,2]]).
