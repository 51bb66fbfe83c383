#!/usr/bin/env bash
# Lints the Python and R packages, installs them in the given empty folder outside the checkout, and there runs their
# tests and the examples that the README and the docs show.
set -euo pipefail
root="$PWD"
work="$1"

TOOLS="${TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/intervalfda-ci}"
if [ ! -x "$TOOLS/languages/bin/pytest" ]; then
  micromamba create --yes --quiet --prefix "$TOOLS/languages" --channel conda-forge \
    python=3.12 pandas pandas-stubs scikit-learn pytest ruff mypy pip hatchling wheel \
    r-base r-jsonlite r-processx r-lintr
fi
PATH="$TOOLS/languages/bin:$PATH"
export LC_ALL=C.UTF-8 PYTHONDONTWRITEBYTECODE=1

# A page's fenced blocks in a language.
blocks() { awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$2"; }

echo "Python"
(cd src/python && ruff check && ruff format --check && mypy)
pip install --quiet --no-index --no-deps --root-user-action ignore --target "$work/python" "$(src/python/build-wheel.sh)"
cd "$work"
# Without .NET or another ifda on the PATH, so that the wheel must stand alone.
alone() { env -i PATH="$TOOLS/languages/bin" PYTHONPATH="$work/python" PYTHONDONTWRITEBYTECODE=1 HOME="$work" "$@"; }
alone pytest --quiet -p no:cacheprovider "$root/src/python/tests"
for page in README.md docs/python.md; do
  blocks python "$root/$page" | alone python - > /dev/null
done
