% With eight digits the test would prune nearly everything. With four, half the codes pass, and each pays for the waiting.

%! code(+Length:integer, -Digits:list(integer)) is nondet.
code(Length, Digits) :-
    digits(Length, Digits),
    distinct(Digits).

digits(0, []).
digits(Length, [Digit|Digits]) :-
    Length > 0,
    between(0, 9, Digit),
    Left is Length - 1,
    digits(Left, Digits).

distinct([]).
distinct([Digit|Digits]) :-
    absent(Digit, Digits),
    distinct(Digits).

absent(_, []).
absent(Digit, [Other|Others]) :-
    Digit =\= Other,
    absent(Digit, Others).
%= args rewrite --coroutine
%= unchanged
%= inferences(code(4, _), 200000).
