"""Running a campaign from a test."""

import json

from proofsat_fuzz import main


def campaign(tmp_path, *flags):
    """Its exit status and its report."""
    report = tmp_path / "report.json"
    status = main(["--out", str(tmp_path / "out"), "--json", str(report), *flags])
    return status, json.loads(report.read_text())
