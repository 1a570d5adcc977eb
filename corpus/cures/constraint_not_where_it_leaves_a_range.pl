% Backwards, the solver would only narrow `Whole` to two values, and leave it unbound.

%! half(+Whole:integer, -Half:integer) is det.
%! half(-Whole:integer, +Half:integer) is nondet.
half(Whole, Half) :- Half is Whole // 2.
%= args rewrite --cure constraint
%= exit 1
%= unchanged
