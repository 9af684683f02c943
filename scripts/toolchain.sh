# Installs what building the page needs, and puts it on PATH. Sourced by the other scripts.
#
# The usual route is the user's own Rust, with rustup's WebAssembly target, and a Trunk that fetches its own helpers.
# Where either cannot be had, the packaged route builds it from crates.io, npm and Debian's packages.
# STEPLADDER_PACKAGED=1 forces that route; STEPLADDER_CACHE moves the folder that holds the tools.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
USER_CACHE=${XDG_CACHE_HOME:-$HOME/.cache}
CACHE=${STEPLADDER_CACHE:-$USER_CACHE/stepladder}
WASM=wasm32-unknown-unknown
RUST_VERSION=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$ROOT/Cargo.toml")
TRUNK_VERSION=0.21.14
# The generator must be of the same version as the crate.
BINDGEN_VERSION=$(grep -A1 '^name = "wasm-bindgen"$' "$ROOT/Cargo.lock" | sed -n 's/^version = "\(.*\)"/\1/p')
export PATH="$CACHE/tools/bin:$ROOT/node_modules/.bin:$PATH"
source "$ROOT/scripts/system.sh"

# By convention any value turns colour off, but Trunk takes only `true` and `false`, and not beside its own variable.
if [ -n "${NO_COLOR:-}" ] && [ -z "${TRUNK_COLOR:-}" ]; then export NO_COLOR=true; else unset NO_COLOR; fi

# stop REASON COMMAND...: ends the script, with what the user can run to get further.
stop() {
    say "$1"
    shift
    show_commands "$@"
    exit 1
}

version_of() { "$1" --version 2>/dev/null | sed -n '1s/^[^0-9]*\([0-9][0-9.]*\).*/\1/p' || true; }
at_least() { [ "$(printf '%s\n' "$1" "$2" | sort -t. -k1,1n -k2,2n -k3,3n | sed -n 1p)" = "$2" ]; }
rust_is_old() { [ -n "$(version_of rustc)" ] && ! at_least "$(version_of rustc)" "$RUST_VERSION"; }
has_wasm_library() { compgen -G "$(rustc --print target-libdir --target $WASM 2>/dev/null)/libstd-*.rlib" >/dev/null; }

node_packages() {
    cmp -s "$ROOT/package-lock.json" "$ROOT/node_modules/.installed" && return
    have npm || debian_packages npm || stop "this needs Node.js and npm. Install them, then run:" "$0"
    say "installing npm packages"
    (cd "$ROOT" && npm ci --no-audit --no-fund && cp package-lock.json node_modules/.installed) ||
        stop "npm could not install them. The command, in $ROOT, was:" "npm ci"
}

# An unoptimised build of a tool is several times quicker to install, and quick enough to run.
cargo_tool() {
    say "installing $1 in $CACHE/tools"
    CARGO_PROFILE_DEV_DEBUG=false env -u CARGO_TARGET_DIR cargo install --quiet --debug --force --root "$CACHE/tools" "$@" ||
        stop "that failed. To install it yourself:" "cargo install $*"
    hash -r
}

# A Trunk of another series may read index.html differently. The user's stays as it is, behind ours on PATH.
install_trunk() {
    local found
    found=$(version_of trunk)
    [ "${found%.*}" = "${TRUNK_VERSION%.*}" ] && at_least "$found" $TRUNK_VERSION && return
    [ -z "$found" ] || say "found Trunk $found, and the page is built with $TRUNK_VERSION"
    cargo_tool "trunk@$TRUNK_VERSION" --locked
}

# Whether the Rust on PATH can build the page, once rustup has added the target.
own_rust() {
    if have rustup; then
        ! rust_is_old || stop "this needs Rust $RUST_VERSION or later. Run these, and try again:" \
            "rustup update stable" "rustup override set stable"
        rustup target list --installed | grep -x $WASM >/dev/null && return
        say "adding the Rust target $WASM"
        rustup target add $WASM
    else
        ! rust_is_old && has_wasm_library
    fi
}

ask_for_rustup() {
    local commands=("rustup target add $WASM")
    have rustup || commands=("curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh" \
        'source "$HOME/.cargo/env"' "${commands[@]}")
    [ -z "${STEPLADDER_PACKAGED:-}" ] || commands+=("unset STEPLADDER_PACKAGED")
    stop "the page needs Rust $RUST_VERSION or later with the target $WASM. Run these, and try again:" "${commands[@]}"
}

# Links in a folder of their own put Debian's Rust before rustup's, and leave the rest of PATH in its order.
debian_rust() {
    local packages=(rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22) tool path
    debian_packages "${packages[@]}" || ask_for_rustup
    mkdir -p "$CACHE/rust"
    for tool in cargo rustc rustdoc cargo-clippy clippy-driver cargo-fmt rustfmt; do
        path=$(dpkg-query -L "${packages[@]}" | grep "/usr/bin/$tool$") || continue
        ln -sf "$path" "$CACHE/rust/$tool"
    done
    export PATH="$CACHE/rust:$PATH"
    hash -r
    ! rust_is_old || stop "Debian's Rust here is older than $RUST_VERSION. Run these, and try again:" \
        "sudo apt-get update" "sudo apt-get install --no-remove ${packages[*]}"
}

