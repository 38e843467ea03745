# shellcheck shell=bash disable=SC2034,SC2317
# How to build for other systems. Sourced by .ci/package and .ci/cross, in the root of the clone.
source .ci/install.sh

root=$PWD
dist=$PWD/target/dist
tools=$PWD/target/tools
export builds=$PWD/target/cross
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PATH=$tools/bin:$PATH

# Zig links for Linux and macOS, and brings their C libraries.
install_build_tools() {
    install_packages python3-venv
    [[ -x $tools/bin/pip ]] || /usr/bin/python3 -m venv "$tools"
    pip install -q --only-binary :all: maturin==1.16.0 cargo-zigbuild==0.24.1 ziglang==0.15.2
}

has_std() { [[ -d $(rustc --print target-libdir --target "$1") ]]; }

# Debian 12 has a recent Rust with the source of std, which builds for any target without rustup.
install_rust_for() {
    local target
    for target; do
        if has_std "$target"; then
            continue
        elif grep -qx VERSION_CODENAME=bookworm /etc/os-release; then
            install_packages rustc-web cargo-web rust-web-src rust-web-llvm
        else
            rustup target add "$target"
        fi
    done
}

# Runs a command in which cargo builds for the target. Each target has a directory to itself,
# since builds that share one wait for each other.
for_target() (
    export CARGO_BUILD_TARGET=$1 CARGO_TARGET_DIR=$builds/$1
    if ! has_std "$1"; then
        export CARGO=/usr/bin/cargo RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
        export CARGO_UNSTABLE_BUILD_STD=std,panic_abort
        cargo() { "$CARGO" "$@"; }
        # The start-up files of musl come with a prebuilt std only; zig has its own.
        [[ $1 != *-musl ]] || export RUSTFLAGS=${RUSTFLAGS:+$RUSTFLAGS }-Clink-self-contained=no
    fi
    "${@:2}"
)

binary_of() {
    local suffix=
    [[ $1 != *-windows-* ]] || suffix=.exe
    echo "$builds/$1/$1/release/wodilist$suffix"
}

fail() {
    echo "$*" >&2
    exit 1
}
