#!/usr/bin/env bash
# Uses the packed tool and libraries as a user would, in the given empty folder outside the checkout.
set -euo pipefail
readme="$PWD/README.md"
feed="$PWD/artifacts/package/release"
cd "$1"

# A cache of its own, so that no earlier build of the same version stands in for these packages.
export NUGET_PACKAGES="$PWD/cache"

# The README's fenced blocks in a language.
blocks() { awk -v fence="\`\`\`$1" '$0 == "```" { inside = 0 } inside; $0 == fence { inside = 1 }' "$readme"; }

dotnet tool install IntervalFda.Cli --tool-path tool --source "$feed"
blocks sh | grep '^ifda ' > commands.sh
PATH="$PWD/tool:$PATH" bash -eux commands.sh

dotnet new console --name Consumer --output consumer --no-restore
for package in IntervalFda.Gpu IntervalFda.Tables; do
  dotnet add consumer package "$package" --no-restore
done
blocks csharp > consumer/Program.cs
dotnet run --project consumer --property:RestoreAdditionalProjectSources="$feed" --property:TreatWarningsAsErrors=true
