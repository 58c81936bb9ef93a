pick([X|T], X, T).
pick([H|T], X, [H|R]) :- pick(T, X, R).
money(Money) :-
    pick([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], S, D1), S > 0, pick(D1, M, D2), M > 0,
    pick(D2, E, D3), pick(D3, N, D4), pick(D4, D, D5),
    pick(D5, O, D6), pick(D6, R, D7), pick(D7, Y, _),
    Send is 1000 * S + 100 * E + 10 * N + D,
    More is 1000 * M + 100 * O + 10 * R + E,
    Money is 10000 * M + 1000 * O + 100 * N + 10 * E + Y,
    Send + More =:= Money.
bench(N) :- aggregate_all(sum(Money), money(Money), N).
