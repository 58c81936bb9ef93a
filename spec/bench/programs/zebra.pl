in(X, [X|_]).
in(X, [_|T]) :- in(X, T).
left_of(A, B, [A, B|_]).
left_of(A, B, [_|T]) :- left_of(A, B, T).
beside(A, B, L) :- left_of(A, B, L).
beside(A, B, L) :- left_of(B, A, L).
street(S) :-
    S = [house(_, norway, _, _, _), _, house(_, _, _, milk, _), _, _],
    in(house(red, england, _, _, _), S),
    in(house(_, spain, dog, _, _), S),
    in(house(green, _, _, coffee, _), S),
    in(house(_, ukraine, _, tea, _), S),
    left_of(house(ivory, _, _, _, _), house(green, _, _, _, _), S),
    in(house(_, _, snails, _, chess), S),
    in(house(yellow, _, _, _, darts), S),
    beside(house(_, _, _, _, golf), house(_, _, fox, _, _), S),
    beside(house(_, _, _, _, darts), house(_, _, horse, _, _), S),
    in(house(_, _, _, juice, polo), S),
    in(house(_, japan, _, _, rugby), S),
    beside(house(_, norway, _, _, _), house(blue, _, _, _, _), S),
    in(house(_, _, zebra, _, _), S),
    in(house(_, _, _, water, _), S).
round :- between(1, 400, _), street(_).
bench(N) :- aggregate_all(count, round, N).
