# Every test starts in an empty folder, with the built tools on the PATH.
bats_require_minimum_version 1.5.0

setup() {
  ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
  YLEM_BIN=${YLEM_BIN:-$ROOT/build/bin}
  PATH=$YLEM_BIN:$PATH
  mkdir "$BATS_TEST_TMPDIR/work"
  cd "$BATS_TEST_TMPDIR/work" || return
}

python() { "${YLEM_PYTHON:-python3}" "$@"; }

# json KEY: an entry of the JSON object on standard input.
json() { python -c 'import json, sys; print(json.load(sys.stdin)[sys.argv[1]])' "$1"; }

# attribute FILE GROUP NAME
attribute() { python -c 'import h5py, sys; print(h5py.File(sys.argv[1])[sys.argv[2]].attrs[sys.argv[3]].decode())' "$@"; }

# refuses CAUSE COMMAND...: exit status 2, and one line on standard error that names the cause.
refuses() {
  local cause=$1 message code=0
  shift
  message=$("$@" 2>&1) || code=$?
  echo "status $code: $message"
  [[ $code == 2 && $message == *"$cause"* && $message != *$'\n'* ]]
}

small_ics() { ic-gen lcdm --box 20 --n 8 --quiet "$@" >/dev/null; }
