# shellcheck shell=bash disable=SC2154
# Installs and uses the packages, outside the clone. Sourced by .ci/cross.

install_packages busybox man-db bash-completion zsh fish
check "the checksums" "" "$(cd "$dist" && sha256sum --quiet -c SHA256SUMS 2>&1)"

mkdir -p "$scratch"/{project,busybox}
cd "$scratch/project" || exit
git init -q
touch a B
git add a
lists() { check "$1" $'A\ta\n?\tB' "$("$2" dirty --no-config --raw 2>&1 | cut -f1,2 | sort -r)"; }

ln -s "$(command -v busybox)" "$scratch/busybox/ls"
beside_busybox() { PATH=$scratch/busybox "$scratch/wodilist" --as-ls "$@" 2>&1; }
for target in {x86_64,aarch64}-unknown-linux-{gnu,musl}; do
    unpack "$target" "$scratch/wodilist"
    lists "the archive for $target" "$scratch/wodilist"
    check "$target leaves a pipe to BusyBox" "$(busybox ls --help 2>&1)" "$(beside_busybox --help)"
    check "$target answers a pipe for a flag that BusyBox lacks" $'B\na' "$(beside_busybox --sort=name)"
    check "$target leaves -lR to BusyBox on a terminal, in colour" \
        "$(script -qc "TERM=xterm busybox ls --color=always -lRd ." /dev/null </dev/null)" \
        "$(script -qc "env -i TERM=xterm PATH=$scratch/busybox $scratch/wodilist --as-ls -lRd ." /dev/null </dev/null)"
done

[[ ! -e /usr/bin/wodilist ]] || fail "Remove /usr/bin/wodilist first: this check would replace it."
as_root dpkg -i "$dist/wodilist_${version}_amd64.deb"
lists "the .deb" /usr/bin/wodilist
check "its manual" /usr/share/man/man1/wodilist.1.gz "$(man -M /usr/share/man -w wodilist)"
check "bash finds its completion" _wodilist_with_operands "$(bash -c '
    source /usr/share/bash-completion/bash_completion; _completion_loader wodilist; complete -p wodilist' | grep -o '_wodilist\w*')"
check "zsh finds its completion" _wodilist "$(zsh -fc 'autoload compinit; compinit -uD; echo $_comps[wodilist]')"
check "fish finds its completion" --git-timeout "$(HOME=$scratch fish -c 'complete -C "wodilist --git-ti"' | cut -f1)"
as_root dpkg --purge wodilist
check "the .deb leaves nothing" "" "$(find /usr/{bin,share} -name '*wodilist*')"

/usr/bin/python3 -m venv "$scratch/venv"
"$scratch/venv/bin/pip" install -q --no-index --find-links "$dist" wodilist
lists "the wheel that pip picks" "$scratch/venv/bin/wodilist"
"$scratch/venv/bin/pip" uninstall -qy wodilist
check "the wheel leaves nothing" "" "$(find "$scratch/venv" -name '*wodilist*')"
