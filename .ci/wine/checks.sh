# shellcheck shell=bash disable=SC2154
# What the Windows build must do. Sourced by .ci/cross.

install_packages gcc-mingw-w64-x86-64 wine wine64 jq tmux
export WINEPREFIX=$scratch/wine WINEDEBUG=-all
unzip -qj "$dist"/*.zip '*/wodilist.exe' -d "$scratch"
x86_64-w64-mingw32-gcc -shared -o "$scratch/bcryptprimitives.dll" .ci/wine/prng.c -ladvapi32
x86_64-w64-mingw32-gcc -o "$scratch/git.exe" .ci/wine/git.c
wineboot --init >/dev/null 2>&1
wodilist() { wine "$scratch/wodilist.exe" "$@" </dev/null 2>&1; }

echo "Skipped: agrees_with_git_config_list (it needs a real git)"
WINEPATH=$(winepath -w "$scratch") CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine \
    for_target x86_64-pc-windows-gnu cargo test --locked --lib -- --quiet --skip agrees_with_git_config_list </dev/null

drive=$WINEPREFIX/drive_c
mkdir -p "$drive"/{demo/src,repo/.git/{objects,refs},repo/sub}
cd "$drive/demo" || exit
printf 12345 >main.py
touch run.BAT tool.exe script.ps1 script.sh 日本語.txt café.txt secret.txt .dotfile src/lib.rs
chmod +x script.sh
wine attrib +h secret.txt
touch -d @1700000000.5 ./* src/lib.rs
dated=(--time-style=+%Y)

check "the table" "\
src/        dir    -  2023
run.BAT     exec  0B  2023
script.ps1  exec  0B  2023
tool.exe    exec  0B  2023
main.py     file  5B  2023
café.txt    file  0B  2023
script.sh   file  0B  2023
日本語.txt  file  0B  2023" "$(wodilist "${dated[@]}")"
check "--raw" $'-\tmain.py\tfile\t5\t1700000000.500' "$(wodilist --raw entry)"
check "--json" '["日本語.txt","C:\\demo\\日本語.txt",".txt"]' \
    "$(wodilist --json --match 日本 | jq -c '.entries[] | [.name, .path, .ext]')"
check "executables by extension" $'run.BAT\nscript.ps1\ntool.exe' "$(wodilist -1 --only execs)"
check "hidden entries" '[".dotfile","secret.txt"]' \
    "$(wodilist --json -a --sort=name | jq -c '[.entries[] | select(.is_hidden).name]')"
check "the hidden attribute without ranking" "" "$(wodilist -1U --match secret)"
for path in 'C:\demo\src' 'C:/demo/src/' '\demo\src' 'C:src'; do
    check "the path $path" 'C:\demo\src\lib.rs' "$(wodilist --json "$path" | jq -r '.entries[].path')"
done
check "the root of a drive" "demo" "$(wodilist -1 --match demo "C:\\")"
check "a missing drive" "2" "$(wodilist "Q:\\" >/dev/null || echo $?)"
check "a glob, which no Windows shell expands" $'script.ps1\nscript.sh' "$(wodilist -1 'script.*')"

profile=$drive/users/$(id -un)
mkdir -p "$profile/code" "$drive/tilde/~"
touch "$profile/code/at-home" "$drive/tilde/~/in-tilde" "$drive/tilde/~lock"
# shellcheck disable=SC2088
for path in '~/code' '~\code' '~/cod?'; do
    check "the home in $path" "at-home" "$(wodilist -1 "$path")"
done
check "the home alone" "code" "$(wodilist -1 --match code '~')"
check "an entry called ~" "in-tilde" "$(cd ../tilde && wodilist -1 '~')"
rm -r "$drive/tilde/~"
check "a name that only starts with ~" "~lock" "$(cd ../tilde && wodilist -1 '~lock')"

appdata=$profile/AppData/Roaming/wodilist
mkdir -p "$appdata"
echo 'entry = ["tool.*"]' >"$appdata/config.toml"
check "the config in APPDATA" $'tool.exe\nmain.py' "$(wodilist entry -1)"

# Wine gives a program on a terminal a console of its own.
console=(tmux -u -S "$scratch/tmux")
"${console[@]}" new -d "env -u TERM -u CI wine '$scratch/wodilist.exe' 2>/dev/null; ${console[*]} wait -S ran; sleep 60"
"${console[@]}" wait ran
check "colour on a console" $'\e[1m\e[34msrc' "$("${console[@]}" capture-pane -ep | grep -o '^.*src')"
"${console[@]}" kill-server

cd "$drive/repo" || exit
echo 'ref: refs/heads/main' >.git/HEAD
touch edited.txt sub/a.txt
WINEPATH=$(winepath -w "$scratch")
export WINEPATH
check "marks, in any letter case" $'M\tsub\nM\tedited.txt\nD\tgone.txt' "$(wodilist dirty --raw | cut -f1,2)"
check "marks in a subdirectory" $'M\ta.txt' "$(wodilist dirty --raw sub | cut -f1,2)"
survivor=$drive/survivor
check "the deadline" "timed out" "$(HANG='C:\survivor' wodilist dirty --git-timeout 1s | grep -o 'timed out')"
sleep 3
check "no child of git outlives it" "" "$(ls "$survivor" 2>/dev/null)"
HANG='C:\survivor' wodilist dirty >/dev/null
check "that child does finish when given the time" "$survivor" "$(ls "$survivor")"

ARGS='C:\args' wodilist sub >/dev/null
check "no pathspec that git could expand as a glob" ":()?*" "$(grep -o '[^ "]*?\*' "$drive/args")"

cp "$scratch/git.exe" "$scratch/ls.exe"
ARGS='C:\args' wodilist --as-ls "it's" '*.txt' >/dev/null
check "ls gets an apostrophe in quotes, and a glob without" "\"it's\" *.txt" "$(sed -n 's/.*ls\.exe" //p' "$drive/args")"

# Wine sets these variables itself, so cmd changes them afterwards.
mkdir -p "$drive"/{share,profile}
printf '[filter "%s"]\nclean = x\n' share >"$drive/share/included"
printf '[filter "%s"]\nclean = x\n' profile >"$drive/profile/included"
printf '[include]\npath = ~/included\n' >.git/config
home_and_filter() {
    rm -f "$drive/args"
    ARGS='C:\args' wine cmd /c "set HOME=$1&& set HOMEDRIVE=C:&& set HOMEPATH=$2&& set USERPROFILE=C:\\profile&& wodilist" \
        </dev/null >/dev/null 2>&1
    echo "$(head -1 "$drive/args") $(grep -oE 'filter\.(share|profile)\.clean' "$drive/args")"
}
check "git and the guard use the home share" 'C:\share filter.share.clean' "$(home_and_filter '' '\share')"
check "or the profile, without the share" 'C:\profile filter.profile.clean' "$(home_and_filter '' '\gone')"
check "or in place of System32" 'C:\profile filter.profile.clean' "$(home_and_filter '' '\windows\system32')"
check "HOME outranks both" 'C:\profile filter.profile.clean' "$(home_and_filter 'C:\profile' '\share')"

mkdir -p "$drive"/scoop/{shims,git/{cmd,etc}}
cp "$scratch/git.exe" "$drive/scoop/shims"
cp "$scratch/git.exe" "$drive/scoop/git/cmd"
printf 'path = "%s"\r\n' 'C:\scoop\git\cmd\git.exe' >"$drive/scoop/shims/git.shim"
printf '[status]\nshowUntrackedFiles = no\n' >"$drive/scoop/git/etc/gitconfig"
WINEPATH='C:\scoop\shims' ARGS='C:\scoop\args' wodilist >/dev/null
check "git's system config behind Scoop's shim" "--untracked-files=no" \
    "$(grep -o -e '--untracked-files=[a-z]*' "$drive/scoop/args")"

mkdir -p "$appdata/../Git"
printf '[status]\nshowUntrackedFiles = no\n' >"$appdata/../Git/config"
ARGS='C:\args' wodilist >/dev/null
check "git's config in APPDATA" "--untracked-files=no" "$(grep -o -e '--untracked-files=[a-z]*' "$drive/args")"
