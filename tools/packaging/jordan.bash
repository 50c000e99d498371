# shellcheck shell=bash
# Bash completion for jordan and jordan-mpi. The flags come from the command's own help.

_jordan() {
    local word=${COMP_WORDS[COMP_CWORD]} choices=
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --method) choices="auto exact" ;;
    --elimination) choices="full early matrix" ;;
    --preprocess) choices="on off" ;;
    --annihilators) choices="random deterministic" ;;
    --with) choices="eigenvalues stability limit exp power form chains basis invariants annihilators
        parts drazin order centralizer" ;;
    --as) choices="adjacency laplacian walk nonbacktracking" ;;
    --form) choices="rational complex real frobenius" ;;
    --kernels) choices="avx512 avx2 portable" ;;
    --format) choices="auto table brackets latex json octave mtx harwell-boeing meataxe sms dense edges undirected-edges
        gml graphml pajek graph6 npy npz mat xlsx" ;;
    --totals) choices="keep drop" ;;
    --labels) choices="none rows columns both" ;;
    --delimiter) choices="comma semicolon tab bar space" ;;
    --decimal) choices="point comma" ;;
    --only) choices="all repeated generic" ;;
    --empty-lines) choices="zero skip split" ;;
    --family) choices="paper1 paper2 paper3 paper4 paper5 nilpotent manyfactors small generic buried
        path star outtree mapping digraph dag tree debruijn
        grid torus lyapunov commutator cayley shuffle exclusion banded weighted measured" ;;
    *)
        if ((COMP_CWORD == 1)); then
            choices="run solve --help --version"
            [[ ${COMP_WORDS[0]} == *-mpi ]] || choices+=" similar merge summary verify generate bench"
        elif [[ $word == -* ]]; then
            choices=$("${COMP_WORDS[0]%-mpi}" help "${COMP_WORDS[1]}" 2>/dev/null | grep -oE -- '--[a-z-]+' | sort -u)
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _jordan jordan jordan-mpi
