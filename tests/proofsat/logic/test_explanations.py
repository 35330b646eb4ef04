"""An explanation leads to the fix: its totals add up, its steps follow, and it fits a screen."""

import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat._cores.find import Finder
from proofsat.logic import Problem, any_of, at_least, at_most, exactly


@pytest.fixture
def p():
    return Problem()


def week(p, days, nurses, need, most):
    on = [[p.var((f"nurse{n}", d)) for d in range(days)] for n in range(nurses)]
    for d in range(days):
        p.rule(f"day {d} needs {need}", at_least(need, [each[d] for each in on]))
    for n in range(nurses):
        p.rule(f"nurse{n} works at most {most} days", at_most(most, on[n]))
    return p.explain()


def sides(text):
    """Each total with the lines below it, which must add up to it."""
    found = []
    for total, block in re.findall(r"^Th\w+ \w+ at \w+ (-?\d+):((?:\n  .*)*)", text, re.MULTILINE):
        assert sum(int(line.split()[0]) for line in block.splitlines()[1:]) == int(total)
        found.append((int(total), block))
    return found


def test_the_gap_is_that_of_all_the_rules(p):
    text = str(week(p, 7, 10, 8, 4))
    assert [total for total, _ in sides(text)] == [56, 55]
    assert "  35  what none of them limits: " in text
    assert text.endswith("All the rules together allow at most 40 of the 56: 16 short.")


def test_a_hundred_rules_fold_and_unfold(p):
    why = week(p, 60, 50, 25, 29)
    text, whole, html = str(why), why.report(fold=False), why._repr_html_()
    assert len(why.members) > 100 > 10 > len(text.splitlines())
    assert "} needs 25 (59 rules, 25 each)" in text
    assert [total for total, _ in sides(text)] == [total for total, _ in sides(whole)]
    assert all(name in whole and name in html for name in why.members)
    assert html.count("<details>") >= 2


def test_tuples_fold_by_any_part(p):
    guests = [f"guest {letter}" for letter in "abcdefghi"]
    for guest in guests:
        p.rule((guest, "sits"), any_of(p.var((guest, seat)) for seat in range(8)))
    for seat, (one, other) in product(range(8), product(guests, guests)):
        if one < other:
            p.rule(("apart", one, other, seat), ~(p.var((one, seat)) & p.var((other, seat))))
    why = p.explain()
    assert len(why.members) == 9 + 8 * 36
    assert sum(map(int, re.findall(r"\((\d+) rules", str(why)))) >= 8 * 36
    assert len(str(why).splitlines()) <= 25


def test_weights_are_told_in_their_own_units(p):
    sizes = [41, 43, 47, 53, 59, 61]
    for job in range(6):
        p.rule(f"job {job} runs", exactly(1, [p.var((job, host)) for host in range(2)]))
    for host in range(2):
        load = [*(p.var((job, host)) for job in range(6)), p.var(("on", host))]
        p.rule(f"host {host} has 151", at_most(0, load, [*sizes, -151]))
    text = str(p.explain())
    assert [total for total, _ in sides(text)] == [sum(sizes), 302]
    assert "151  host 0 has 151\n" in text


@pytest.mark.parametrize(
    ("many", "few"),
    [
        (lambda x: at_least(3, x), lambda x: ~at_least(2, x)),
        (lambda x: ~at_most(2, x), lambda x: at_most(1, x)),
        (lambda x: at_most(1, [~each for each in x]), lambda x: at_most(1, x)),
        (lambda x: at_most(-3, x, weights=[-1] * 4), lambda x: at_most(1, x)),
    ],
)
def test_totals_however_the_counts_are_written(p, many, few):
    x = [*map(p.var, "abcd")]
    p.rule("many", many(x))
    assert "at most 1:\n  1  the given conditions\n" in str(p.explain(few(x)))
    p.rule("few", few(x))
    said = ["These need at least 3:", "  3  many", "Those allow at most 1:", "  1  few"]
    assert str(p.explain()).splitlines()[1:5] == said


WEIGHTS = st.lists(st.integers(0, 3), min_size=5, max_size=5)
COUNTS = st.lists(st.tuples(WEIGHTS, st.integers(0, 2)), min_size=1, max_size=3)


@settings(max_examples=120)
@given(COUNTS, COUNTS, st.integers(0, 63))
def test_printed_totals_are_those_of_brute_force(demands, limits, negated):
    p, counts = Problem(), {}
    x = [*map(p.var, "abcde")]
    for place, (weights, slack) in enumerate(demands + limits):
        if place < len(demands):
            k = sum(weights) - slack
            forms, held = (at_least(k, x, weights), ~at_most(k - 1, x, weights)), range(k, 99)
        else:
            k = slack + 1
            forms, held = (at_most(k, x, weights), ~at_least(k + 1, x, weights)), range(k + 1)
        p.rule(f"r{place}", forms[negated >> place & 1])
        counts[f"r{place}"] = weights, held
    if len(found := sides(text := str(p.explain()))) < 2:
        return
    (needed, needs), (allowed, allows) = found
    needers = dict(re.findall(r"(r\d)(?: \(counted (\d+))?", needs))
    by_all, short = map(int, re.search(r"at most (-?\d+) of the \d+: (\d+) short", text).groups())
    assert needed - short == by_all <= allowed < needed
    for point in product([0, 1], repeat=5):
        value = {r: sum(w for w, on in zip(counts[r][0], point, strict=True) if on) for r in counts}
        held = {r for r in counts if value[r] in counts[r][1]}
        total = sum(value[r] * int(times or 1) for r, times in needers.items())
        assert total >= needed or not held >= needers.keys()
        assert total <= allowed or not held >= set(re.findall(r"r\d", allows))
        assert total <= by_all or not held >= counts.keys() - needers.keys()


