# shellcheck shell=bash
# What the checks share. Sourcing it moves to the top of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
checkout=$PWD

# Each build starts cold and is used once, so incremental state would only cost time.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
need_packages() {
    local package missing=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    (
        # Checks run side by side, and apt does not wait for its lists.
        flock 9
        as_root apt-get update -qq
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
    ) 9<"$checkout/ci/common.sh"
}

# Keeps each kernel's name in its symbol, for the audit. The code is the same, and all release
# builds ask for it, so that they share their work.
name_kernels() {
    export RUSTFLAGS="${RUSTFLAGS:-} -C symbol-mangling-version=v0"
}

# Prints the README's first command that starts with $1, without its comment.
readme_command() {
    sed -nE "/^ *$1( |\$)/ { s/^ +//; s/ +#.*//; p; q }" README.md | grep . ||
        { echo "README.md has no command that starts with: $1" >&2; return 1; }
}

# Fails unless the tool $1 finds in the file $2 the result of the README's main job.
check_main_job() {
    local description
    description=$("$1" info --json "$2")
    echo "$description"
    # 22,050 frames of mono and 26,460 of stereo, in full.
    [[ $description == *'"shape":[48509,2]'* ]]
}
