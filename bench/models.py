"""Five kinds of everyday model that proofsat was not tuned on.

    python -m bench.rules jobs bench/models.py --seeds 1 2 3

The sizes were chosen by CP-SAT alone, to take it about 0.2 to 5 s on one worker, before proofsat
saw any of them. Tuning the solver on these models, or the sizes on the solver, would spoil them.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from random import Random

from bench.rule_rows import Literal, Row, Rule  # not relative, as the file is run by its path


def _some(*literals: Literal) -> Row:
    return Row(literals, ">=", 1, None)


def _number(names: Iterable[Hashable], relation: str, bound: int) -> Row:
    return Row([(name, True) for name in names], relation, bound, None)


def _total(weights: Mapping[Hashable, int], relation: str, bound: int) -> Row:
    return Row([(name, True) for name in weights], relation, bound, list(weights.values()))


def _required(*rows: Row) -> Rule:
    return Rule(None, rows, 0)


def _charge(name: Hashable, price: int) -> Rule:
    return Rule(f"avoid {name}", [_some((name, False))], price)


def car_sequence(seed: int, cars: int = 50, variants: int = 18) -> list[Rule]:
    """Order a day's cars so that no option comes more often than its station can fit it.

    The orders are drawn along a sequence that works, so there is an answer.
    """
    random, limits = Random(seed), [(1, 2), (2, 3), (1, 3), (2, 5), (1, 5)]
    options = range(len(limits))
    catalogue = [0, *random.sample(range(1, 2 ** len(limits)), variants - 1)]  # a bit an option
    day: list[int] = []
    for _ in range(cars):
        full = sum(
            1 << option
            for option, (most, span) in enumerate(limits)
            if sum(car >> option & 1 for car in day[1 - span :]) == most
        )
        allowed = [variant for variant in catalogue if not variant & full]
        day += random.choices(allowed, [2 ** variant.bit_count() for variant in allowed])
    ordered, places, rules = sorted(set(day)), range(cars), []
    for variant in ordered:
        built = _number(((variant, place) for place in places), "==", day.count(variant))
        rules.append(Rule(f"variant {variant} is built as ordered", [built], 0))
    for place in places:
        rules.append(_required(_number(((variant, place) for variant in ordered), "==", 1)))
        for option in options:
            fitted = [((variant, place), True) for variant in ordered if variant >> option & 1]
            rules.append(_required(Row([*fitted, (("fit", option, place), False)], "==", 1, None)))
    for option, (most, span) in enumerate(limits):
        windows = [
            _number((("fit", option, place) for place in range(first, first + span)), "<=", most)
            for first in range(cars - span + 1)
        ]
        rules.append(Rule(f"option {option} is in at most {most} of {span} cars", windows, 0))
    return rules


def assembly_line(seed: int, tasks: int = 70, stations: int = 20) -> list[Rule]:
    """Share ordered tasks among stations, at a pace that leaves next to no idle time."""
    random, line, rules = Random(seed), range(stations), []
    seconds = [random.randint(10, 60) for _ in range(tasks)]
    cycle = sum(seconds) // stations + 1
    for task in range(tasks):
        rules.append(Rule(f"task {task} is done", [_number(((task, s) for s in line), "==", 1)], 0))
        for earlier in random.sample(range(max(0, task - 8), task), min(task, 2)):
            order = [
                _some(((task, s), False), *(((earlier, t), True) for t in range(s + 1)))
                for s in line
            ]
            rules.append(Rule(f"task {task} follows task {earlier}", order, 0))
    for s in line:
        load = _total({(task, s): seconds[task] for task in range(tasks)}, "<=", cycle)
        rules.append(Rule(f"station {s} has {cycle} seconds", [load], 0))
    return rules


def portfolio(seed: int, projects: int = 28, years: int = 5) -> list[Rule]:
    """Choose projects and their first years, within yearly budgets. Some build on others."""
    random, rules = Random(seed), []
    outlays = [
        [random.randint(10, 90) for _ in range(random.randint(1, 3))] for _ in range(projects)
    ]
    starts = [range(years - len(outlay) + 1) for outlay in outlays]
    spending: list[dict[Hashable, int]] = [{} for _ in range(years)]
    for project, outlay in enumerate(outlays):
        choices = [((project, start), True) for start in starts[project]]
        rules.append(_required(Row([*choices, (project, False)], "==", 1, None)))
        worth = sum(outlay) * random.randint(80, 200) // 100
        rules.append(Rule(f"project {project} is funded", [_some((project, True))], worth))
        for start in starts[project]:
            for year, amount in enumerate(outlay, start):
                spending[year][project, start] = amount
            if start:
                rules.append(_charge((project, start), 1 + worth * start // 20))
        if project and random.random() < 0.4:
            base = random.randrange(project)
            for start in starts[project]:
                done = (((base, s), True) for s in starts[base] if s + len(outlays[base]) <= start)
                rules.append(_required(_some(((project, start), False), *done)))
    budget = sum(map(sum, outlays)) // (2 * years)
    return rules + [_required(_total(year, "<=", budget)) for year in spending]


def crew_pairing(
    seed: int, flights: int = 120, duties: int = 3000, airports: int = 4
) -> list[Rule]:
    """Put each flight in exactly one duty, a chain of connecting flights, for the least pay."""
    random, rules = Random(seed), []
    routes = [random.sample(range(airports), 2) for _ in range(flights)]
    leaves = [random.randrange(5 * 60, 21 * 60, 5) for _ in routes]
    lands = [minute + random.randrange(45, 125, 5) for minute in leaves]
    onward = [
        [g for g in range(flights) if routes[g][0] == to and 30 <= leaves[g] - lands[f] <= 240]
        for f, (_, to) in enumerate(routes)
    ]
    chains: set[tuple[int, ...]] = {(flight,) for flight in range(flights)}
    for _ in range(duties):
        legs, most = [random.randrange(flights)], random.randint(2, 6)
        while len(legs) < most and onward[legs[-1]]:
            legs.append(random.choice(onward[legs[-1]]))
        chains.add(tuple(legs))
    serving = defaultdict[int, list[Hashable]](list)
    for duty in sorted(chains):
        first, last = duty[0], duty[-1]
        hotel = 0 if routes[first][0] == routes[last][1] else 150
        rules.append(_charge(duty, 120 + max(240, lands[last] - leaves[first]) + hotel))
        for flight in duty:
            serving[flight].append(duty)
    return rules + [_required(_number(serving[flight], "==", 1)) for flight in range(flights)]


def generators(seed: int, units: int = 7, hours: int = 12) -> list[Rule]:
    """Switch generators to meet each hour's demand. A start costs, and binds for some hours."""
    random, rules = Random(seed), []
    outputs = [random.randrange(20, 200, 5) for _ in range(units)]
    for unit, output in enumerate(outputs):
        fuel, start_up = output * random.randint(15, 30) // 10, output * random.randint(1, 3)
        least_run, least_rest = random.randint(2, 4), random.randint(1, 3)
        for hour in range(hours):
            on, before, start = (unit, hour), (unit, hour - 1), ("start", unit, hour)
            rules += [_charge(on, fuel), _charge(start, start_up)]
            was_on = [(before, True)] if hour else []
            rows = [_some((on, False), *was_on, (start, True))]
            for later in range(hour, min(hours, hour + least_run)):
                rows.append(_some((start, False), ((unit, later), True)))
            for later in range(hour + 1, min(hours, hour + least_rest)) if hour else ():
                rows.append(_some((before, False), (on, True), ((unit, later), False)))
            rules.append(_required(*rows))
    for hour in range(hours):
        percent = 35 + 80 * min(hour, hours - hour) // hours + random.randint(-5, 5)
        supply: dict[Hashable, int] = {(unit, hour): outputs[unit] for unit in range(units)}
        rules.append(_required(_total(supply, ">=", sum(outputs) * percent // 100)))
    return rules


JOBS: dict[str, tuple[str, Callable[[int], list[Rule]]]] = {
    "car-sequence": ("solve", car_sequence),
    "assembly-line": ("explain", assembly_line),
    "portfolio": ("relax", portfolio),
    "crew-pairing": ("relax", crew_pairing),
    "generators": ("relax", generators),
}
