#!/usr/bin/env bash
# Runs the tutorial with the `ifda` on the PATH, and fails if the output or a picture is not what the page shows.
# With --write it puts today's in their place. Read the page again then, since its sentences interpret them.
set -euo pipefail
docs="$(realpath "$(dirname "$0")/../docs")"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
cd "$work"

# Copies the page. In a console block it runs each line that begins with "$ ", and drops the old output.
replay() {
  local line in_console=false
  while IFS= read -r line; do
    if [[ "$line" == '```'* ]]; then
      if [ "$line" = '```console' ]; then in_console=true; else in_console=false; fi
      echo "$line"
    elif ! "$in_console"; then
      printf '%s\n' "$line"
    elif [[ "$line" == '$ '* ]]; then
      printf '%s\n' "$line"
      bash -o pipefail -c "${line:2}" < /dev/null > output 2>&1 || { echo "$line" | cat - output >&2; exit 1; }
      cat output
    fi
  done
}

# The last digits of a number depend on the processor.
shorten() { sed --regexp-extended 's/(\.[0-9]{4})[0-9]+/\1/g' "$1"; }

# Such digits can also move a point of a picture by a tenth of a pixel.
tokens() { grep --only-matching --extended-regexp '[0-9.]+|[^0-9.]+' "$1"; }
look_alike() {
  paste <(tokens "$1") <(tokens "$2") |
    awk -F '\t' '$1 != $2 && ($1 $2 !~ /^[0-9.]+$/ || ($1 - $2)^2 > 0.02) { differs = 1 } END { exit differs }'
}

drifted() {
  echo "$1 has drifted. If the tool is right, run .ci/tutorial.sh --write." >&2
  exit 1
}

replay < "$docs/tutorial.md" > tutorial.md

# The picture REPORT.ID.svg is the figure with that id in REPORT.html.
mkdir pictures
for picture in $(sed --quiet 's|.*(images/tutorial/\(.*\.svg\)).*|\1|p' tutorial.md); do
  IFS=. read -r report id _ <<< "$picture"
  grep "^<svg[^>]* id=\"$id\"" "$report.html" > "pictures/$picture" || { echo "No $id in $report.html" >&2; exit 1; }
done

if [ "${1:-}" = --write ]; then
  cp tutorial.md "$docs"
  rm -rf "$docs/images/tutorial"
  cp -r pictures "$docs/images/tutorial"
  exit
fi
diff --unified <(shorten "$docs/tutorial.md") <(shorten tutorial.md) || drifted docs/tutorial.md
for picture in $(ls pictures); do
  look_alike "$docs/images/tutorial/$picture" "pictures/$picture" || drifted "The tutorial's $picture"
done
