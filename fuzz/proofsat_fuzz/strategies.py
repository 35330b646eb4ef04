"""Hypothesis strategies for formulas, as lists of lists of DIMACS literals."""

from hypothesis import strategies as st

from ._generators import FAMILIES, generate

__all__ = ["clauses", "formulas", "literals", "structured_formulas"]


def literals(max_var: int = 8) -> st.SearchStrategy[int]:
    """Literals of the variables from 1 to `max_var`."""
    return st.builds(
        lambda var, sign: var * sign, st.integers(1, max_var), st.sampled_from((1, -1))
    )


def clauses(
    max_var: int = 8, *, min_size: int = 1, max_size: int = 4
) -> st.SearchStrategy[list[int]]:
    """Clauses, which may repeat a literal or hold one both ways."""
    return st.lists(literals(max_var), min_size=min_size, max_size=max_size)


def formulas(max_var: int = 8, *, max_clauses: int = 40) -> st.SearchStrategy[list[list[int]]]:
    """Small formulas that shrink well. Both answers are common."""
    return st.integers(0, max_clauses).flatmap(
        lambda count: st.lists(clauses(max_var), min_size=count, max_size=count)
    )


def structured_formulas(max_size: int = 20) -> st.SearchStrategy[list[list[int]]]:
    """The fuzzer's families: miters, parity, colouring and so on, of about `max_size` variables."""
    return st.builds(
        generate,
        st.sampled_from(sorted(FAMILIES)),
        st.randoms(use_true_random=True),
        st.integers(1, max_size),
    )
