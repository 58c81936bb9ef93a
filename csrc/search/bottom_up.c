#include "search/bottom_up.h"

#include "machine/copy.h"
#include "machine/heap.h"
#include "machine/unify.h"
#include "search/link.h"
#include "search/ordering.h"
#include "search/resolve.h"
#include "store/lookup.h"
#include "text/printer.h"

enum { CONCLUSION_STEPS = 4 };

typedef struct Job Job;
typedef VECTOR(Job *) Jobs;

/* The conclusions of a relation. Where rules or facts have general shapes, one such set, with a
   single column, holds every relation whole. */
typedef struct Derived {
  Answers answers;
  Tuples open;         /* those with variables, again */
  Row known, frontier; /* this round, the rows between these are the news */
  Jobs triggers;
  bool has_grown;
} Derived;

/* What the search keeps for a node of the graph, and for its component if it stands for one. */
typedef struct Part {
  Node *node;
  Derived own, *derived;
  struct Part *group;
  Jobs openers;             /* run when the group starts */
  VECTOR(Edge) dependents;  /* an edge back for each that comes to the group from outside */
  size_t awaited, blockers; /* edges to groups that are not complete; the negative ones */
  size_t busy_in;           /* the last round in which it has jobs */
  bool started, complete;
} Part;

typedef enum JobKind { JOB_SEED, JOB_WHOLE, JOB_NEWS, JOB_REPORT } JobKind;

struct Job {
  JobKind kind;
  Part *part; /* whose conclusions it makes */
  Derived *news;
  const Node *source; /* of the news, for a report */
  Rule rule;
  Block *code;
  size_t listed_in; /* the last round */
};

typedef struct Evaluation {
  Ordering ordering; /* first, so that it leads back here */
  Machine *machine;
  Program *program;
  const Clause *query;
  Graph graph;
  Arena arena;
  Pool pool;
  Derived all, *folded; /* the one set; and that again if it is in use, else NULL */
  Part *parts;
  size_t part_count;
  bool is_distinct; /* the query's rule cannot conclude anything twice */

  size_t round, next_job;
  Jobs agenda;
  VECTOR(Derived *) grown;
  VECTOR(Part *) unsettled; /* groups that may be able to start, or be complete */
  Job *job;
  Cursor cursor; /* of the job */
  Part *planning;
  const Clause *planned;
  Terms bindings;
} Evaluation;

static Part *part_of(const Node *node) { return node ? node->data : NULL; }

static Part *part_for(const Evaluation *evaluation, Term goal) {
  Shape shape = shape_of(goal);
  const Relation *relation =
      is_ordinary(shape) ? store_find(evaluation->graph.store, shape.name, shape.arity) : NULL;
  return relation ? part_of(graph_find(&evaluation->graph, relation)) : NULL;
}

/* ---- Concluding ---- */

static Status report(Machine *machine, const Evaluation *evaluation, const Part *part) {
  static const Code answer[] = {{OP_HALT}, {STATUS_ANSWER}};
  const Clause *query = evaluation->query;
  size_t width = part->derived->answers.rows.width;
  Term *x = machine->registers;
  machine->pc = answer;
  if (!query) {
    if (!evaluation->folded)
      TRY(gather_goal(machine, part->node->relation->name, width, &x[MAX_WIDTH]));
    return unify_later(machine, ref_to(&machine->heap[FIRST_VARIABLE]),
                       x[evaluation->folded ? 0 : MAX_WIDTH]);
  }
  if (width == 0) cut_to(machine, (Choice *)(machine->stack + FRAME_HEADER));
  for (size_t slot = 0, column = 0; slot < query->variable_count; slot++) {
    if (!is_answer_name(clause_names(query)[slot])) continue;
    Term value = deref(x[column]);
    if (column < MAX_WIDTH - 1) {
      column++;
    } else {
      x[column] = cdr(value);
      value = deref(car(value));
    }
    Term *variable = &machine->heap[FIRST_VARIABLE + slot];
    TRY(assign(machine, variable, value));
  }
  return STATUS_OK;
}

