% An early test made of two predicates that call each other. One level mapping shows both robust.

%! chequered(+Squares:list, -Shades:list(atom)) is det.
chequered(Squares, Shades) :-
    starts_dark(Shades),
    painted(Squares, Shades).

%! starts_dark(+Shades:list(atom)) is semidet.
starts_dark([]).
starts_dark([Shade|Shades]) :- dark(Shade), starts_light(Shades).

%! starts_light(+Shades:list(atom)) is semidet.
starts_light([]).
starts_light([Shade|Shades]) :- light(Shade), starts_dark(Shades).

%! painted(+Squares:list, -Shades:list(atom)) is multi.
painted([], []).
painted([_|Squares], [Shade|Shades]) :- paint(Shade), painted(Squares, Shades).

%! paint(-Shade:atom) is multi.
paint(black).
paint(white).

%! dark(+Shade:atom) is semidet.
dark(black).

%! light(+Shade:atom) is semidet.
light(white).

%= proved
%= answers(Shades, chequered([_,_,_], Shades), [[black,white,black]]).
%= inferences(chequered([_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_], _), 10000).
%= blocks([starts_dark(-)]).
%= blocks([starts_light(-)]).
%= no_block(painted/2).
