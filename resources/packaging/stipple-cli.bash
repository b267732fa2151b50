# shellcheck shell=bash
# Completion for stipple-cli. It reads the program's own --help, and so always suits the installed version.

_stipple_cli() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} path=() each help offers
    # Bash makes three words of --flag=value.
    [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word != = ]] || word=
    for each in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ ! $each =~ ^(-q|--quiet|--threads|[0-9]+)$ ]] || continue
        [[ $each =~ ^[a-z][a-z0-9-]*$ && ${#path[@]} -lt 2 ]] || break
        path+=("$each")
    done
    help=$("$1" "${path[@]}" --help 2>/dev/null)
    if [[ $word == -* ]]; then
        offers=$(grep -oE '^  (-[a-z],)?--[a-z0-9-]+' <<<"$help" | grep -oE -- '--.*')
    elif [[ $before == --* && $before != --quiet ]]; then
        offers=$(awk -v flag="$before" '/^  -/ { own = ($1 == flag) } own' <<<"$help" | tr -s ' \n' ' ' |
            sed -nE 's/.*(One of|A number, or): ([^.]*)\..*/\2/p' | tr -d ,)
    else
        offers=$(awk '/^[^ ]/ { listed = /^Subcommands/ } listed && /^  [a-z]/ { print $1 }' <<<"$help")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$word")
}

complete -o default -F _stipple_cli stipple-cli