static Status require_new(Machine *machine, Evaluation *evaluation, Tuples *open, const Term *row) {
  Cursor cursor = tuples_find(machine->memory, open, row);
  for (; cursor_row(&cursor) < open->count; cursor_advance(&cursor)) {
    TRY(walk_charge(&machine->walk, 1));
    Status status = match_terms(&machine->walk, tuples_row(open, cursor_row(&cursor)), row,
                                open->width, &evaluation->bindings);
    if (status != STATUS_NO) return status == STATUS_OK ? STATUS_NO : status;
  }
  return STATUS_OK;
}

static Status add_conclusion(Machine *machine, Evaluation *evaluation, Derived *derived) {
  Term row[MAX_WIDTH];
  Row added = 0;
  machine->walk.fuel -= CONCLUSION_STEPS;
  TRY(pool_intern(&machine->walk, &evaluation->pool, machine->registers,
                  derived->answers.rows.width, &machine->seen, row));
  if (derived->open.count) TRY(require_new(machine, evaluation, &derived->open, row));
  TRY(answers_add(&machine->walk, &derived->answers, row, &added));
  if (machine->seen.words.count) {
    NEED(tuples_reserve(machine->memory, &derived->open));
    tuples_add(machine->memory, &derived->open, row);
  }
  if (!derived->has_grown) NEED(vector_push(machine->memory, &evaluation->grown, derived));
  derived->has_grown = true;
  return STATUS_OK;
}

/* (%conclude ...), the last goal of every rule. It backtracks, unless there is an answer to give.
 */
static Status conclude(Machine *machine, void *data) {
  Evaluation *evaluation = data;
  const Part *part = evaluation->job->part;
  bool is_query = !part->node->relation;
  if (!is_query || !evaluation->is_distinct)
    TRY(add_conclusion(machine, evaluation, part->derived));
  bool reports = is_query || (!evaluation->query && part->derived->answers.ranking == RANK_NONE);
  return reports ? report(machine, evaluation, part) : STATUS_NO;
}

/* ---- Goals ---- */

static Status resolve_derived(Machine *machine, void *data) {
  Derived *derived = data;
  return resolve_answers(machine, &derived->answers, 0, derived->frontier);
}

/* A variable can hide a negation from the graph. */
static Status resolve_folded(Machine *machine, void *data) {
  const Definition *definition = data;
  const Evaluation *evaluation = machine->evaluation;
  const Part *part = definition->derived;
  bool is_doubtful = part && !part->group->complete && evaluation->job->part->node->is_opaque;
  for (Term *frame = machine->frame; is_doubtful && frame[FRAME_LINK]; frame = frame_before(frame))
    if (frame_is_guarded(frame))
      return problem_set(machine->problem, "stratification",
                         "a variable goal negates %s, which may depend on it",
                         excerpt(machine->walk.atoms, definition->relation->name).text);
  Term goal = NO_TERM;
  TRY(gather_goal(machine, definition->relation->name, definition->procedure.width, &goal));
  machine->registers[0] = goal;
  return resolve_derived(machine, evaluation->folded);
}

static Status call_derived_goal(Machine *machine, void *data) {
  bool is_general = false;
  TRY(call_ordinary_goal(machine, data, &is_general));
  if (!is_general) return STATUS_OK;
  return machine->evaluation->folded ? resolve_derived(machine, machine->evaluation->folded)
                                     : STATUS_NO;
}

static bool is_computed(const Machine *machine, const Node *node) {
  Declaration host;
  return node->is_builtin ||
         (node->relation && find_declaration(machine->store, &machine->snapshot, DECLARED_HOST,
                                             node->relation->name, node->relation->arity, &host));
}

Status link_bottom_up(Machine *machine, Procedure *procedure) {
  Definition *definition = (Definition *)procedure;
  Evaluation *evaluation = machine->evaluation;
  if (definition == &definition->program->call)
    return link_primitive(machine, definition, call_derived_goal, definition->program);
  if (definition->relation->name == ATOM(NAME_CONCLUDE))
    return link_primitive(machine, definition, conclude, evaluation);
  if (definition->builtin) return link_top_down(machine, procedure);
  Status status = link_host(machine, definition);
  if (status != STATUS_NO) return status;
  Part *part = definition->derived = part_of(graph_find(&evaluation->graph, definition->relation));
  if (evaluation->folded) return link_primitive(machine, definition, resolve_folded, definition);
  return link_primitive(machine, definition, resolve_derived, part->derived);
}

