lookup([bind(Key, Held)|Rest], Name, Value) :-
    ( Key = Name -> Value = Held ; lookup(Rest, Name, Value) ).
update([bind(Key, Held)|Rest], Name, Value, [bind(Key, Held1)|Rest1]) :-
    (   Key = Name
    ->  Held1 = Value, Rest1 = Rest
    ;   Held1 = Held, update(Rest, Name, Value, Rest1)
    ).
value(num(N), _, N).
value(ref(Name), Env, N) :- lookup(Env, Name, N).
value(add(A, B), Env, N) :- value(A, Env, X), value(B, Env, Y), N is X + Y.
holds(less(A, B), Env) :- value(A, Env, X), value(B, Env, Y), X < Y.
execute(set(Name, A), Env0, Env) :- value(A, Env0, N), update(Env0, Name, N, Env).
execute(seq(A, B), Env0, Env) :- execute(A, Env0, Env1), execute(B, Env1, Env).
execute(while(Test, Body), Env0, Env) :-
    (   holds(Test, Env0)
    ->  execute(Body, Env0, Env1), execute(while(Test, Body), Env1, Env)
    ;   Env = Env0
    ).
triangle(Limit, N) :-
    execute(while(less(ref(i), ref(limit)),
                  seq(set(i, add(ref(i), num(1))), set(total, add(ref(total), ref(i))))),
            [bind(limit, Limit), bind(total, 0), bind(i, 0)],
            Env),
    lookup(Env, total, N).
bench(N) :- triangle(400000, N).
