# shellcheck shell=bash

as_root() {
    if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    local package missing=()
    for package; do
        command -v "$package" >/dev/null ||
            dpkg-query -Wf '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [[ ${#missing[@]} -gt 0 ]] || return 0
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qqy "${missing[@]}"
}

# `cargo test` skips what needs one of these programs, or root. After this, such a test fails instead.
require_every_test() {
    install_packages git git-lfs zsh fish jq fzf strace tzdata perl acl attr locales \
        rust-coreutils sshfs openssh-sftp-server rclone fuse3 bindfs
    export WODILIST_TEST_ALL=1
    local machine
    machine=$(uname -m)
    [[ $EUID -eq 0 ]] || export "CARGO_TARGET_${machine^^}_UNKNOWN_LINUX_GNU_RUNNER=.ci/test-as-root"
}
