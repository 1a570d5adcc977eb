% `is/2` fails on the size that is no number, where `#=` would raise an error.

%! half(+Box:atom, -Half:integer).
%! half(-Box:atom, +Half:integer).
half(Box, Half) :-
    size(Box, Size),
    Size is 2 * Half.

size(small, 2).
size(crate, unknown).
%= args rewrite --cure constraint
%= exit 1
%= unchanged
%= answers(Box, half(Box, 1), [small]).
