#include "store/history.h"

#include "store/lookup.h"
#include "term/compare.h"
#include "text/printer.h"

typedef VECTOR(Fact) Facts;

static void hide(Store *store, Snapshot *snapshot, Generation born) {
  if (!words_add(store->memory, &snapshot->hidden, born)) snapshot->broken = true;
}

void snapshot_open(Store *store, Snapshot *snapshot, Snapshot *same_as) {
  Snapshot *older = same_as ? same_as : store->newest;
  *snapshot = (Snapshot){.generation = same_as ? same_as->generation : store->generation,
                         .memory = store->memory,
                         .older = older};
  if (older) {
    snapshot->newer = older->newer;
    older->newer = snapshot;
  }
  *(snapshot->newer ? &snapshot->newer->older : &store->newest) = snapshot;
  if (!same_as) return;
  snapshot->broken = same_as->broken;
  for (size_t i = 0; i < same_as->hidden.words.count; i++)
    hide(store, snapshot, same_as->hidden.words.items[i]);
}

static bool spans(const Snapshot *snapshot, Fact fact) {
  const Term *stamp = fact_stamp(fact);
  return snapshot && stamp[STAMP_BORN] <= snapshot->generation &&
         snapshot->generation < stamp[STAMP_DIED];
}

/* Snapshots are in order of age, so a fact that this one saw is seen by another only if it is seen
   by a neighbour. */
void snapshot_close(Store *store, Snapshot *snapshot) {
  if (snapshot->older) snapshot->older->newer = snapshot->newer;
  *(snapshot->newer ? &snapshot->newer->older : &store->newest) = snapshot->older;
  if (snapshot->hidden.words.items) words_free(store->memory, &snapshot->hidden);

  size_t kept = store->graves.count;
  while (kept > 0 && store->graves.items[kept - 1].dug > snapshot->generation) kept--;
  if (kept == store->graves.count) return;
  for (size_t i = kept; i < store->graves.count; i++) {
    Fact fact = store->graves.items[i].fact;
    if (spans(snapshot, fact) && !spans(snapshot->older, fact) && !spans(snapshot->newer, fact))
      store_reclaim(store, fact);
    else
      store->graves.items[kept++] = store->graves.items[i];
  }
  store->graves.count = kept;
  if (kept == 0) vector_reset(store->memory, &store->graves);
}

bool store_is_viewed(const Store *store, Generation from, Generation until) {
  const Snapshot *snapshot = store->newest;
  while (snapshot && snapshot->generation >= until) snapshot = snapshot->older;
  return snapshot && snapshot->generation >= from;
}

static bool could_be_revived(const Store *store, Fact fact) {
  return store->transactions.count &&
         fact_stamp(fact)[STAMP_BORN] <= vector_top(&store->transactions).began;
}

/* With no memory for a grave, the dead fact just keeps its row until the store is freed. */
static void bury(Store *store, Fact fact) {
  const Term *stamp = fact_stamp(fact);
  if (store_is_viewed(store, stamp[STAMP_BORN], stamp[STAMP_DIED]))
    (void)vector_push(store->memory, &store->graves, ((Grave){fact, store->generation}));
  else
    store_reclaim(store, fact);
}

/* If the fact could be revived, the log has room for it. */
static void kill_fact(Store *store, Fact fact) {
  fact_stamp(fact)[STAMP_DIED] = ++store->generation;
  store_count(store, fact, false);
  if (could_be_revived(store, fact))
    store->changes.items[store->changes.count++] = fact;
  else
    bury(store, fact);
}

/* Kills the facts if they were all `found`, and frees the list. */
static Status kill_all(Store *store, Facts *facts, Status found) {
  if (found == STATUS_OK && store->transactions.count &&
      !vector_reserve(store->memory, &store->changes, facts->count))
    found = STATUS_NO_MEMORY;
  for (size_t i = 0; found == STATUS_OK && i < facts->count; i++) kill_fact(store, facts->items[i]);
  vector_free(store->memory, facts);
  return found;
}

static Status find_instances(Store *store, Term pattern, int64_t *fuel, Facts *found) {
  Snapshot now = store_now(store);
  Walk walk = {store->atoms, .fuel = *fuel};
  now.fuel = &walk.fuel;
  Terms bindings = {0};
  Merge merge = {0};
  Status status = merge_open(store, &now, pattern, &merge);
  if (!is_ordinary(shape_of(pattern))) walk.fuel -= (int64_t)store->relations.count;
  while (status == STATUS_OK && (status = walk_charge(&walk, 2)) == STATUS_OK && merge.count) {
    Fact fact = merge_take(merge.items, &merge.count, &now, false);
    if (fact_is_rule(fact)) continue;
    Term cells[FACT_CELLS];
    Term conclusion = car(fact_term(fact, cells));
    status = match_terms(&walk, &pattern, &conclusion, 1, &bindings);
    if (status == STATUS_OK && !vector_push(store->memory, found, fact)) status = STATUS_NO_MEMORY;
    if (status == STATUS_NO) status = STATUS_OK;
  }
  *fuel = walk.fuel;
  vector_free(store->memory, &merge);
  vector_free(store->memory, &bindings);
  vector_free(store->memory, &walk.stack);
  return status;
}

