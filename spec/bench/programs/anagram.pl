insert(A, R, [A|R]).
insert(A, [B|R], [B|S]) :- insert(A, R, S).
anagram([], []).
anagram([A|R], B) :- insert(A, S, B), anagram(R, S).
bench(N) :- aggregate_all(count, anagram(_, [b, l, a, c, k, s, m, i, t, h]), N).