/* ---- Rounds ---- */

static Status list_job(Evaluation *evaluation, Job *job) {
  Memory *memory = evaluation->machine->memory;
  Part *group = job->part->group;
  if (job->listed_in == evaluation->round) return STATUS_OK;
  job->listed_in = group->busy_in = evaluation->round;
  NEED(vector_push(memory, &evaluation->agenda, job));
  return STATUS_OK;
}

static Status add_job(Evaluation *evaluation, Job model, Job **job) {
  NEED(*job = arena_take(evaluation->machine->memory, &evaluation->arena, sizeof **job));
  **job = model;
  return STATUS_OK;
}

static Status reconsider(Evaluation *evaluation, Part *group) {
  NEED(vector_push(evaluation->machine->memory, &evaluation->unsettled, group));
  return STATUS_OK;
}

/* Whoever reads a ranked relation from outside must wait for its best answers. */
static bool blocks(const Part *dependency, Edge edge) {
  return edge.negative || dependency->derived->answers.ranking != RANK_NONE;
}

static Status settle_group(Evaluation *evaluation, Part *group) {
  if (!group->started && group->blockers == 0) {
    group->started = true;
    for (size_t i = 0; i < group->openers.count; i++)
      TRY(list_job(evaluation, group->openers.items[i]));
  }
  if (group->complete || group->awaited > 0 || group->busy_in == evaluation->round)
    return STATUS_OK;
  group->complete = true;
  for (size_t i = 0; i < group->dependents.count; i++) {
    Part *dependent = part_of(group->dependents.items[i].to)->group;
    dependent->awaited--;
    dependent->blockers -= group->dependents.items[i].negative;
    TRY(reconsider(evaluation, dependent));
  }
  return STATUS_OK;
}

static Status publish_news(Evaluation *evaluation, Derived *derived) {
  derived->has_grown = false;
  derived->known = derived->frontier;
  derived->frontier = derived->answers.rows.count;
  for (size_t i = 0; i < derived->triggers.count; i++) {
    const Part *group = derived->triggers.items[i]->part->group;
    if (group->started && !group->complete) TRY(list_job(evaluation, derived->triggers.items[i]));
  }
  return STATUS_OK;
}

/* Leaves the agenda empty when the fixed point has been reached. */
static Status begin_round(Evaluation *evaluation) {
  for (size_t i = 0; i < evaluation->agenda.count; i++)
    TRY(reconsider(evaluation, evaluation->agenda.items[i]->part->group));
  evaluation->round++;
  evaluation->agenda.count = evaluation->next_job = 0;
  for (size_t i = 0; i < evaluation->grown.count; i++)
    TRY(publish_news(evaluation, evaluation->grown.items[i]));
  evaluation->grown.count = 0;
  for (size_t i = 0; i < evaluation->unsettled.count; i++)
    TRY(settle_group(evaluation, evaluation->unsettled.items[i]));
  evaluation->machine->walk.fuel -=
      (int64_t)(evaluation->unsettled.count + evaluation->agenda.count);
  evaluation->unsettled.count = 0;
  return STATUS_OK;
}

static void begin_job(Evaluation *evaluation) {
  Job *job = evaluation->job = evaluation->agenda.items[evaluation->next_job++];
  evaluation->cursor = (Cursor){NULL, NULL, job->kind == JOB_NEWS ? job->news->known : 0, NO_ROW};
  if (job->kind == JOB_SEED)
    evaluation->cursor = find_facts(evaluation->machine->memory, job->part->node->relation, NULL);
}

static Status seed(Machine *machine, Evaluation *evaluation, Fact fact) {
  if (fact_is_rule(fact)) return STATUS_NO;
  size_t width = fact.relation->rows.width;
  TRY(load_row(machine, fact_columns(fact), width));
  if (evaluation->folded && fact.relation != machine->store->general) {
    Term whole = NO_TERM;
    TRY(gather_goal(machine, fact.relation->name, width, &whole));
    machine->registers[0] = whole;
  }
  return conclude(machine, evaluation);
}

