_sidelobe() {
    local -a offers
    offers=(${(f)"$(sidelobe completion zsh --line "${(j: :)words[1,CURRENT]}" 2>/dev/null)"})
    # A parameter's value follows its equals sign without a space.
    compadd -Q -S '' -- ${(M)offers:#*=}
    compadd -- ${offers:#*=}
    (( ${#offers} )) || _files
}
(( $+functions[compdef] )) || { autoload -U compinit && compinit; }
compdef _sidelobe sidelobe
