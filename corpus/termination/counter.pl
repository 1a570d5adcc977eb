% A counter that grows. What shrinks is its distance from the bound.

%! span(+Low:integer, +High:integer, -Numbers:list(integer)) is det.
span(Low, High, []) :-
    Low > High.
span(Low, High, [Low|Numbers]) :-
    Low =< High,
    Next is Low + 1,
    span(Next, High, Numbers).

%= unchanged
%= proved
%= answers(Numbers, span(-1, 2, Numbers), [[-1,0,1,2]]).
