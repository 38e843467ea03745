
_wodilist_with_operands() {
    local cur=$2 prev=$3 word
    COMPREPLY=()
    if [[ $prev == = ]]; then
        _wodilist "$1" "$cur" "${COMP_WORDS[COMP_CWORD - 2]}"
        return
    elif [[ $cur == -* || ${COMP_WORDS[COMP_CWORD]} == = || " @VALUED@ " == *" $prev "* ]]; then
        _wodilist "$@"
        return
    fi
    # With no reply, readline completes paths by itself.
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word == -* && $word != -- ]] || return
    done
    COMPREPLY=($(compgen -W "@VIEWS@" -- "$cur"))
    if [[ ${#COMPREPLY[@]} -gt 0 ]]; then
        compopt -o filenames 2>/dev/null
        while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$cur")
    fi
}

complete -F _wodilist_with_operands -o bashdefault -o default wodilist

# Bash does not look behind an alias. While `ls` is not ours, it gets back the completion it had.
_wodilist_behind_ls() {
    if [[ $(alias ls 2>/dev/null) == *wodilist* ]]; then
        _wodilist_with_operands "$@"
    else
        complete -r ls
        eval "$_wodilist_former_ls"
        return 124
    fi
}

if [[ $(complete -p ls 2>/dev/null) != *_wodilist* ]]; then
    _wodilist_former_ls=$(complete -p ls 2>/dev/null)
    complete -F _wodilist_behind_ls -o bashdefault -o default ls
fi
