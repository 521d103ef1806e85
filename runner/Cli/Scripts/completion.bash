_sidelobe() {
    local IFS=$'\n'
    COMPREPLY=($(sidelobe completion bash --line "${COMP_LINE:0:COMP_POINT}" 2>/dev/null))
    # A parameter's value follows its equals sign without a space.
    if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
    # Where no word fits, "-o default" offers files.
    return 0
}
complete -o default -F _sidelobe sidelobe
