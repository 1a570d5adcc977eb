% The goal is built as a term, and must still leave no choice point. Flatter heads would leave one.

%! spine(+Keys, -Tree).
%! spine(-Keys, +Tree).
spine([], tip).
spine([Key|Keys], fork(Left, Key, tip)) :- spine(Keys, Left).

:- det(tree/2).
tree(Keys, Tree) :- Goal = [spine(Keys, Tree)], member(Built, Goal), call(Built).
%= args rewrite --keep-blocks
%= answers(Tree, tree([], Tree), [tip]).