build_wasm_library() {
    local work=$1
    say "building Rust's standard library for $WASM"
    mkdir -p "$work/src"
    touch "$work/src/lib.rs"
    printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n[profile.release]\npanic = "abort"\n' >"$work/Cargo.toml"
    (cd "$work" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
        cargo build --quiet --release --target-dir target -Zbuild-std=std,panic_abort --target $WASM) || ask_for_rustup
    rm -f "$work/target/$WASM/release/deps/"*empty-*
}

# Debian ships the standard library's source, but no build of it for WebAssembly, and no linker by Rust's name.
debian_wasm_target() {
    local libdir linker work commands=()
    libdir=$(rustc --print target-libdir --target $WASM)
    linker=$(dirname "$(rustc --print target-libdir)")/bin
    # It outlives a refusal, so that the commands that were shown can be run by hand.
    work=$CACHE/std-$(version_of rustc)
    [ -e "$linker/rust-lld" ] || commands+=("$(printf 'mkdir -p %q' "$linker")"
        "$(printf 'ln -sf %q %q' "$(command -v lld-22)" "$linker/rust-lld")")
    if ! has_wasm_library; then
        build_wasm_library "$work"
        commands+=("$(printf 'mkdir -p %q' "$libdir")"
            "$(printf 'cp %q/*.{rlib,rmeta} %q' "$work/target/$WASM/release/deps" "$libdir")")
    fi
    [ ${#commands[@]} = 0 ] || as_root "add the target $WASM to Debian's Rust" "${commands[@]}" || exit 1
    rm -rf "$work"
}

# Trunk downloads wasm-bindgen and wasm-opt in the middle of a build, which is too late to try another way.
trunk_can_get_helpers() {
    local cache release=https://github.com/rustwasm/wasm-bindgen/releases/download/$BINDGEN_VERSION
    for cache in "$USER_CACHE/trunk" "$HOME/Library/Caches/dev.trunkrs.trunk"; do
        [ -d "$cache/wasm-bindgen-$BINDGEN_VERSION" ] && compgen -G "$cache/wasm-opt-*" >/dev/null && return
    done
    have curl && curl --fail --silent --head --location --max-time 15 --output /dev/null \
        "$release/wasm-bindgen-$BINDGEN_VERSION-x86_64-unknown-linux-musl.tar.gz"
}

has_bindgen() { [ "$(version_of wasm-bindgen)" = "$BINDGEN_VERSION" ]; }

packaged_helpers() {
    has_bindgen || cargo_tool "wasm-bindgen-cli@$BINDGEN_VERSION" --bin wasm-bindgen
    node_packages # for wasm-opt
    export TRUNK_OFFLINE=true
}

page_toolchain() {
    if [ -n "${STEPLADDER_PACKAGED:-}" ] || ! own_rust; then
        [ -n "${STEPLADDER_PACKAGED:-}" ] || say "found no recent Rust with the target $WASM, so trying Debian's"
        debian_rust
        debian_wasm_target
    fi
    install_trunk
    if [ -n "${STEPLADDER_PACKAGED:-}" ]; then
        packaged_helpers
    elif ! { has_bindgen && have wasm-opt; } && ! trunk_can_get_helpers; then
        say "Trunk's helpers cannot be downloaded from here, so they come from crates.io and npm"
        packaged_helpers
    fi
}

chromium_browser() {
    [ -n "${CHROMIUM:-}" ] || have chromium || have chromium-browser || have google-chrome || debian_packages chromium
}

# The page is tested in three engines, or in Chromium and those that STEPLADDER_BROWSERS names.
browsers() {
    local names=${STEPLADDER_BROWSERS:-firefox webkit}
    chromium_browser
    {
        [[ $names != *firefox* ]] || [ -n "${FIREFOX:-}" ] || have firefox-esr || have firefox || debian_packages firefox-esr
    } && {
        [[ $names != *webkit* ]] || { have "${WEBKIT_DRIVER:-WebKitWebDriver}" && have xvfb-run && have xauth; } ||
            debian_packages webkit2gtk-driver xvfb xauth
    } || stop "to test without Firefox and WebKit, run:" "STEPLADDER_BROWSERS=chromium $0"
}

# What the tests compile the exports with.
typesetters() {
    { have pdflatex && have pdftotext && kpsewhich ebproof.sty bussproofs.sty mathpartir.sty beamer.cls pgfcore.sty >/dev/null; } ||
        debian_packages texlive-latex-base texlive-latex-recommended texlive-fonts-recommended texlive-science \
            texlive-pictures poppler-utils
    export STEPLADDER_PYTHON=$CACHE/python/bin/python
    "$STEPLADDER_PYTHON" -c 'import typst' 2>/dev/null && return
    say "installing Typst from PyPI"
    python3 -c 'import ensurepip' 2>/dev/null || debian_packages python3-venv
    python3 -m venv "$CACHE/python"
    "$STEPLADDER_PYTHON" -m pip install --quiet typst
}

# What the tests and the benchmark compare the language `ocaml` with.
real_ocaml() {
    { have ocaml && have ocamlc; } || debian_packages ocaml
}
