#!/usr/bin/env bash
# Lints the Python and R packages, installs them in the given empty folder outside the checkout, and there runs their
# tests and the examples that the README and the docs show.
set -euo pipefail
# A gate run in the background would pass on that it ignores SIGINT, with which the tests interrupt a fit.
[ -z "$(trap -p INT)" ] || exec env --default-signal=INT bash "$0" "$@"
root="$PWD"
work="$1"

TOOLS="${TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/intervalfda-ci}"
if [ ! -d "$TOOLS/languages/lib/R/library/nanoparquet" ]; then
  micromamba create --yes --quiet --prefix "$TOOLS/languages" --channel conda-forge \
    python=3.12 pandas pandas-stubs polars xarray scikit-learn pytest ruff mypy pip hatchling wheel \
    r-base r-jsonlite r-nanoparquet r-processx r-lintr
fi
PATH="$TOOLS/languages/bin:$PATH"
export LC_ALL=C.UTF-8 PYTHONDONTWRITEBYTECODE=1
unset IFDA_TOOL

# A page's fenced blocks in a language.
blocks() { awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$root/$2"; }

# shellcheck source=.ci/side-by-side.sh
. .ci/side-by-side.sh

install_wheel() {
  local wheel
  wheel="$(src/python/build-wheel.sh)"
  pip install --quiet --no-index --no-deps --root-user-action ignore --target "$work/python" "$wheel"
}

lint() {
  cd src/python
  ruff check
  ruff format --check
  mypy
  # lintr looks for a package's own functions in its installed copy.
  cd ../r
  mkdir "$work/r"
  R CMD INSTALL --library="$work/r" . 2> "$work/install.log" || { cat "$work/install.log"; return 1; }
  R_LIBS="$work/r" Rscript -e 'lints <- lintr::lint_package(); print(lints); quit(status = length(lints) > 0)'
}

# Without .NET or another ifda on the PATH, so that the wheel must stand alone.
alone() { env -i PATH="$TOOLS/languages/bin" PYTHONPATH="$work/python" PYTHONDONTWRITEBYTECODE=1 HOME="$work" "$@"; }

test_python() {
  cd "$work"
  alone pytest --quiet -p no:cacheprovider --basetemp "$work/pytest" "$root/src/python/tests"
  for page in README.md docs/python.md; do
    blocks python "$page" | alone python - > /dev/null
  done
}

test_r() {
  cd "$work"
  export PATH="$work/python/ifda/tool:$PATH" R_LIBS="$work/r"
  R CMD build "$root/src/r" > /dev/null
  # Without a repository, since the check would wait for CRAN's list of packages.
  echo 'options(repos = character())' > offline.R
  R_PROFILE_USER="$work/offline.R" R CMD check --no-manual ifda_*.tar.gz | grep --invert-match ' OK$'
  grep --quiet '^Status: OK$' ifda.Rcheck/00check.log
  grep '^[0-9]* passed' ifda.Rcheck/tests/run.Rout
  for page in README.md docs/r.md; do
    blocks r "$page" > example.R
    Rscript example.R > /dev/null
  done
}

# The packages are released with the tool.
version="$(sed --quiet 's|.*<Version>\(.*\)</Version>|\1|p' Directory.Build.props)"
for line in "version = \"$version\"" "Version: $version"; do
  grep --fixed-strings --line-regexp "$line" src/python/pyproject.toml src/r/DESCRIPTION || { echo "No $line"; exit 1; }
done

side_by_side install_wheel lint "$work"
side_by_side test_python test_r "$work"
