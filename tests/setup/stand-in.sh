#!/bin/bash
# Stands in for every command that could change a machine or reach a network, by the name that it is called by.
# It logs the call, and keeps the pretended machine's state in files under $MACHINE.

name=${0##*/}
echo "$name $*" >>"$MACHINE/log"
fact() { cat "$MACHINE/facts/$1" 2>/dev/null; }
provide() { mkdir -p "${1%/*}" && ln -sf "$MACHINE/stand-in.sh" "$1"; }
add_library() { mkdir -p "$1" && touch "$1/libstd-0.rlib" "$1/libstd-0.rmeta"; }
is_debian() { [[ $0 = */stepladder/rust/* ]]; }

case "$name $*" in
    'id -u') fact uid ;;
    sudo*) exec "$@" ;;
    curl*) ! fact offline ;;
    'dpkg-query -W'*) grep -qx -- "${*: -1}" "$MACHINE/facts/packages" && printf 'install ok installed' ;;
    'dpkg-query -L'*) printf '%s\n' "$MACHINE"/usr/bin/* ;;
    'apt-get update'*) ;;
    'apt-get --simulate'*) fact unlisted || for package in $(fact conflicts); do echo "Remv $package [1.0]"; done ;;
    'apt-get install'*)
        if [ -n "$(fact conflicts)" ]; then
            [[ $* = *--no-remove* ]] && echo 'E: Packages need to be removed but remove is disabled.' && exit 100
            touch "$MACHINE/removed"
        fi
        printf '%s\n' "$@" >>"$MACHINE/facts/packages"
        for tool in cargo rustc; do provide "$MACHINE/usr/bin/$tool"; done
        provide "$MACHINE/bin/lld-22"
        echo "Setting up the packages"
        ;;
    'rustup target list'*) fact targets ;;
    'rustup target add'*) ! fact no-targets && echo "$3" >>"$MACHINE/facts/targets" ;;
    'rustc --version') if is_debian; then echo "rustc $(fact debian-rust)"; else echo "rustc $(fact rust) (0 0)"; fi ;;
    'rustc --print target-libdir'*) echo "$MACHINE/$(is_debian && echo debian || echo own)/${4:-host}/lib" ;;
    'cargo build'*) add_library target/wasm32-unknown-unknown/release/deps ;;
    'cargo install'*)
        fact no-crates && exit 101
        [[ $* =~ --root\ (.*)\ (trunk|wasm-bindgen)(-cli)?@([0-9.]+) ]] || exit 2
        provide "${BASH_REMATCH[1]}/bin/${BASH_REMATCH[2]}"
        echo "${BASH_REMATCH[4]}" >"${BASH_REMATCH[1]}/bin/${BASH_REMATCH[2]}.version"
        ;;
    'npm ci'*) provide node_modules/.bin/wasm-opt ;;
    *' --version') echo "$name $(cat "$0.version" 2>/dev/null || fact "$name")" ;;
    trunk*)
        [[ ${NO_COLOR-true} = true || $NO_COLOR = false ]] || exit 2
        echo "$("$0" --version) ran $*; offline=${TRUNK_OFFLINE:-false}; NO_COLOR=${NO_COLOR-unset}"
        ;;
    *) echo "unexpected: $name $*" >&2 && exit 2 ;;
esac
