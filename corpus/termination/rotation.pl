% A rotation keeps the size of the term, so the proof needs a measure that weighs the left side more.

% blockgen: type rope ---> piece(atom) ; knot(rope, rope).

%! pieces(+Rope:rope, -Pieces:list(atom)) is det.
pieces(piece(Piece), [Piece]).
pieces(knot(piece(Piece), Rest), [Piece|Pieces]) :-
    pieces(Rest, Pieces).
pieces(knot(knot(A, B), C), Pieces) :-
    pieces(knot(A, knot(B, C)), Pieces).

%= unchanged
%= proved
%= answers(Pieces, pieces(knot(knot(piece(a), piece(b)), piece(c)), Pieces), [[a,b,c]]).
