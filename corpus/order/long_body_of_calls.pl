% join/3 copes with many calls that fit no signature. A long body is ordered by the signature all the same.

%! body(+First:list, -Middle:list, -Last:list).
%! body(+First:list, +Middle:list, -Last:list).
%! body(+First:list, -Middle:list, +Last:list).
body(V0, V30, V60) :-
    join(V26, V11, _),
    join(V8, V2, V46),
    join(V23, V6, V27),
    join(V36, V38, _),
    join(V3, V10, V17),
    join(V11, V3, V18),
    join(V2, V3, V7),
    join(V6, V4, _),
    join(V4, V29, _),
    join(V19, V11, V36),
    join(V0, V0, V1),
    join(V39, V10, _),
    join(V33, V27, V41),
    join(V3, V23, _),
    join(V30, V31, _),
    join(V3, V12, _),
    join(V18, V27, _),
    join(V51, V45, _),
    join(V7, V11, V15),
    join(V7, V0, V11),
    join(V3, V1, V4),
    join(V0, V1, V2),
    join(V16, V22, _),
    join(V39, V24, V40),
    join(V6, V10, V22),
    join(V1, V4, V6),
    join(V22, V25, V32),
    join(V19, V10, _),
    join(V3, V7, V10),
    join(V4, V15, V21),
    join(V5, V3, V9),
    join(V19, V8, _),
    join(V2, V0, V5),
    join(V44, V40, V51),
    join(V1, V5, _),
    join(V10, V5, V31),
    join(V7, V12, V29),
    join(V16, V23, V33),
    join(V33, V16, V44),
    join(V29, V11, _),
    join(V11, V16, V26),
    join(V44, V4, V45),
    join(V12, V8, _),
    join(V32, V26, _),
    join(V29, V12, V30),
    join(V26, V1, _),
    join(V40, V41, V60),
    join(V6, V11, V19),
    join(V5, V6, V8),
    join(V21, V31, V47),
    join(V18, V5, V38),
    join(V9, V11, V16),
    join(V27, V41, _),
    join(V6, V18, V24),
    join(V11, V6, V12),
    join(V17, V15, V25),
    join(V2, V2, V3),
    join(V1, V10, V39),
    join(V46, V47, _),
    join(V4, V8, V23).

%! copy(+Xs:list, -Ys:list) is det.
%! copy(-Xs:list, +Ys:list) is det.
copy([], []).
copy([X|Xs], [X|Ys]) :- copy(Xs, Ys).

%! join(+Xs:list, +Ys:list, -Zs:list) is det.
join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
%= proved
%= lacks undeclared-mode
%= answers(M-L, body([], M, L), [[]-[]]).
