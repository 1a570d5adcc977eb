% The best control found by hand for ../colouring_generators.pl.

colouring([Austria, Belgium, Czechia, Denmark, France, Germany, Italy, Luxembourg, Switzerland]) :-
    colour(Germany),
    colour(France), France \= Germany,
    colour(Belgium), Belgium \= France, Belgium \= Germany,
    colour(Luxembourg), Belgium \= Luxembourg, France \= Luxembourg, Germany \= Luxembourg,
    colour(Switzerland), France \= Switzerland, Germany \= Switzerland,
    colour(Austria), Austria \= Germany, Austria \= Switzerland,
    colour(Italy), Austria \= Italy, France \= Italy, Italy \= Switzerland,
    colour(Czechia), Austria \= Czechia, Czechia \= Germany,
    colour(Denmark), Denmark \= Germany.

colour(red).
colour(green).
colour(blue).
colour(yellow).
%= args check
%= count(colouring(_), 864).