static Status run_rule(Machine *machine, Evaluation *evaluation, size_t width) {
  Job *job = evaluation->job;
  if (!job->code)
    TRY(compile_rule(evaluation->program, &job->rule, width, DIALECT_USER, &job->code));
  machine->last_rule = job->rule.clause;
  return enter_rule(machine, evaluation->program, &job->rule, width, job->code);
}

/* Starts the job's next piece of work; STATUS_DONE if it has none. */
static Status advance_job(Machine *machine, Evaluation *evaluation) {
  const Job *job = evaluation->job;
  Fact fact;
  if (job->kind == JOB_SEED)
    return next_fact(&evaluation->cursor, &machine->snapshot, &fact)
               ? seed(machine, evaluation, fact)
               : STATUS_DONE;
  Row row = evaluation->cursor.keyed++;
  if (job->kind == JOB_WHOLE) return row == 0 ? run_rule(machine, evaluation, 0) : STATUS_DONE;
  const Answers *news = &job->news->answers;
  if (row >= job->news->frontier) return STATUS_DONE;
  if (!answer_stands(news, row)) return STATUS_NO;
  TRY(load_row(machine, tuples_row(&news->rows, row), news->rows.width));
  return job->kind == JOB_NEWS ? run_rule(machine, evaluation, news->rows.width)
                               : report(machine, evaluation, part_of(job->source));
}

/* The alternative of the search's one lasting choice point. */
static Status run_jobs(Machine *machine, void *data) {
  (void)data;
  Evaluation *evaluation = machine->evaluation;
  Status status = evaluation->job ? advance_job(machine, evaluation) : STATUS_DONE;
  if (status != STATUS_DONE) return status;
  if (evaluation->next_job == evaluation->agenda.count) TRY(begin_round(evaluation));
  if (evaluation->agenda.count == 0)
    pop_choice(machine);
  else
    begin_job(evaluation);
  return STATUS_NO;
}

static const Code run_jobs_code[] = {PRIMITIVE_CODE(run_jobs, NULL)};

/* ---- Planning ---- */

static Status trigger_on(Evaluation *evaluation, Derived *derived, Job *job) {
  NEED(vector_push(evaluation->machine->memory, &derived->triggers, job));
  return STATUS_OK;
}

static Status take_whole(Evaluation *evaluation, Job *job, bool is_naive) {
  const Node *node = job->part->node;
  NEED(vector_push(evaluation->machine->memory, &job->part->group->openers, job));
  for (size_t i = 0; is_naive && i < node->edges.count; i++)
    TRY(trigger_on(evaluation, part_of(node->edges.items[i].to)->derived, job));
  return STATUS_OK;
}

static Status take_variant(Ordering *ordering, Term trigger, Term hypotheses, bool is_naive) {
  Evaluation *evaluation = (Evaluation *)ordering;
  Job *job = NULL;
  TRY(add_job(
      evaluation,
      (Job){JOB_WHOLE, evaluation->planning, .rule = {NULL, hypotheses, evaluation->planned}},
      &job));
  if (trigger == NO_TERM) return take_whole(evaluation, job, is_naive);
  job->kind = JOB_NEWS;
  job->news = evaluation->folded ? evaluation->folded : part_for(evaluation, trigger)->derived;
  size_t width = job->news->answers.rows.width;
  Term *columns =
      arena_take(evaluation->machine->memory, &evaluation->arena, (width + 1) * sizeof(Term));
  NEED(job->rule.columns = columns);
  columns[0] = trigger;
  if (!evaluation->folded) spread_arguments(cdr(trigger), width, columns);
  return trigger_on(evaluation, job->news, job);
}

static Status plan_rule(Evaluation *evaluation, Part *part, const Clause *rule, Term arguments,
                        Term hypotheses) {
  Term last = ordering_pair(&evaluation->ordering, ATOM(NAME_CONCLUDE), arguments);
  NEED(last);
  evaluation->planning = part;
  evaluation->planned = rule;
  return order_rule(&evaluation->ordering, rule, last, hypotheses);
}

