% Negation and once/1 are spelt out, because gplc compiles that but interprets their goals.
includes(Role, Role).
includes(Role, Base) :- inherits(Role, Parent), includes(Parent, Base).
within(Item, Item).
within(Item, Folder) :- inside(Item, Parent), within(Parent, Folder).
allowed(User, Action, Document) :-
    ( suspended(User) -> fail ; true ), has_role(User, Role), includes(Role, Base),
    grants(Base, Action, Folder), within(Document, Folder).
granted :- user(User), request(Action, Document), ( allowed(User, Action, Document) -> true ).
bench(N) :- aggregate_all(count, granted, N).
