/* Top-level forms, and the checks on the shape of what users call a fact or a goal. */
#ifndef LOGIC_ENGINE_FORMS_H
#define LOGIC_ENGINE_FORMS_H

#include "engine/engine.h"

typedef enum FormKind {
  FORM_FACT,
  FORM_TABLE,
  FORM_RETRACT,
  FORM_QUERY, /* this one and the rest are for the caller to carry out */
  FORM_WHY,
  FORM_WHY_NOT,
  FORM_TRACE,
  FORM_BLAME,
  FORM_LOAD,
  FORM_EXIT
} FormKind;

/* The keyword of a kind. */
INTERNAL const char *form_keyword(FormKind kind);

/* Tells what form a packet is, checks it, and leaves the packet as the list of its parts. */
INTERNAL Status form_classify(Engine *engine, Packet *packet, FormKind *kind);

/* For the kinds before FORM_QUERY. It may leave the packet unfit for use. Retracting takes `fuel`.
 */
INTERNAL Status form_apply(Engine *engine, Packet *packet, FormKind kind, Origin origin,
                           int64_t *fuel);

/* Checks that a packet is a list of relations, or of variables but for a conclusion. Errors are of
   the given kind. */
INTERNAL Status check_relations(Engine *engine, const Packet *packet, bool has_conclusion,
                                const char *kind);

/* Removes the instances of the packet's one relation, and leaves the packet unfit for use. */
INTERNAL Status retract_packet(Engine *engine, Packet *packet, int64_t *fuel, size_t *count);

#endif
