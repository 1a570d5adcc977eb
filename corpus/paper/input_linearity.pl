% Why heads must be input-linear, after the first example in section 7.3 of Smaus, Hill and King.
% The clause is nicely moded, but alike/2 repeats an input of a type that is not ground, so it
% may bind what it should only check. From left to right, as here, that does no harm.

%! matches_one(+Term:any) is semidet.
matches_one(Term) :-
    anything(Term),
    one(One),
    alike(Term, One).

%! anything(+Term:any) is det.
anything(_).

%! one(-One:any) is det.
one(1).

%! alike(+A:any, +B:any) is semidet.
alike(Same, Same).

%= unchanged
%= proved
%= count(matches_one(1), 1).
%= count(matches_one(2), 0).
