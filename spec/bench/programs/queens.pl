pick(X, [X|T], T).
pick(X, [H|T], [H|R]) :- pick(X, T, R).
safe([], _, _).
safe([P|Ps], Q, D) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Ps, Q, E).
place([], Qs, Qs).
place([H|T], Placed, Qs) :- pick(Q, [H|T], Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed], Qs).
bench(N) :- findall(K, between(1, 11, K), L), aggregate_all(count, place(L, [], _), N).
