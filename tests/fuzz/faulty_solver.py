"""A small DPLL solver with one planted fault: `faulty_solver.py FAULT CNF PROOF`."""

import os
import sys

fault, cnf, proof_path = sys.argv[1:4]
with open(cnf) as file:
    header, *lines = file.read().splitlines()
variables = int(header.split()[2])
clauses = [[int(word) for word in line.split()[:-1]] for line in lines]
assert len(clauses) == int(header.split()[3])
proof = []
if fault == "skips-last-clause":
    del clauses[-1:]
if fault == "needs-two-options" and {"--a=2", "--c"} <= set(sys.argv):
    del clauses[-1:]
if fault == "wide-clause":
    clauses = [clause[:-1] if len(clause) > 5 else clause for clause in clauses]


def propagate(true):
    changed = True
    while changed:
        changed = False
        for clause in clauses:
            if true.isdisjoint(clause):
                left = {lit for lit in clause if -lit not in true}
                if not left:
                    return None
                if len(left) == 1:
                    true |= left
                    changed = True
    return true


def misbehave_on_backtracking():
    if fault == "segfault":
        os.kill(os.getpid(), 11)
    if fault == "exception":
        raise IndexError("<trail> & \x1b[31m\x00 underflow")
    if fault == "hang":
        with open(sys.argv[4], "a") as pids:
            os.fork()
            print(os.getpid(), file=pids, flush=True)
        os.read(os.pipe()[0], 1)


def search(choices):
    true = propagate(set(choices))
    if true is not None:
        open_clause = next((clause for clause in clauses if true.isdisjoint(clause)), None)
        if open_clause is None:
            return true
        lit = next(lit for lit in open_clause if -lit not in true)
        if model := search([*choices, lit]):
            return model
        misbehave_on_backtracking()
        if fault != "one-branch" and (model := search([*choices, -lit])):
            return model
    lemma = [-lit for lit in choices]
    if fault == "dropped-literal":
        lemma = lemma[1:] or lemma
    if fault == "early-deletion" and choices and not proof:
        proof.append(["d", *clauses[0]])
    if not (fault == "unlogged-lemma" and len(lemma) == 1):
        proof.append(lemma)
    return None


model = search([])
with open(proof_path, "w") as file:
    text = "".join(" ".join(map(str, [*step, 0])) + "\n" for step in proof)
    file.write("" if fault == "unflushed-proof" else text)
if model is None:
    print("s UNSAT" if fault == "wrong-word" else "s UNSATISFIABLE")
    sys.exit(10 if fault == "wrong-exit" else 20)
values = [var if var in model else -var for var in range(1, variables + 1)]
if fault == "flipped-bit" and values:
    values[-1] = -values[-1]
print("s SATISFIABLE")
if not (fault == "lost-model" and len(values) > 2) and "--no-model" not in sys.argv:
    print("v", *values, "" if fault == "unended-model" else 0)
sys.exit(10)
