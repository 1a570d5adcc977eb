% Half of three is 1.5, on which size/2 fails and a constraint would raise an error.

%! size(+Items:list, -Size:integer) is det.
%! size(-Items:list, +Size:integer) is det.
size([], 0).
size([_|Items], Size) :- size(Items, Rest), Size is Rest + 1.

%! half(+Whole:list, +Half:list) is semidet.
half(Whole, Half) :- size(Whole, Size), Part is Size / 2, size(Half, Part).
%= args rewrite --cure constraint
%= exit 0 1
%= count(half([a, b, c], [x]), 0).
