# Bash completion for khomotopy. The flags come from its own help.
_khomotopy() {
    local word=${COMP_WORDS[COMP_CWORD]} choices
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --methods) choices="khovanskii toric-two-step polyhedral total-degree monodromy algebraic" ;;
    --order) choices="lex grlex grevlex" ;;
    --show) choices="real positive all" ;;
    --field) choices="complex rational" ;;
    --time-limit) choices="10 60 600 3600" ;;
    *)
        if ((COMP_CWORD == 1)); then
            choices="run inspect expand groebner prepare verify --help --version"
        elif [[ $word == -* ]]; then
            choices=$("$1" --help | awk -v command="${COMP_WORDS[1]}" '/^For / { on = index($0, command) } on && /^  --/ { print $1 }')
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _khomotopy khomotopy
