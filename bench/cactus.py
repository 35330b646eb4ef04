"""Draws the figures of `bench.solve --json` as a cactus plot.

python -m bench.cactus RESULTS.json PLOT.svg
"""

import json
import sys
from importlib import import_module
from pathlib import Path


def main() -> None:
    results_path, plot_path = sys.argv[1:]
    results = json.loads(Path(results_path).read_text(encoding="utf-8"))
    pyplot = import_module("matplotlib.pyplot")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "proofsat"})
    figure, axes = pyplot.subplots(figsize=(6.4, 3.8), layout="constrained")
    for solver in results["summary"]:
        runs = [row[solver] for row in results["formulas"].values()]
        times = sorted(
            r["usage"]["wall"] for r in runs if r["status"] != "UNKNOWN" and not r["fault"]
        )
        axes.plot(range(1, len(times) + 1), times, label=solver)
    axes.set(xlabel="formulas solved", ylabel="seconds allowed for each", yscale="log")
    axes.legend()
    figure.savefig(plot_path, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))


if __name__ == "__main__":
    main()
