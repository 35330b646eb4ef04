#!/bin/sh
# Installs the committed tree as a user would, in two ways, and runs each outside the checkout.
# Usage: try_install.sh PYTHON
set -eu
python=$1
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$python" -m venv builder
builder/bin/pip install --quiet build
git clone --quiet "$root" clone
builder/bin/python -m build --outdir dist clone >build.log 2>&1 || { cat build.log; exit 1; }

cat >user.py <<'END'
import proofsat

names: list[str] = core.members if (core := proofsat.unsat_core({"a": [[1]], "b": [[-1]]})) else []
model: list[int] | None = proofsat.solve([[1]]).model
wrong: str = proofsat.Solver().solve()  # type: ignore[assignment]  # unused if our types are unseen
assert (names, model) == (["a", "b"], [1])
END

for source in dist/*.whl "git+file://$root"; do
    echo "== $source"
    "$python" -m venv --clear user
    user/bin/pip install --quiet "$source" mypy
    user/bin/proofsat solve clone/examples/pigeons.cnf --proof p.drat --expect unsat
    user/bin/proofsat check clone/examples/pigeons.cnf p.drat --kernel
    user/bin/proofsat core clone/examples/pigeons.cnf --no-minimize || [ $? = 20 ]
    user/bin/proofsat-fuzz --count 200 --drat-trim off
    user/bin/python user.py
    user/bin/mypy --strict user.py
done
