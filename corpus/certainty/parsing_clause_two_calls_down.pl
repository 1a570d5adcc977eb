% The first rule for each kind writes and the second reads. A call that writes never gets to the second rules,
% though `field(text, _)` would run its goals too soon there.

%! encoded(+Name:atom, -Codes:list) is det.
encoded(Name, Codes) :- field(name, Name, Codes, []).

field(bytes, Bytes) --> { nonvar(Bytes), !, length(Bytes, Length) }, size(Length), run(Length, Bytes).
field(bytes, Bytes) --> size(Length), run(Length, Bytes).
field(text, Text) --> { nonvar(Text), !, reverse(Text, Bytes) }, field(bytes, Bytes).
field(text, Text) --> field(bytes, Bytes), { reverse(Bytes, Text) }.
field(name, Name) --> { nonvar(Name), atom_codes(Name, Text) }, field(text, Text), !.
field(name, Name) --> field(text, Text), { atom_codes(Name, Text) }.

size(Size) --> [Size], { Size < 128 }.

run(Length, Bytes, List, Rest) :- length(Bytes, Length), append(Bytes, Rest, List).

%= args check
%= lacks error[
%= answers(Codes, encoded(ab, Codes), [[2, 98, 97]]).
