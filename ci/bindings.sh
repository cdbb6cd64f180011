#!/usr/bin/env bash
# The Python package and the C library: installed as their READMEs say, tested and linted.
source "$(dirname "$0")/common.sh"

need_packages g++ make pkg-config valgrind
python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
checkout=$PWD

# The kernels are tested elsewhere, so the quickest build of them will do.
export CARGO_TARGET_DIR=$CARGO_TARGET_DIR/bindings
export RADIXON_QUICK_BUILD=1 CARGO_PROFILE_DEV_DEBUG=false
export PYTHONDONTWRITEBYTECODE=1 PYO3_BUILD_EXTENSION_MODULE=1
python3 -m venv "$work/python"
export PATH=$work/python/bin:$PATH

# The generator needs no library, so it is built meanwhile.
generator=(--locked --quiet --manifest-path bindings/c/header/Cargo.toml
    --target-dir "$CARGO_TARGET_DIR/header")
{ cargo run "${generator[@]}" >"$work/radixon.h" && cargo clippy "${generator[@]}" -- -D warnings; } &
MATURIN_PEP517_ARGS="--profile dev" pip install --quiet --no-compile \
    './bindings/python[test]' 'ruff==0.14.*' 'mypy==1.18.*'
wait $!
cd bindings
diff c/include/radixon.h "$work/radixon.h" ||
    { echo "radixon.h is out of date: run 'make header' in bindings/c" >&2; exit 1; }

c_and_lints() {
    # Named together, the two have the features with which pip has compiled the library.
    local both=(--locked --quiet --package radixon-c --package radixon-python)
    cargo build "${both[@]}"
    make --silent -C c install BUILT="$CARGO_TARGET_DIR/debug" PREFIX="$work/c"

    export PKG_CONFIG_PATH=$work/c/lib/pkgconfig
    local strict=(-Wall -Wextra -Wpedantic -Werror) shared static
    read -ra shared <<<"$(pkg-config --cflags --libs radixon) -Wl,-rpath,$work/c/lib -lm"
    read -ra static <<<"$(pkg-config --static --cflags --libs radixon)"
    cc -std=c99 "${strict[@]}" c/examples/spectrum.c "${shared[@]}" -o "$work/spectrum"
    cc -std=c99 "${strict[@]}" c/tests/api.c "${shared[@]}" -o "$work/api"
    c++ -std=c++14 "${strict[@]}" c/examples/echo.cpp "${static[@]/#-lradixon/-l:libradixon.a}" \
        -o "$work/echo"
    local valgrind=(valgrind --quiet --error-exitcode=1 --leak-check=full)
    "${valgrind[@]}" "$work/spectrum" | grep -x "440 Hz, amplitude 1.000"
    "$work/echo" | grep -x "an echo after 1234 samples"
    "${valgrind[@]}" "$work/api"

    cargo fmt --check
    cargo clippy "${both[@]}" --package radixon-plans -- -D warnings
}

python_tests() {
    # From outside the checkout, so that what is tested is what was installed.
    cd "$work"
    pytest --quiet -p no:cacheprovider "$checkout/bindings/python/tests"
    python "$checkout/bindings/python/tests/scipy_suite.py"
    cd "$checkout/bindings/python"
    ruff format --no-cache --check
    ruff check --no-cache
    mypy --cache-dir /dev/null
}

# Each keeps one core busy.
c_and_lints >"$work/c.log" 2>&1 &
other=$!
python_tests >"$work/python.log" 2>&1 &
status=0
wait $! || status=$?
wait $other || status=$?
cat "$work/c.log" "$work/python.log"
exit $status
