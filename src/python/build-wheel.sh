#!/usr/bin/env bash
# Builds a wheel that holds the tool and its own copy of .NET, into artifacts/wheel.
# usage: build-wheel.sh [RUNTIME]      RUNTIME is this machine's by default.
# It needs the .NET SDK, and Python with hatchling and wheel.
set -euo pipefail
cd "$(dirname "$0")/../.."
runtime="${1:-$(dotnet msbuild src/IntervalFda.Cli -getProperty:NETCoreSdkPortableRuntimeIdentifier)}"

# The oldest systems on which .NET 10 runs.
case "$runtime" in
  linux-x64) platform=manylinux_2_27_x86_64 ;;
  linux-arm64) platform=manylinux_2_27_aarch64 ;;
  osx-x64) platform=macosx_14_0_x86_64 ;;
  osx-arm64) platform=macosx_14_0_arm64 ;;
  win-x64) platform=win_amd64 ;;
  *)
    echo "RUNTIME cannot be '$runtime'. Give linux-x64, linux-arm64, osx-x64, osx-arm64 or win-x64." >&2
    exit 2
    ;;
esac

folder="$(mktemp -d)"
trap 'rm -rf "$folder"' EXIT
cp -R src/python/ifda src/python/pyproject.toml LICENSE "$folder"
dotnet publish src/IntervalFda.Cli -c Release -r "$runtime" --self-contained --verbosity quiet \
  -p:DebugType=none -p:PublishReferencesDocumentationFiles=false -p:RunAnalyzers=false -o "$folder/ifda/tool"
(cd "$folder" && python3 -m hatchling build --target wheel >&2)
wheel="$(python3 -m wheel tags --remove --platform-tag "$platform" "$folder"/dist/*.whl)"
mkdir -p artifacts/wheel
mv "$folder/dist/$wheel" artifacts/wheel
echo "artifacts/wheel/$wheel"
