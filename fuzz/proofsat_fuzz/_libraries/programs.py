"""A sequence as a C or Python program that needs the library alone.

It makes the calls that the fuzzer made, and fails if the fault shows. Its last test holds of every
correct solver, so it can join that solver's own tests.
"""

from .._case import Call
from .._faults import FaultError
from .judging import SequenceFaultError
from .subject import Library

# By name: what must hold of the last answer, in Python and in C. `LITS` are the fault's literals.
_TESTS = {
    "satisfiable": ("answer", "answer == 10"),
    "unsatisfiable": ("not answer", "answer == 20"),
    "one_way": ("not {LITS, -(LITS)} <= set(said)", "1"),  # IPASIR cannot say both
    "satisfies": ("answer and {LITS} & set(said)", "answer == 10 && among(said, LITS) > 0"),
    "spares": ("not answer and not {LITS} & set(said)", "answer == 20 && among(said, LITS) == 0"),
    "blames_more": (
        "not answer and set(said) - {*[LITS]}",
        "answer == 20 && among(said, LITS) < among(said, said)",
    ),
    "never_learns": ("True", "!was_learnt"),  # PySAT's calls show no learnt clause
}

_PYTHON = """\
from {module} import {first_name}

solver = {attribute}()


def solve(assumptions):
    answer = solver.solve(list(assumptions))
    said = solver.get_model() if answer else solver.get_core() if assumptions else None
    print(assumptions, answer, said)
    assert answer in (True, False, None)
    return answer, [] if said is None else list(map(int, said))

"""

_C = """\
// Build it with: cc THIS_FILE {library}
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#define LITS(...) (const int[]){{__VA_ARGS__}}

void *ipasir_init(void);
void ipasir_release(void *), ipasir_add(void *, int), ipasir_assume(void *, int);
int ipasir_solve(void *), ipasir_val(void *, int), ipasir_failed(void *, int);

static void *solver;
static int answer, said[{room}]; // the model or the failed assumptions, ended by 0
static char used[{room}];

int among(const int *some, const int *others) {{
  int count = 0;
  for (; *some; some++)
    for (const int *other = others; *other; other++)
      if (*some == *other && ++count) break;
  return count;
}}

void add(const int *lits) {{
  do used[abs(*lits)] = 1, ipasir_add(solver, *lits);
  while (*lits++);
}}

void solve(const int *lits) {{
  for (const int *lit = lits; *lit; lit++) used[abs(*lit)] = 1, ipasir_assume(solver, *lit);
  printf("%d\\n", answer = ipasir_solve(solver));
  assert(answer == 0 || answer == 10 || answer == 20);
  int *end = said;
  for (int var = 1; answer == 10 && var < {room}; var++)
    if (used[var] && (*end = ipasir_val(solver, var))) assert(abs(*end) == var), end++;
  for (; answer == 20 && *lits; lits++)
    if (ipasir_failed(solver, *lits)) *end++ = *lits;
  *end = 0;
}}
"""

_C_LEARNER = """
void ipasir_set_learn(void *, void *, int, void (*)(void *, int *));
static int was_learnt;

void learn(void *wrong, int *lits) {
  int size = among(lits, lits);
  was_learnt |= among(lits, wrong) == size && among(wrong, wrong) == size;
}
"""


def program(library: Library, calls: list[Call], fault: FaultError) -> list[str]:
    """Its lines. A fault that is no wrong reply, such as a crash, shows by itself."""
    test, lits = "", list[int]()
    if isinstance(fault, SequenceFaultError):
        calls, (test, lits) = calls[: fault.place + 1], fault.miss
    write = _in_c if library.flag == "--ipasir" else _in_python
    return write(library.target, calls, test, lits)


def _in_python(target: str, calls: list[Call], test: str, lits: list[int]) -> list[str]:
    module, _, attribute = target.partition(":")
    first_name = attribute.partition(".")[0]
    lines = _PYTHON.format(module=module, first_name=first_name, attribute=attribute).split("\n")
    for name, clauses, picks in calls:
        lines += [f"solver.add_clause({clause})" for clause in clauses]
        if name == "solve":
            lines.append(f"answer, said = solve({picks})")
    if test:
        return [*lines, "assert " + _TESTS[test][0].replace("LITS", ", ".join(map(str, lits)))]
    return [*lines, 'getattr(solver, "delete", lambda: None)()']


def _in_c(library: str, calls: list[Call], test: str, lits: list[int]) -> list[str]:
    rows = [row for call in calls for row in (*call.clauses, call.picks) if row]
    room = max((max(len(row), *map(abs, row)) for row in rows), default=0) + 2
    learns = any(call.name == "learn" and call.picks for call in calls)
    head = _C.format(library=library, room=room) + (_C_LEARNER if learns else "")
    body = ["solver = ipasir_init();"]
    for name, clauses, picks in calls:
        body += [f"add({_c_list(clause)});" for clause in clauses]
        if name == "solve":
            body.append(f"solve({_c_list(picks)});")
        elif name == "learn" and picks:
            body.append(f"ipasir_set_learn(solver, (void *){_c_list(lits)}, {picks[0]}, learn);")
    if test:
        body.append(f"assert({_TESTS[test][1].replace('LITS', _c_list(lits))});")
    body.append("ipasir_release(solver);")
    return [*head.split("\n"), "int main(void) {", *("  " + line for line in body), "}"]


def _c_list(lits: list[int]) -> str:
    return f"LITS({', '.join(map(str, [*lits, 0]))})"
