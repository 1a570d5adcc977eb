% No clause calls pairs/2. It is data in a table of goals, of which only the first answer is taken.

%! pairs(+N:integer, -Pair).
%! pairs(-N:integer, +Pair:pair(atom, integer)).
pairs(N, Colour-M) :- between(1, N, M), colour(Colour, N), fits(Colour, M).

colour(red, 2).
colour(blue, 2).
fits(blue, 1).
fits(red, 2).

task(pairing, pairs(2, Pair), Pair).

result(Task, Result) :- task(Task, Goal, Result), call(Goal), !.
%= exit 0 1
%= answers(Pair, result(pairing, Pair), [blue-1]).
