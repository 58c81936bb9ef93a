split([], _, [], []).
split([H|T], P, [H|Lo], Hi) :- H =< P, split(T, P, Lo, Hi).
split([H|T], P, Lo, [H|Hi]) :- H > P, split(T, P, Lo, Hi).
qsort([], R, R).
qsort([H|T], R, Rest) :- split(T, H, Lo, Hi), qsort(Hi, Upper, Rest), qsort(Lo, R, [H|Upper]).
value(V) :- between(1, 2000, K), V is K * K * 7919 mod 10007.
round(L, Least) :- between(1, 200, _), qsort(L, Sorted, []), Sorted = [Least|_].
bench(N) :- findall(V, value(V), L), aggregate_all(sum(Least), round(L, Least), N).
