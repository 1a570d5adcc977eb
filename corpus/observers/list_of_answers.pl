% The caller collects the answers, so their order is part of its own.

%! pairs(+N:integer, -Pair).
%! pairs(-N:integer, +Pair:pair(atom, integer)).
pairs(N, Colour-M) :- between(1, N, M), colour(Colour, N), fits(Colour, M).

colour(red, 2).
colour(blue, 2).
fits(blue, 1).
fits(red, 2).

%! all_pairs(-Pairs:list).
all_pairs(Pairs) :- findall(Pair, pairs(2, Pair), Pairs).
%= exit 0 1
%= answers(Pairs, all_pairs(Pairs), [[blue-1, red-2]]).
