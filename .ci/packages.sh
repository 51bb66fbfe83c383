#!/usr/bin/env bash
# Uses the packed tool and libraries as a user would, in the given empty folder outside the checkout:
# runs the `ifda` commands and the C# that the README and the docs show, and checks the tutorial's output.
set -euo pipefail
root="$PWD"
feed="$root/artifacts/package/release"
cd "$1"

# A cache of its own, so that no earlier build of the same version stands in for these packages.
export NUGET_PACKAGES="$PWD/cache"

# A page's fenced blocks in a language.
blocks() { awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$2"; }

dotnet tool install IntervalFda.Cli --tool-path tool --source "$feed"
for page in "$root"/{README,hardware}.md "$root"/docs/*.md; do
  blocks sh "$page" | sed --quiet '/^ifda /p'
done > commands.sh
PATH="$PWD/tool:$PATH" bash -eux commands.sh > /dev/null
PATH="$PWD/tool:$PATH" "$root/.ci/tutorial.sh"

dotnet new console --name Consumer --output consumer --no-restore
for package in IntervalFda.Gpu IntervalFda.Tables; do
  dotnet add consumer package "$package" --no-restore
done
for page in README.md docs/library.md; do
  blocks csharp "$root/$page" > consumer/Program.cs
  dotnet run --project consumer -p:RestoreAdditionalProjectSources="$feed" -p:TreatWarningsAsErrors=true
done
