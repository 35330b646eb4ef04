"""Explains why a staff roster is impossible, and finds the cheapest way to fix it.

python -m examples.roster
"""

from proofsat.logic import Problem, at_least, at_most

STAFF = ("nurse A", "nurse B", "nurse C")
NEEDED = {"Mon": 1, "Tue": 2, "Wed": 2, "Thu": 2, "Fri": 3}

p = Problem()
works = {(who, day): p.var((who, day)) for who in STAFF for day in NEEDED}
for day, count in NEEDED.items():
    on_duty = [works[who, day] for who in STAFF]
    p.rule(f"{day} needs {count} on duty", at_least(count, on_duty), weight=5)
for who, overtime_cost in zip(STAFF, (3, 2, 4), strict=True):
    week = [works[who, day] for day in NEEDED]
    p.rule(f"{who} works at most 3 days", at_most(3, week), weight=overtime_cost)
p.rule("nurse A is away on Mon", ~works["nurse A", "Mon"])

print(p.explain() or "There is a roster.")
if (fix := p.relax()) is not None:
    print(f"The cheapest way out costs {fix.cost}. Drop: {', '.join(map(str, fix.members))}")
    for day in NEEDED:
        print(f"  {day}: {', '.join(who for who in STAFF if fix.solution[who, day])}")
