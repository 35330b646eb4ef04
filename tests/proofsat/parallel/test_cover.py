"""The proof that the cubes cover everything."""

from array import array

from proofsat._parallel.cover import Cover, Node
from proofsat._writing.step_log import Clause, Log


def test_nothing_follows_an_empty_clause_that_is_found_deep_in_the_tree():
    log = Log()
    log.next_id = 10
    cover = Cover(log)
    cover.close(Node(0, (-1,)), Clause(1, [1]))
    cover.close(Node(0, (1, 2)), Clause(2, [-2]))
    cover.close(Node(0, (1, -2)), Clause(3, [2]))
    assert cover.refutations == {0: Clause(10, [])}
    assert array("q", log.take()).tolist() == [10, 0, 2, 3, 2]