Status store_retract(Store *store, Term pattern, int64_t *fuel, size_t *count) {
  Facts facts = {0};
  Status found = find_instances(store, pattern, fuel, &facts);
  *count = facts.count;
  return kill_all(store, &facts, found);
}

static Status find_from_source(Store *store, uint32_t source, Facts *found) {
  Snapshot now = store_now(store);
  for (size_t i = 0; i < store->relations.count; i++) {
    Relation *relation = store->relations.items[i];
    if (!(relation->source_bits >> (source % 64) & 1)) continue;
    Fact fact;
    for (Cursor cursor = find_facts(store->memory, relation, NULL);
         next_fact(&cursor, &now, &fact);)
      if (fact_origin(fact).source == source) NEED(vector_push(store->memory, found, fact));
  }
  return STATUS_OK;
}

Status store_unload(Store *store, Term source) {
  Facts facts = {0};
  return kill_all(store, &facts, find_from_source(store, atom_number(source), &facts));
}

Status store_define(Store *store, Declaration host) {
  const Relation *relation = store_find(store, host.name, (size_t)host.arity);
  if (relation && relation->fact_count)
    return problem_set(store->problem, "usage",
                       "%s already has facts, so it cannot be computed in Lua too",
                       excerpt(store->atoms, host.name).text);
  Snapshot before = store_now(store);
  NEED(!store->transactions.count || vector_reserve(store->memory, &store->changes, 2));
  TRY(store_declare(store, host, (Origin){0, 0}));
  Fact fact;
  Cursor cursor = find_declarations(store, DECLARED_HOST, host.name);
  while (next_declaration(&cursor, &before, DECLARED_HOST, host.name, &fact)) {
    if (declaration_of(fact).arity != host.arity) continue;
    kill_fact(store, fact);
    break;
  }
  return STATUS_OK;
}

Status store_begin(Store *store, uint64_t *ticket) {
  *ticket = ++store->tickets;
  NEED(vector_push(store->memory, &store->transactions,
                   ((Transaction){store->generation, store->changes.count, *ticket})));
  return STATUS_OK;
}

static void revive(Store *store, Fact fact) {
  Term *stamp = fact_stamp(fact);
  for (Snapshot *snapshot = store->newest; snapshot && snapshot->generation >= stamp[STAMP_DIED];
       snapshot = snapshot->older)
    hide(store, snapshot, stamp[STAMP_BORN]);
  stamp[STAMP_DIED] = NEVER;
  store->generation++;
  store_count(store, fact, true);
}

static void kill_additions(Store *store, Relation *relation, Generation since) {
  const Index *order = relation->rows.order;
  Row row = relation->rows.count ? order->links[order->wild].previous : NO_ROW;
  while (row != NO_ROW && row_age(&relation->rows, row) > since) {
    Fact fact = {relation, row};
    row = row == order->wild ? NO_ROW : order->links[row].previous;
    if (fact_stamp(fact)[STAMP_DIED] == NEVER) kill_fact(store, fact);
  }
}

/* The log's removals are all of facts older than the transaction, and its additions younger. */
static void roll_back(Store *store) {
  Transaction transaction = vector_top(&store->transactions);
  while (store->changes.count > transaction.first_change) {
    Fact change = vector_pop(&store->changes);
    if (change.row == NO_ROW)
      kill_additions(store, change.relation, transaction.began);
    else
      revive(store, change);
  }
  store->transactions.count--;
}

/* Hands the log to the enclosing transaction, but for the removals that it could not undo. */
static void commit(Store *store) {
  size_t kept = vector_pop(&store->transactions).first_change;
  for (size_t i = kept; i < store->changes.count; i++) {
    Fact change = store->changes.items[i];
    if (change.row != NO_ROW && !could_be_revived(store, change))
      bury(store, change);
    else if (store->transactions.count)
      store->changes.items[kept++] = change;
  }
  store->changes.count = kept;
}

bool store_end(Store *store, uint64_t ticket, bool keep) {
  size_t level = store->transactions.count;
  while (level > 0 && store->transactions.items[level - 1].ticket != ticket) level--;
  if (level == 0) return false;
  while (store->transactions.count > level) roll_back(store);
  if (keep)
    commit(store);
  else
    roll_back(store);
  if (level == 1) vector_reset(store->memory, &store->changes);
  return true;
}
