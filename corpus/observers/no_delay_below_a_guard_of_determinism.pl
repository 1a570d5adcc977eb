% The slip is mended, but a first clause that waits would leave a choice point where the base case left none.

%! rank(-Number, +Numeral) is det.
rank(0, z).
rank(Number, s(Numeral)) :- Number is Less + 1, rank(Less, Numeral).

%! least(+Numeral, -Number) is det.
least(Numeral, Number) :- $, rank(Number, Numeral).
%= args rewrite --keep-blocks --dialect when
%= no_block(rank/2).
%= answers(Number, least(z, Number), [0]).
