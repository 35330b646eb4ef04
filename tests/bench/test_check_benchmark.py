"""The checker benchmark times both checkers and reports a refused proof."""

import json
from pathlib import Path

import pytest

from bench import check, peers
from tests.checker import proof_cases as cases


@pytest.mark.parametrize(("proof", "status"), [(b"a\4\0a\0", 0), (b"a\0", 1)])
def test_a_kept_proof_goes_to_both_checkers(proof, status, tmp_path, monkeypatch, drat_trim):
    monkeypatch.setattr(peers, "find", {"kissat": Path("unused"), "drat-trim": drat_trim}.get)
    (tmp_path / "square.cnf").write_bytes(cases.dimacs(cases.SQUARE))
    (tmp_path / "square.drat").write_bytes(proof)
    figures = tmp_path / "figures.json"
    assert check.main([str(tmp_path), "--proofs", str(tmp_path), "--json", str(figures)]) == status
    (row,) = json.loads(figures.read_text())["formulas"]
    assert row["proofsat"]["verified"] == row["drat_trim"]["verified"] == (status == 0)
