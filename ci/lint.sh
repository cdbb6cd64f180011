#!/usr/bin/env bash
# Formatting, lints and documentation, for every language in the repository.
source "$(dirname "$0")/common.sh"

for component in fmt:rustfmt clippy:clippy; do
    cargo "${component%:*}" --version >/dev/null 2>&1 || rustup component add "${component#*:}"
done
peers=(--manifest-path benches/peers/Cargo.toml)

cargo fmt --all --check
cargo fmt "${peers[@]}" --all --check
cargo fmt --manifest-path fuzz/Cargo.toml --check
cargo check --locked --package radixon --no-default-features
cargo clippy --locked --workspace --all-targets -- -D warnings
cargo clippy --locked --package radixon --no-default-features -- -D warnings
cargo clippy "${peers[@]}" --workspace --all-targets -- -D warnings
RUSTDOCFLAGS="-D warnings" cargo doc --locked --workspace --no-deps

need_packages shellcheck
git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck --external-sources --source-path=SCRIPTDIR

python=$CARGO_TARGET_DIR/python
if [ ! -x "$python/bin/mypy" ]; then
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
    python3 -m venv "$python"
    "$python/bin/pip" install --quiet --no-compile 'ruff==0.14.*' 'mypy==1.18.*' numpy scipy-stubs
fi
# ci/bindings.sh checks the Python package, in the environment that it builds.
scripts() { git ls-files -z '*.py' ':!bindings' "$@"; }
scripts | xargs -0 "$python/bin/ruff" format --no-cache --line-length 100 --check
scripts | xargs -0 "$python/bin/ruff" check --no-cache --extend-select ANN,B,I,UP
# The peers that benchmarks import are not installed here.
scripts ':!tests' | xargs -0 "$python/bin/mypy" --strict --scripts-are-modules \
    --ignore-missing-imports --cache-dir "$python/cache"
