#!/usr/bin/env bash
# Builds the tool with its own copy of .NET, and packs it as an archive and as a wheel. It prints each wheel's path.
#
# usage: pack.sh [--unpacked] [RUNTIME...]      RUNTIME is this machine's by default, or all.
#
#   artifacts/tool/RUNTIME     the tool, which is all that --unpacked builds
#   artifacts/archive          the same as .tar.gz, or for Windows as .zip
#   artifacts/wheel            the Python package with the tool inside
#
# It needs the .NET SDK, and to pack, Python with hatchling and wheel. Any system builds for all.
set -euo pipefail
cd "$(dirname "$0")/.."

property() { dotnet msbuild src/IntervalFda.Cli -getProperty:"$1"; }

# A wheel's name for the oldest system on which .NET 10 runs.
platform_of() {
  case "$1" in
    linux-x64) echo manylinux_2_27_x86_64 ;;
    linux-arm64) echo manylinux_2_27_aarch64 ;;
    osx-x64) echo macosx_14_0_x86_64 ;;
    osx-arm64) echo macosx_14_0_arm64 ;;
    win-x64) echo win_amd64 ;;
    win-arm64) echo win_arm64 ;;
    *)
      echo "RUNTIME cannot be '$1'. Give all, or some of: ${all[*]}." >&2
      exit 2
      ;;
  esac
}

publish() {
  rm -rf "artifacts/tool/$1"
  dotnet publish src/IntervalFda.Cli -c Release -r "$1" --self-contained --verbosity quiet -o "artifacts/tool/$1" \
    -p:PublishReferencesDocumentationFiles=false >&2
  rm "artifacts/tool/$1"/*.pdb
  cp LICENSE "artifacts/tool/$1"
}

pack() {
  local runtime="$1" platform="$2" folder="$scratch/$1" name wheel
  name="ifda-$(property Version)-$runtime"
  mkdir -p "$folder" artifacts/archive artifacts/wheel
  cp -R "artifacts/tool/$runtime" "$folder/$name"
  case "$runtime" in
    win-*) python3 -m zipfile --create "artifacts/archive/$name.zip" "$folder/$name" ;;
    *) tar -czf "artifacts/archive/$name.tar.gz" -C "$folder" "$name" ;;
  esac

  cp -R src/python/ifda src/python/pyproject.toml LICENSE "$folder"
  mv "$folder/$name" "$folder/ifda/tool"
  (cd "$folder" && python3 -m hatchling build --target wheel >&2)
  wheel="$(python3 -m wheel tags --remove --platform-tag "$platform" "$folder"/dist/*.whl)"
  mv "$folder/dist/$wheel" artifacts/wheel
  echo "artifacts/wheel/$wheel"
}

all=(linux-x64 linux-arm64 osx-x64 osx-arm64 win-x64 win-arm64)
packs=true
[ "${1:-}" != --unpacked ] || { packs=false; shift; }
[ "${1:-}" != all ] || set -- "${all[@]}"
[ $# -gt 0 ] || set -- "$(property NETCoreSdkPortableRuntimeIdentifier)"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

for runtime in "$@"; do
  platform="$(platform_of "$runtime")"
  publish "$runtime"
  if $packs; then
    pack "$runtime" "$platform"
  fi
done
