#!/usr/bin/env bash
# Builds the wheel for this machine, or for the RUNTIME given, and prints its path.
exec "$(dirname "$0")/../pack.sh" "$@"
