% Counting last would serve the second mode, but then `padding(2)` would generate for ever.

%! padding(+Width:nonneg)// is semidet.
%! padding(-Width:nonneg)// is nondet.
padding(Width) --> { length(Marks, Width) }, marks(Marks).

marks([]) --> [].
marks([x|Marks]) --> [x], marks(Marks).
%= exit 0 1
%= answers(Text, phrase(padding(2), Text), [[x, x]]).