static Status plan_query(Evaluation *evaluation, Part *part) {
  const Clause *query = evaluation->query;
  Term goals = clause_term(query);
  Term arguments = NIL;
  evaluation->is_distinct =
      !evaluation->ordering.has_open && goals != NIL && cdr(goals) == NIL &&
      part_for(evaluation, car(goals)) &&
      !is_computed(evaluation->machine, part_for(evaluation, car(goals))->node);
  for (size_t slot = query->variable_count; slot-- > 0;) {
    if (clause_names(query)[slot] == ANONYMOUS) evaluation->is_distinct = false;
    if (is_answer_name(clause_names(query)[slot]))
      arguments = ordering_pair(&evaluation->ordering, slot_term(slot), arguments);
  }
  return plan_rule(evaluation, part, query, arguments, goals);
}

/* Deriving the whole model reports a ranked relation only when it is complete. */
static Status plan_reports(Evaluation *evaluation, Part *part) {
  for (size_t i = 0; i < part->node->edges.count; i++) {
    Node *source = part->node->edges.items[i].to;
    if (part_of(source)->derived->answers.ranking == RANK_NONE) continue;
    Job *job = NULL;
    TRY(add_job(evaluation, (Job){JOB_REPORT, part, part_of(source)->derived, .source = source},
                &job));
    TRY(take_whole(evaluation, job, false));
  }
  return STATUS_OK;
}

static Status plan_part(Evaluation *evaluation, Part *part) {
  Relation *relation = part->node->relation;
  if (!relation)
    return evaluation->query ? plan_query(evaluation, part) : plan_reports(evaluation, part);
  for (const Clause *rule = relation->first_rule; rule && !part->node->is_builtin;
       rule = rule->next_rule) {
    if (!snapshot_sees(&evaluation->machine->snapshot, (Fact){relation, rule->row})) continue;
    Term conclusion = car(clause_term(rule));
    Term arguments = evaluation->folded ? ordering_pair(&evaluation->ordering, conclusion, NIL)
                                        : cdr(conclusion);
    TRY(plan_rule(evaluation, part, rule, arguments, cdr(clause_term(rule))));
  }
  return STATUS_OK;
}

static Status plan_parts(Evaluation *evaluation) {
  for (size_t i = 0; i < evaluation->part_count; i++)
    evaluation->parts[i].openers.count = evaluation->parts[i].derived->triggers.count = 0;
  for (size_t i = 0; i < evaluation->part_count; i++)
    TRY(plan_part(evaluation, &evaluation->parts[i]));
  return STATUS_OK;
}

static bool has_open_facts(const Machine *machine, Relation *relation) {
  Fact fact;
  for (Cursor cursor = find_facts(machine->memory, relation, NULL);
       next_fact(&cursor, &machine->snapshot, &fact);)
    if (fact_is_open(fact) && !fact_is_rule(fact)) return true;
  return false;
}

static void shape_set(Derived *derived, size_t width, Ranking ranking) {
  derived->answers = answers_make(width, ranking, false);
  derived->answers.is_indexed = true;
  derived->open = tuples_make(width, 0);
}

static void free_set(Atoms *atoms, Derived *derived) {
  answers_free(atoms, &derived->answers);
  tuples_clear(atoms->memory, &derived->open);
  vector_free(atoms->memory, &derived->triggers);
}

static Status make_set(Evaluation *evaluation, Part *part) {
  Machine *machine = evaluation->machine;
  const Relation *relation = part->node->relation;
  Declaration table = {0};
  size_t arity = 0;
  if (relation) {
    arity = relation->arity;
    find_declaration(machine->store, &machine->snapshot, DECLARED_TABLE, relation->name,
                     relation->arity, &table);
  }
  for (size_t i = 0; !relation && evaluation->query && i < evaluation->query->variable_count; i++)
    arity += is_answer_name(clause_names(evaluation->query)[i]);
  if (table.mode != RANK_NONE && evaluation->folded)
    return problem_set(machine->problem, "usage",
                       "bottom-up search cannot mix the min or max table %s with relations that "
                       "have a variable name or "
                       "a dotted tail: search depth-first",
                       excerpt(machine->walk.atoms, table.name).text);
  shape_set(&part->own, width_of(arity), (Ranking)table.mode);
  part->derived = relation && evaluation->folded ? evaluation->folded : &part->own;
  return STATUS_OK;
}

