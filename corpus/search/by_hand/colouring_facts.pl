% The best control found by hand for ../colouring_facts.pl.

colouring([A, B, C, D, E, F, G, H]) :-
    meets(A, B), meets(A, C), meets(B, C), meets(B, D), meets(C, D), meets(C, E), meets(D, E),
    meets(D, F), meets(E, F), meets(E, G), meets(F, G), meets(F, H), meets(G, H),
    painted(A, B, C, D, E, F, G, H).

painted(A, B, C, D, E, F, G, H) :-
    colour(A), colour(B), colour(C), colour(D), colour(E), colour(F), colour(G), colour(H).

colour(red).
colour(green).
colour(blue).

meets(red, green).
meets(red, blue).
meets(green, red).
meets(green, blue).
meets(blue, red).
meets(blue, green).
%= args check
%= count(colouring(_), 6).
