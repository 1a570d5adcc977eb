% A calculation written from the result down to its parts. Order alone cures it.

%! invoice(+Item:atom, +Count:integer, -Due:integer) is semidet.
invoice(Item, Count, Due) :-
    Due is Net + Tax + Postage,
    Tax is Net * Rate // 100,
    Postage is 2 * Weight,
    Net is Count * Price,
    Weight is Count * Each,
    tax_rate(Class, Rate),
    article(Item, Class, Price, Each).

%! article(+Item:atom, -Class:atom, -Price:integer, -Weight:integer) is semidet.
article(atlas, books, 50, 3).
article(lamp, goods, 20, 2).

%! tax_rate(+Class:atom, -Percent:integer) is semidet.
tax_rate(books, 5).
tax_rate(goods, 20).

%= proved
%= answers(Due, invoice(atlas, 2, Due), [117]).
%= count(invoice(piano, 1, _), 0).
%= no_block(_).
