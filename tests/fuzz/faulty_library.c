// A small IPASIR solver for tests. The environment variable FAULT plants one.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VARS = 1 << 16, ROOM = 1 << 16 };

typedef struct {
  int lits[ROOM], size, assumed[ROOM], count, solves, longest;
  signed char values[VARS];
  void (*learn)(void *, int *), *data;
} Solver;

static int has(const char *fault) { return getenv("FAULT") && !strcmp(getenv("FAULT"), fault); }
static int value(Solver *s, int lit) { return lit > 0 ? s->values[lit] : -s->values[-lit]; }
static void set(Solver *s, int lit, int to) { s->values[abs(lit)] = lit > 0 ? to : -to; }

static int search(Solver *s) { // it branches in a shortest open clause
  int best = 0, fewest = ROOM, open = 0, last = 0, is_true = 0;
  for (int *lit = s->lits; lit < s->lits + s->size; lit++) {
    if (*lit) {
      is_true |= value(s, *lit) > 0;
      if (!value(s, *lit) && *lit != last) open++, last = *lit;
      continue;
    }
    if (!is_true && open < fewest) fewest = open, best = last;
    open = last = is_true = 0;
  }
  if (!best) return fewest == ROOM;
  for (int to = 1; to >= -1; to -= 2)
    if (set(s, best, to), search(s)) return 1;
  set(s, best, 0);
  return 0;
}

void *ipasir_init(void) { return calloc(1, sizeof(Solver)); }
void ipasir_release(Solver *s) { free(s); }
void ipasir_add(Solver *s, int lit) { s->lits[s->size++] = lit; }
void ipasir_assume(Solver *s, int lit) { s->assumed[s->count++] = lit; }
int ipasir_failed(Solver *s, int lit) { return !(has("cut-core") && lit == s->assumed[2]); }

int ipasir_val(Solver *s, int lit) {
  if (has("sign-only")) return value(s, lit);
  return value(s, lit) * (has("flipped-value") && lit == 3 ? -lit : lit);
}

void ipasir_set_learn(Solver *s, void *data, int longest, void (*learn)(void *, int *)) {
  s->data = data, s->longest = has("long-lemma") ? ROOM : longest, s->learn = learn;
}

int ipasir_solve(Solver *s) {
  int count = s->count, holds = 1, lemma[count + 1];
  puts("chatter");
  if (++s->solves == 3 && has("abort")) fputs("out of luck", stderr), abort();
  if (s->solves == 3 && has("exit")) exit(0);
  while (s->solves == 3 && has("hang")) continue;
  memset(s->values, 0, VARS);
  for (int i = 0; i < count; i++) {
    holds &= value(s, s->assumed[i]) >= 0;
    set(s, s->assumed[i], 1);
    lemma[i] = -s->assumed[i];
  }
  lemma[count] = 0;
  s->count = has("stale") && count == 2;
  if (holds && search(s)) return has("odd-code") ? 1 : 10;
  if (s->learn && count > 1 && count <= s->longest) s->learn(s->data, lemma + has("false-lemma"));
  return 20;
}
