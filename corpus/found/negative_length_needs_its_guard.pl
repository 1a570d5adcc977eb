% length/2 raises an error for a negative length, so the test stays ahead of it.

%! sized(+Items:list, +Half:integer).
sized(Items, Half) :-
    Size >= 0,
    length(Items, Whole),
    Size is Half * 2,
    Whole = Size.
%= count(sized([a, b], 1), 1).
%= count(sized([a, b], -1), 0).
