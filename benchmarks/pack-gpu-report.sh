#!/usr/bin/env bash
# Packs gpu-report with its own copy of .NET, for a machine with a GPU and no SDK or network.
# usage: pack-gpu-report.sh [RUNTIME]      RUNTIME is linux-x64 by default; others are linux-arm64 and win-x64.
set -euo pipefail
cd "$(dirname "$0")/.."
runtime="${1:-linux-x64}"
archive="artifacts/gpu-report-$runtime.tar.gz"
most_mib=55

folder="$(mktemp -d)"
trap 'rm -rf "$folder"' EXIT
dotnet publish benchmarks/IntervalFda.GpuReport -c Release -r "$runtime" --self-contained --verbosity quiet \
  -p:PublishDocumentationFiles=false -p:PublishReferencesDocumentationFiles=false -o "$folder/gpu-report"
rm "$folder"/gpu-report/*.pdb
cp LICENSE "$folder/gpu-report"
tar -czf "$archive" -C "$folder" gpu-report

mib=$(($(wc -c < "$archive") >> 20))
if [ "$mib" -ge "$most_mib" ]; then
  echo "$archive is $mib MiB, and should be under $most_mib." >&2
  exit 1
fi
echo "$archive is $mib MiB. On the other machine: tar -xzf $(basename "$archive") && gpu-report/gpu-report"
