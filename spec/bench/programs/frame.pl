% The twin of ../workloads/frame.lua, which also supplies game/3, terrain/2 and start/2.
:- dynamic at/2.
harms(swamp, 1).
harms(thorns, 3).
harms(lava, 9).
danger(Unit, Damage) :- at(Unit, Cell), terrain(Cell, Ground), harms(Ground, Damage), Damage > 2.

place :- start(Unit, Cell), assertz(at(Unit, Cell)), fail.
place.
move(Frame, First, Last, Units) :-
    between(First, Last, Turn),
    Unit is Turn * 7919 mod Units,
    Cell is (Unit * 31 + Frame * 17) mod 1000,
    retractall(at(Unit, _)),
    assertz(at(Unit, Cell)),
    fail.
move(_, _, _, _).
damage(Damage) :-
    game(Frames, Units, Changes),
    between(1, Frames, Frame),
    First is Frame * Changes, Last is First + Changes - 1,
    move(Frame, First, Last, Units),
    between(First, Last, Turn),
    Unit is Turn * 4999 mod Units,
    ( danger(Unit, Damage) -> true ).

prepare :- place, ignore(danger(0, _)).
bench(N) :- aggregate_all(sum(Damage), damage(Damage), N).
