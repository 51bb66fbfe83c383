#!/usr/bin/env bash
# Runs the self-contained tool for Arm under qemu and that for Windows under wine, and compares their numbers with
# those of this machine's build, which `dotnet build -c Release` must have made. It needs Debian on x64.
set -euo pipefail
cd "$(dirname "$0")/.."
root="$PWD"
TOOLS="${TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/intervalfda-ci}"
work="$(mktemp -d)"
export LC_ALL=C.UTF-8 WINEPREFIX="$work/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mshtml=;winemenubuilder.exe='
unset OCL_ICD_VENDORS

finish() {
  # Ends a fit that a failed check has left running.
  touch "$work/stop"
  wait
  [ ! -d "$WINEPREFIX" ] || wineserver --wait
  rm -rf "$work"
}
trap finish EXIT
export IFDA_STOP_FILE="$work/stop"

install_emulators() {
  local packages=(qemu-user libstdc++6-arm64-cross wine wine64) as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  if [ "$(dpkg --status "${packages[@]}" 2> /dev/null | grep --count 'ok installed')" != "${#packages[@]}" ]; then
    "${as_root[@]}" apt-get -qq update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get -qq install --no-install-recommends "${packages[@]}" > /dev/null
  fi
}

# .NET hashes with OpenSSL, which has no cross package. Lists of its own leave the system's architectures as they are.
install_arm_openssl() {
  [ ! -d "$TOOLS/arm64" ] || return 0
  mkdir -p "$work/apt/partial" "$TOOLS"
  cd "$work/apt"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)"
    -o Dir::State::Lists="$PWD" -o Dir::Cache="$PWD" -o Dir::State::Status=/dev/null)
  "${apt[@]}" update
  "${apt[@]}" download '?name(^libssl3)'
  dpkg --extract libssl3*.deb "$TOOLS/arm64"
}

x64() { "$root/artifacts/bin/IntervalFda.Cli/release/ifda" "$@"; }
windows() { wine "$root/artifacts/tool/win-x64/ifda.exe" "$@"; }
arm() {
  qemu-aarch64 -L /usr/aarch64-linux-gnu -E DOTNET_EnableWriteXorExecute=0 \
    -E LD_LIBRARY_PATH="$TOOLS/arm64/usr/lib/aarch64-linux-gnu" "$root/artifacts/tool/linux-arm64/ifda" "$@"
}

fail() {
  echo "$platform: $1" >&2
  exit 1
}

# usage: agree WHAT TOLERANCE TABLE TABLE. Text must be the same, and numbers near in proportion to 1 + their size.
agree() {
  paste -d , "$3" "$4" | awk -F , -v what="$platform, $1" -v tolerance="$2" '
    function size(x) { return x < 0 ? -x : x }
    NR == 1 { columns = int(NF / 2) }
    {
      for (i = 1; i <= columns; i++) {
        a = $i; b = $(i + columns)
        if (NF != 2 * columns || (a != b && (a !~ number || b !~ number))) unlike = NR
        else if (a ~ number && (off = size(a - b) / (1 + size(a))) > worst) worst = off
      }
    }
    BEGIN { number = "^-?[0-9.]+(E[-+][0-9]+)?$" }
    END {
      printf "%s: %d rows, off by %.1e%s\n", what, NR - 1, worst, unlike ? ", and unlike in row " unlike : ""
      exit NR < 2 || unlike || worst > tolerance
    }' || fail "$1 must agree to $2."
}

# usage: refuses MESSAGE ARGUMENT...
refuses() {
  ! "$platform" "${@:2}" 2> refusal > /dev/null && grep --quiet "$1" refusal || fail "no '$1' in: $(cat refusal)"
}

folder="Données d'été"
mcm=(fit "$folder/train.csv" --id week --time hour --response humidity --predictor temperature --method mcm)
series=(fit "$folder/jours à Zürich.csv" --id airport --time time --response temperature)
lagged=(--period week --lag 1 --predictor temperature --method crm)
predicted() { x64 predict "$1" "$folder/test.csv" 2> /dev/null; }