def test_a_chain_is_told_from_what_was_asked_for(p):
    v = p.var
    p.rule("ssl 1 is withdrawn", ~v("ssl 1"))
    p.rule("lib 3 needs ssl 1", v("lib 3").implies(v("ssl 1")))
    p.rule("app 2 needs lib 3", v("app 2").implies(v("lib 3")))
    p.rule("you want app 2", v("app 2"))
    assert str(p.explain()).splitlines()[1:] == [
        "  you want app 2, so app 2",
        "  app 2 needs lib 3, so lib 3",
        "  lib 3 needs ssl 1, so ssl 1",
        "  but ssl 1 is withdrawn: a contradiction",
    ]


def test_a_long_chain_folds(p):
    for n in reversed(range(100)):
        p.rule(f"task {n} starts task {n + 1}", p.var(f"t{n}").implies(p.var(f"t{n + 1}")))
    why = p.explain(p.var("t0"), ~p.var("t100"))
    assert len(str(why).splitlines()) <= 4
    assert why.report(fold=False).splitlines()[1:3] == [
        "  task 0 starts task 1, so t1",
        "  task 1 starts task 2, so t2",
    ]


LITERALS = st.integers(1, 5).flatmap(lambda n: st.sampled_from([n, -n]))


@settings(max_examples=100)
@given(st.lists(st.lists(LITERALS, min_size=1, max_size=3), max_size=14), st.sets(LITERALS))
def test_printed_steps_follow_by_brute_force(clauses, assumed):
    p = Problem()
    said = {lit: "not " * (lit < 0) + f"x{abs(lit)}" for lit in range(-5, 6) if lit}
    x = {lit: p.var(f"x{lit}") if lit > 0 else ~p.var(f"x{-lit}") for lit in said}
    p.require(any_of(x.values()))
    for place, clause in enumerate(clauses):
        p.rule(f"r{place}", any_of(map(x.get, clause)))
    why = p.explain(*map(x.get, assumed))
    if why is None or "a contradiction" not in (text := why.report(fold=False)):
        return
    needed = {lit for lit in assumed if any(x[lit] is each for each in why.assumed)}
    points = [set(each) for each in product(*((n, -n) for n in range(1, 6))) if needed <= set(each)]
    for line in text.splitlines()[1:]:
        reasons, _, forced = line.partition(", so ")
        used = [clauses[int(place)] for place in re.findall(r"r(\d+)", reasons)]
        following = [point for point in points if all(point.intersection(each) for each in used)]
        lits = {lit for lit in said if said[lit] in forced.split(", ")}
        assert all(lits and lits <= point for point in following)
        points = [point for point in points if lits <= point]


def test_only_the_picks_that_matter_are_named(p):
    roof, leather, navi, towbar, paint = map(p.var, ["roof", "leather", "navi", "towbar", "paint"])
    p.rule("budget", at_most(3000, [roof, leather, navi, towbar, paint], [1200, 1200, 700, 50, 20]))
    p.rule("navi needs leather", navi.implies(leather))
    why = p.explain(towbar, roof, paint, navi)
    assert repr(why.assumed) == "[roof, navi]"
    assert str(why).splitlines() == [
        "These 2 rules cannot all hold, given roof, navi.",
        "  navi needs leather, so leather",
        "  but budget: a contradiction",
    ]


def test_it_is_of_the_problem_as_it_was(p):
    a, b = p.var("a"), p.var("b")
    p.rule("a needs b", a.implies(b))
    p.rule("no b", ~b)
    why, every = p.explain(a), p.explanations(a)
    p.remove("no b")
    p.require(~a)
    assert str(why) == str(next(every))
    assert str(why).endswith("  a needs b, so b\n  but no b: a contradiction")


def test_every_clash_and_a_limit(p):
    for name in "abc":
        p.rule(name, p.var(name))
    p.require(at_most(1, map(p.var, "abc")))
    assert sorted("".join(each.members) for each in p.explanations()) == ["ab", "ac", "bc"]
    assert [len(list(p.explanations(limit=n))) for n in (0, 2, 10**30)] == [0, 2, 3]
    assert list(Problem().explanations()) == []


@pytest.mark.parametrize("has_core", [False, True])
def test_ctrl_c_gives_what_a_timeout_gives(p, monkeypatch, has_core):
    minimal = Finder.minimal

    def interrupted(self, groups):
        if has_core:
            minimal(self, groups)
        raise KeyboardInterrupt

    p.rule("on", p.var("a"))
    p.rule("off", ~p.var("a"))
    monkeypatch.setattr(Finder, "minimal", interrupted)
    if has_core:
        assert p.explain().members == ["on", "off"]
    else:
        with pytest.raises(KeyboardInterrupt):
            p.explain()