static Status connect(Evaluation *evaluation, Part *part) {
  Machine *machine = evaluation->machine;
  Node *node = part->node;
  for (size_t i = 0; i < node->edges.count; i++) {
    Part *dependency = part_of(node->edges.items[i].to);
    if (dependency->group == part->group) continue;
    Edge back = {node, blocks(dependency, node->edges.items[i])};
    NEED(vector_push(machine->memory, &dependency->group->dependents, back));
    part->group->awaited++;
    part->group->blockers += back.negative;
  }
  TRY(reconsider(evaluation, part->group));
  if (!node->relation || node->is_builtin) return STATUS_OK;
  if (has_open_facts(machine, node->relation)) evaluation->ordering.has_open = true;
  Job *job = NULL;
  TRY(add_job(evaluation, (Job){JOB_SEED, .part = part}, &job));
  return list_job(evaluation, job);
}

static Status make_parts(Evaluation *evaluation) {
  Graph *graph = &evaluation->graph;
  NEED(evaluation->parts = memory_zeroed(graph->store->memory, graph->nodes.count, sizeof(Part)));
  evaluation->part_count = graph->nodes.count;
  bool folds = false;
  for (size_t i = 0; i < graph->nodes.count; i++) {
    Node *node = evaluation->parts[i].node = graph->nodes.items[i];
    node->data = &evaluation->parts[i];
    folds = folds || node->is_opaque || node->relation == graph->store->general;
    TRY(graph_require_strata(graph, node));
  }
  if (folds) evaluation->folded = &evaluation->all;
  shape_set(&evaluation->all, 1, RANK_NONE);
  for (size_t i = 0; i < evaluation->part_count; i++) {
    evaluation->parts[i].group = part_of(evaluation->parts[i].node->component);
    TRY(make_set(evaluation, &evaluation->parts[i]));
  }
  for (size_t i = 0; i < evaluation->part_count; i++)
    TRY(connect(evaluation, &evaluation->parts[i]));
  return STATUS_OK;
}

Status bottom_up_start(Machine *machine, Program *program, const Clause *query) {
  Evaluation *evaluation = machine->evaluation =
      memory_zeroed(machine->memory, 1, sizeof *evaluation);
  NEED(evaluation);
  View view = {&machine->snapshot, program};
  *evaluation = (Evaluation){{machine->store, view, &evaluation->arena, .take = take_variant},
                             machine,
                             program,
                             query,
                             .round = 1};
  evaluation->graph = (Graph){machine->store, machine->snapshot.generation, .exhaustive = true};
  Node *root = NULL;
  TRY(graph_query(&evaluation->graph, view, query ? clause_term(query) : NO_TERM, &root));
  TRY(make_parts(evaluation));
  TRY(plan_parts(evaluation));
  if (evaluation->ordering.makes_open && !evaluation->ordering.has_open) {
    evaluation->ordering.has_open = true;
    TRY(plan_parts(evaluation));
  }
  machine->pc = run_jobs_code;
  return push_choice(machine, run_jobs_code, 0, 0);
}

void bottom_up_close(Machine *machine) {
  Evaluation *evaluation = machine->evaluation;
  Memory *memory = machine->memory;
  if (!evaluation) return;
  for (size_t i = 0; i < evaluation->part_count; i++) {
    Part *part = &evaluation->parts[i];
    free_set(machine->walk.atoms, &part->own);
    vector_free(memory, &part->openers);
    vector_free(memory, &part->dependents);
  }
  memory_free(memory, evaluation->parts, evaluation->part_count * sizeof(Part));
  free_set(machine->walk.atoms, &evaluation->all);
  graph_free(&evaluation->graph);
  pool_free(machine->walk.atoms, &evaluation->pool);
  arena_free(memory, &evaluation->arena);
  vector_free(memory, &evaluation->agenda);
  vector_free(memory, &evaluation->grown);
  vector_free(memory, &evaluation->unsettled);
  vector_free(memory, &evaluation->bindings);
  memory_free(memory, evaluation, sizeof *evaluation);
  machine->evaluation = NULL;
}
