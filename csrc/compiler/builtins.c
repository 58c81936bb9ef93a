#include "compiler/builtins.h"

#define NEGATION "((not ?gs) (not (%all ?gs)))"
#define INLINE_1(name) \
  { 1, 1, "((" name " ?a) (" name " ?a))" }
#define INLINE_2(name) \
  { 2, 2, "((" name " ?a ?b) (" name " ?a ?b))" }
#define INLINE_3(name) \
  { 3, 3, "((" name " ?a ?b ?c) (" name " ?a ?b ?c))" }

/* clang-format off */
static const Builtin builtins[NAME_LIMIT] = {
  [NAME_NOT] = {0, VARIADIC, NEGATION},
  [NAME_TILDE] = {0, VARIADIC, NEGATION},
  [NAME_AND] = {0, VARIADIC, "((and ?gs) (%all ?gs))"},
  [NAME_OR] = {0, VARIADIC, "((or ?gs) (%any ?gs))"},
  [NAME_ONCE] = {0, VARIADIC, "((once ?gs) (once (%all ?gs)))"},
  [NAME_IF] = {2, 3, "((if (?test ?then)) (if ?test ?then))"
                     "((if (?test ?then ?else)) (if ?test ?then ?else))"},
  [NAME_FORALL] = INLINE_2("forall"),
  [NAME_ALL] = {1, 1, "((%all ()))"
                      "((%all (?g)) ?g)"
                      "((%all (?g ?h . ?gs)) ?g (%all (?h . ?gs)))"},
  [NAME_ANY] = {1, 1, "((%any (?g . ?_)) ?g)"
                      "((%any (?_ ?g . ?gs)) (%any (?g . ?gs)))"},

  [NAME_UNIFY] = INLINE_2("="),
  [NAME_NUMBER] = INLINE_1("number"),
  [NAME_INTEGER] = INLINE_1("integer"),
  [NAME_SYMBOL] = INLINE_1("symbol"),
  [NAME_VAR] = INLINE_1("var"),
  [NAME_GROUND] = {1, 1, NULL},
  [NAME_LIST] = {1, 1, "((list ?l) (not (var ?l)) (%proper ?l))"},
  [NAME_PROPER] = {1, 1, "((%proper ()))"
                         "((%proper (?_ . ?l)) (not (var ?l)) (%proper ?l))"},

  [NAME_IS] = INLINE_2("is"),
  [NAME_LESS] = INLINE_2("<"),
  [NAME_AT_MOST] = INLINE_2("<="),
  [NAME_GREATER] = INLINE_2(">"),
  [NAME_AT_LEAST] = INLINE_2(">="),
  [NAME_EQUAL] = INLINE_2("=="),
  [NAME_UNEQUAL] = INLINE_2("!="),
  [NAME_BETWEEN] = {3, 3, "((between ?from ?to ?x) (is ?low ?from) (is ?high ?to)"
                          " (if (integer ?low) (and) (%expect between ?low))"
                          " (if (var ?x) (%upwards ?low ?high ?x)"
                          "     (and (integer ?x) (<= ?low ?x) (<= ?x ?high))))"},
  [NAME_UPWARDS] = {3, 3, "((%upwards ?i ?high ?x) (<= ?i ?high) (= ?x ?i))"
                          "((%upwards ?i ?high ?x) (< ?i ?high) (is ?j (+ ?i 1))"
                          " (if (integer ?j) (%upwards ?j ?high ?x) (or)))"},
  [NAME_EXPECT] = {2, 2, NULL},

  [NAME_DIF] = {2, 2, NULL},
  [NAME_WAIT_LESS] = {2, 2, NULL},
  [NAME_WAIT_AT_MOST] = {2, 2, NULL},
  [NAME_WAIT_GREATER] = {2, 2, NULL},
  [NAME_WAIT_AT_LEAST] = {2, 2, NULL},
  [NAME_WAIT_EQUAL] = {2, 2, NULL},
  [NAME_WAIT_UNEQUAL] = {2, 2, NULL},

  [NAME_FINDALL] = INLINE_3("findall"),
  [NAME_COUNT] = INLINE_2("count"),
  [NAME_SUM] = INLINE_3("sum"),
  [NAME_MINIMUM] = INLINE_3("min"),
  [NAME_MAXIMUM] = INLINE_3("max"),

  [NAME_APPEND] = {3, 3, "((append () ?l ?l))"
                         "((append (?x . ?a) ?b (?x . ?c)) (append ?a ?b ?c))"},
  [NAME_MEMBER] = {2, 2, "((member ?x (?first . ?rest)) (%among ?rest ?x ?first))"},
  [NAME_AMONG] = {3, 3, "((%among ?_ ?x ?x))"
                        "((%among (?next . ?rest) ?x ?_) (%among ?rest ?x ?next))"},
  [NAME_SELECT] = {3, 3, "((select ?x (?x . ?rest) ?rest))"
                         "((select ?x (?y . ?l) (?y . ?rest)) (select ?x ?l ?rest))"},
  [NAME_REVERSE] = {2, 2, "((reverse ?a ?b) (%onto ?a ?b () ?b))"},
  /* The second argument only counts elements, so that reversing ends in both directions. */
  [NAME_ONTO] = {4, 4, "((%onto () () ?l ?l))"
                       "((%onto (?x . ?a) (?_ . ?n) ?done ?b) (%onto ?a ?n (?x . ?done) ?b))"},
  [NAME_LENGTH] = {2, 2, "((length ?l ?n)"
                         " (if (var ?n) (%lengthen ?l 0 ?n) (and (integer ?n) (%fill ?l ?n))))"},
  [NAME_LENGTHEN] = {3, 3, "((%lengthen () ?n ?n))"
                           "((%lengthen (?_ . ?l) ?i ?n) (is ?j (+ ?i 1)) (%lengthen ?l ?j ?n))"},
  [NAME_FILL] = {2, 2, "((%fill () 0))"
                       "((%fill (?_ . ?l) ?n) (> ?n 0) (is ?m (- ?n 1)) (%fill ?l ?m))"},
  [NAME_NTH] = {3, 3, "((nth ?i ?l ?x)"
                      " (if (var ?i) (%positions ?l 1 ?i ?x) (and (integer ?i) (%skip ?i ?l ?x))))"},
  [NAME_SKIP] = {3, 3, "((%skip 1 (?x . ?_) ?x))"
                       "((%skip ?i (?_ . ?l) ?x) (> ?i 1) (is ?j (- ?i 1)) (%skip ?j ?l ?x))"},
  [NAME_POSITIONS] = {4, 4, "((%positions (?x . ?_) ?i ?i ?x))"
                            "((%positions (?_ . ?l) ?at ?i ?x) (is ?next (+ ?at 1))"
                            " (%positions ?l ?next ?i ?x))"},
  [NAME_SORT] = {2, 2, NULL},

  [NAME_CONCAT] = {1, VARIADIC, NULL},
  [NAME_STARTS_WITH] = {2, 2, NULL},
  [NAME_ENDS_WITH] = {2, 2, NULL},
  [NAME_GET] = {3, VARIADIC, NULL},
  [NAME_BOUND] = {2, 2, NULL},
};
/* clang-format on */

const Builtin *builtin_named(Name name) { return builtins[name].most ? &builtins[name] : NULL; }
