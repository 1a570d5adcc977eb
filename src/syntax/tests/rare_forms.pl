% Forms that SWI-Prolog reads, and that its own library seldom uses.
integers(1 000, 1_000_000, 1_
         000, 0xff, 0xF_F, 0o17, 0b101, 0b1 0, 16'ff, 36'Zz, 2'1_0, 007, -0x10, - 1, -(1), +1, a-1, a - -1, 1 -1).
large(9223372036854775807, 9223372036854775808, -9223372036854775808, -9223372036854775809, 0xffffffffffffffffff).
fractions(1r3, 2r4, -6r3, 1_000r3).
floats(1.5, 1e10, 1E5, 1.0e-3, 1.5e+3, -0.0, 1.0Inf, -1.0Inf, 1.5NaN, 4.9e-324, 1.e5).
codes(0'a, 0''', 0'', 0' , 0'\n, 0'\\, 0'\', 0'", 0'\x41\, 0'\101\, 0'\u00e9, 0'é, 0'%, 0'., -0'a, 0'\s).
escapes('\a\b\e\f\n\r\s\t\v\0\', '\x41\\101\\x41', '\u00e9\U0001F600', 'it''s', "say ""so""", `a``b`, '\"\`').
lines('one \c
       two', "one\
two", 'one\
   two', 'one\

   two', 'one
two').
names([], '[]', [ ], {}, '{}', { }, [](a), {}(a), '[|]'(a, b), f(), ;, !, (;), ',', '|', 'a b'(c)).
unicode(été, Été, 日本, →, →→, ≠(a), _é, ǅx, €, ², «).
operators(- - a, \+ a = b, - = a, * = *, - * a, \ - a, a:b:c, (a :- b, c ; d -> e), a:-b, (a | b), f(a | b), [-|a]).
calls(a =(b), a mod(b), - (1), -  (1, 2), -(-(1)), \+ (a, b), \+(a, b), a-{b}, dynamic dynamic, a ',' b).
dicts(_{}, point{y: 2, x: X}, T{1: a, -2: b, 'k k': T}, _{a: b:c = d}, X.y, X.put(a, 1).b, "s".length).
quotation(X, {|html(X)||<p>it's. % not a comment</p>|}).
comments(a /* one /* two */ still one */, /***/ b, /*/ */ c, /* /*/ */ d, % e
         f).% g
stop(X) :- X = '.', X =.. [.], X = a.b.
:- op(200, xf, !), op(700, xfx, [===, 'is like']), op(0, xfx, as), op(200, xfy, **).
declared(3 !, a === b, a 'is like' b, as, 1 ** 2 ** 3).
:- op(100, yf, []), op(100, yf, {}).
blocks(a[1], X[1, 2][3], f(X){a}, a[]).
:- op(0, yf, []), op(0, yf, {}).
:- set_prolog_flag(double_quotes, codes).
text("ab", "").
:- set_prolog_flag(double_quotes, chars).
text("ab", "").
:- set_prolog_flag(double_quotes, atom), set_prolog_flag(back_quotes, string).
text("ab", `ab`).
:- set_prolog_flag(back_quotes, symbol_char).
text(`, +`+, '`').
:- set_prolog_flag(character_escapes, false).
text('a\n', 'b\', \+ a).
:- set_prolog_flag(rational_syntax, natural).
fractions(2/4, -1/3, 1 / 3, a/3).
:- set_prolog_flag(var_prefix, true).
variables(Atom, Functor(_x, _x, _)).