prepare() {
  mkdir "$work/x64"
  cd "$work/x64"
  x64 example "$folder"
  x64 aggregate "$folder/hourly.csv" --id airport --time time --value temperature --every day -o "${series[1]}"
  x64 "${mcm[@]}" -B 256 --precision double --backend mathnet -o mcm.ifda
  x64 predict mcm.ifda "$folder/test.csv" -o mcm.csv
  x64 "${series[@]}" "${lagged[@]}" -o lagged.ifda
  x64 forecast lagged.ifda "${series[1]}" --horizon 2 --level 0.9 -o lagged.csv
  x64 "${series[@]}" -o dynamic.ifda
  x64 forecast dynamic.ifda "${series[1]}" --horizon 2 --level 0.9 -o dynamic.csv
}

check_mcm() {
  "$platform" "${mcm[@]}" -B 256 --precision double --backend mathnet -o "$folder/modèle.ifda" > summary
  predicted "$folder/modèle.ifda" > mathnet.csv
  agree "MathNet and x64's" 1e-10 mathnet.csv mcm.csv

  "$platform" "${mcm[@]}" -B 256 --precision single --backend cpu -o "$folder/modèle.ifda" > summary
  grep --quiet '^Precision *single' summary || fail "the fit was not in single precision."
  agree "single precision and MathNet" 1e-5 <(predicted "$folder/modèle.ifda") mathnet.csv
  ! cmp --silent <(predicted "$folder/modèle.ifda") mathnet.csv || fail "the model was not replaced."
}

check_checkpoint() {
  local saved=(--precision double --backend cpu --checkpoint "$folder/étape")
  "$platform" "${mcm[@]}" "${saved[@]}" -B 128 > summary
  "$platform" "${mcm[@]}" "${saved[@]}" -B 256 -o "$folder/modèle.ifda" > summary
  grep --quiet '^Shares .*checkpoint' summary || fail "the fit did not go on from its checkpoint."
  agree "double precision, resumed, and MathNet" 1e-10 <(predicted "$folder/modèle.ifda") mathnet.csv
}

# Python and R stop the tool in this way.
check_stopping() {
  local long=("${mcm[@]}" -B 100000000 --plain --keep 64 --threads 1 --checkpoint "$folder/arrêt") fit status=0
  IFDA_STOP_FILE="$folder/halte là" IFDA_CHECKPOINT_SECONDS=0.2 "$platform" "${long[@]}" > summary 2> stopped & fit=$!
  trap 'touch "$folder/halte là"' EXIT
  while [ ! -e "$folder/arrêt" ] && kill -0 "$fit"; do sleep 0.1; done
  refuses "in use by another fit" "${long[@]}"
  touch "$folder/halte là"
  wait "$fit" || status=$?
  [ "$status" = 130 ] || fail "a stopped fit ended with status $status: $(cat stopped)"
}

check_forecast() {
  "$platform" "${series[@]}" "${@:2}" -o "$folder/modèle.ifda" > summary
  # It is longer than what replaces it.
  cp "$folder/hourly.csv" "$folder/prévision.csv"
  "$platform" forecast "$folder/modèle.ifda" "${series[1]}" --horizon 2 --level 0.9 -o "$folder/prévision.csv"
  agree "the $1 forecast and x64's" 1e-10 "$folder/prévision.csv" "$1.csv"
}

check_files() {
  refuses "input" predict mcm.ifda "$folder/test.csv" -o "$folder/../$folder/test.csv"
  cmp "$folder/test.csv" "../x64/$folder/test.csv"
  [ -z "$(find . -name '.?*')" ] || fail "hidden files were left: $(find . -name '.?*')"
}

check() {
  platform="$1"
  cp -R "$work/x64" "$work/$platform"
  cd "$work/$platform"
  check_mcm
  check_checkpoint
  check_stopping
  check_forecast lagged "${lagged[@]}"
  check_forecast dynamic
  check_files
  echo "$platform passed ($SECONDS s)"
}

# Gives a job's output if it failed, and otherwise only the lines that it has about itself.
await() {
  wait "$1" || { cat "$work/$2.log"; exit 1; }
  grep "^$2[, ]" "$work/$2.log" || true
}

(install_emulators; install_arm_openssl; prepare) > "$work/setup.log" 2>&1 & setup=$!
src/pack.sh --unpacked linux-arm64
await "$setup" setup
check arm > "$work/arm.log" 2>&1 & on_arm=$!
src/pack.sh --unpacked win-x64
check windows > "$work/windows.log" 2>&1 & on_windows=$!
await "$on_windows" windows
await "$on_arm" arm
