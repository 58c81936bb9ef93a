app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
nrev([], []).
nrev([H|T], R) :- nrev(T, S), app(S, [H], R).
round(L) :- between(1, 60000, _), nrev(L, _).
bench(N) :- findall(K, between(1, 30, K), L), aggregate_all(count, round(L), N).
