% Mutual recursion over a tree whose nodes hold lists of trees.

% blockgen: type folder ---> file(integer) ; folder(list(folder)).

%! disk_use(+Entry:folder, -Bytes:integer) is det.
disk_use(file(Bytes), Bytes).
disk_use(folder(Entries), Bytes) :-
    total_use(Entries, Bytes).

total_use([], 0).
total_use([Entry|Entries], Bytes) :-
    disk_use(Entry, First),
    total_use(Entries, Others),
    Bytes is First + Others.

%= unchanged
%= proved
%= answers(Bytes, disk_use(folder([file(3), folder([file(4)])]), Bytes), [7]).
