# shellcheck shell=bash
# usage: side_by_side FUNCTION FUNCTION FOLDER
# Runs two functions at once. The second's output waits in the folder until both end, and a failure ends the script.
side_by_side() {
  local first second status=0
  "$1" & first=$!
  "$2" > "$3/$2.log" 2>&1 & second=$!
  wait "$first" || status=$?
  wait "$second" || status=$?
  cat "$3/$2.log"
  echo "$1 and $2 ended with status $status ($SECONDS s)"
  [ "$status" = 0 ] || exit "$status"
}
