"""Proves a ripple-carry adder and a Kogge-Stone adder equal: python -m examples.adders"""

from proofsat.logic import Problem, any_of, at_least

BITS, p = 32, Problem()
pairs = [(p.var(("a", i)), p.var(("b", i))) for i in range(BITS)]

ripple, carry = [], any_of([])
for a, b in pairs:
    ripple.append(a ^ b ^ carry)
    carry = at_least(2, [a, b, carry])

spans = [(a & b, a | b) for a, b in pairs]  # whether a span of bits makes a carry, and passes one
for width in (1, 2, 4, 8, 16):
    joined = zip(spans[width:], spans, strict=False)
    spans[width:] = [(make | (let & made), let & passed) for (make, let), (made, passed) in joined]
carries = [any_of([]), *(make for make, _ in spans)]
prefix = [a ^ b ^ c for (a, b), c in zip(pairs, carries, strict=False)]

differ = any_of(x ^ y for x, y in zip([*ripple, carry], [*prefix, carries[-1]], strict=True))
answer = p.solve(differ)
print(f"They differ: {answer}" if answer else f"The adders are equal; checked: {answer.certified}")
