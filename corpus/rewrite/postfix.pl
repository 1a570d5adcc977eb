% A printer for expressions that becomes a parser. The types are declared and recursive.

% blockgen: type expression ---> leaf(atom) ; sum(expression, expression).
% blockgen: type token ---> push(atom) ; add.

%! postfix(+Expression:expression, -Tokens:list(token)) is det.
%! postfix(-Expression:expression, +Tokens:list(token)) is semidet.
postfix(leaf(Name), [push(Name)]).
postfix(sum(Left, Right), Tokens) :-
    postfix(Left, First),
    postfix(Right, Second),
    then(First, Second, Operands),
    then_add(Operands, Tokens).

%! then(+First:list(T), +Second:list(T), -Both:list(T)) is det.
%! then(-First:list(T), -Second:list(T), +Both:list(T)) is multi.
then([], Second, Second).
then([Token|First], Second, [Token|Both]) :-
    then(First, Second, Both).

%! then_add(+Operands:list(token), -Tokens:list(token)) is det.
%! then_add(-Operands:list(token), +Tokens:list(token)) is semidet.
then_add([], [add]).
then_add([Token|Operands], [Token|Tokens]) :-
    then_add(Operands, Tokens).

%= proved
%= answers(Tokens, postfix(sum(leaf(a), leaf(b)), Tokens), [[push(a), push(b), add]]).
%= answers(E, postfix(E, [push(a), push(b), push(c), add, add]), [sum(leaf(a), sum(leaf(b), leaf(c)))]).
%= count(postfix(_, [push(a), add]), 0).
%= no_block(postfix/2).
