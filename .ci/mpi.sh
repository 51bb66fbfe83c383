#!/usr/bin/env bash
# Runs the built tool as three ranks under MPICH and under Open MPI, which it installs under $TOOLS.
set -euo pipefail
ifda=(dotnet "$PWD/artifacts/bin/IntervalFda.Cli/release/ifda.dll")
folder="$(mktemp -d)"
trap 'rm -rf "$folder"' EXIT
cd "$folder"

for mpi in mpich openmpi; do
  if [ ! -x "$TOOLS/$mpi/bin/mpiexec" ]; then
    micromamba create --yes --quiet --prefix "$TOOLS/$mpi" --channel conda-forge "$mpi"
  fi
done

# The ranks stay on this host, and talk through shared memory.
export HYDRA_LAUNCHER=fork UCX_TLS=self,sm FI_PROVIDER=shm OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,sm
# A CI container may have only root, and fewer than three cores.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe

"${ifda[@]}" example nyc > /dev/null
# A model names its threads, so all runs have the same number.
options=(--id week --time hour --response humidity --predictor temperature --backend cpu --threads 1)
fit=("${ifda[@]}" fit nyc/train.csv "${options[@]}")
declare -A cases=(
  [plain]="--plain -B 100001 --keep 3000"
  [fast]="--tolerance 1e-4 --keep 2000"
  [bootstrap]="-B 300 --bootstrap 99 --checkpoint bootstrap.ckpt"
)
long=(-B 400001 --keep 300)

fail() {
  echo "$mpi: $1" >&2
  cat out err >&2
  exit 1
}

launch() { timeout --kill-after 5 60 "$TOOLS/$mpi/bin/mpiexec" "$@" < /dev/null > out 2> err; }

# A status of 124 would be the timeout's, after a hang.
must_fail() {
  local status=0
  "$@" || status=$?
  [ "$status" != 0 ] && [ "$status" != 124 ] || fail "the job's status is $status"
}

said_once() { [ "$(cat out err | grep --count -- "$1")" = 1 ] || fail "expected once: $1"; }

# Sends a signal to the last of three ranks, once there is a checkpoint.
lose_a_rank() {
  local rank=("${fit[@]}" "${long[@]}" --mpi --checkpoint long.ckpt)
  rm -f long.ckpt
  # shellcheck disable=SC2016
  IFDA_CHECKPOINT_SECONDS=0.05 IFDA_MPI_SECONDS=4 \
    launch -n 2 "${rank[@]}" : -n 1 sh -c 'echo $$ > pid; exec "$@"' sh "${rank[@]}" &
  while [ ! -e long.ckpt ] && kill -0 $!; do sleep 0.01; done
  kill "-$1" "$(cat pid)"
  wait $!
}

checkpoint_holds() {
  launch -n 3 "${fit[@]}" "${long[@]}" --mpi --checkpoint long.ckpt -o ranks.ifda || fail "it did not resume"
  said_once "^Shares .*checkpoint"
  cmp long.ifda ranks.ifda
}

for name in "${!cases[@]}"; do
  # shellcheck disable=SC2086
  "${fit[@]}" ${cases[$name]} -o "$name.ifda" > /dev/null 2>&1
done
"${fit[@]}" "${long[@]}" -o long.ifda > /dev/null 2>&1

path="$PATH"
for mpi in mpich openmpi; do
  PATH="$TOOLS/$mpi/bin:$path"
  rm bootstrap.ckpt

  echo "$mpi: three ranks give one process's bits"
  for name in "${!cases[@]}"; do
    # shellcheck disable=SC2086
    launch -n 3 "${fit[@]}" ${cases[$name]} --mpi -o ranks.ifda || fail "the $name fit failed"
    said_once "^Shares .*rank $([ "$name" = bootstrap ] && echo '[0-2]' || echo '[12]')"
    cmp "$name.ifda" ranks.ifda
  done

  echo "$mpi: a rank with another fit, or with no data, ends the job"
  must_fail launch -n 2 "${fit[@]}" --mpi : -n 1 "${fit[@]}" --mpi --seed 2
  said_once "rank 2 holds another fit than rank 0: the option Seed"
  [ ! -s out ] || fail "a failed job printed a result"
  must_fail launch -n 2 "${fit[@]}" --mpi : -n 1 "${ifda[@]}" fit absent.csv "${options[@]}" --mpi
  said_once "rank 2 .* failed: .*absent.csv"

  echo "$mpi: a killed or frozen rank ends the job, and the checkpoint holds"
  must_fail lose_a_rank KILL
  grep --quiet --ignore-case "signal 9" out err || fail "the launcher did not name the signal"
  checkpoint_holds
  must_fail lose_a_rank STOP
  said_once "rank 2 has been silent"
  checkpoint_holds

  echo "$mpi: ranks without --mpi get a warning"
  launch -n 3 "${fit[@]}" -B 10 || fail "the fits failed"
  said_once "3 processes were launched"
done
