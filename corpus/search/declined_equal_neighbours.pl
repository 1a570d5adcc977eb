% The test rejects little. On a long word its waiting would cost next to nothing, but not on a short one.

%! word(+Length:integer, +Letters:list(atom), -Word:list(atom)) is nondet.
word(Length, Letters, Word) :-
    length(Word, Length),
    spelt(Word, Letters),
    varied(Word).

spelt([], _).
spelt([Letter|Word], Letters) :-
    member(Letter, Letters),
    spelt(Word, Letters).

varied([_]).
varied([A, B|Rest]) :-
    A \== B,
    varied([B|Rest]).
%= args rewrite --coroutine
%= unchanged
%= inferences(word(5, [a, b, c, d, e, f, g, h], _), 250000).
