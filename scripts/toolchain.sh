# Installs what building the page needs, and puts it on PATH. Sourced by the other scripts.
#
# The usual route is rustup's WebAssembly target and a Trunk that fetches its own helpers. Where only
# crates.io, npm and Debian's packages can be reached, the packaged route builds the same from those.
# STEPLADDER_PACKAGED=1 forces that route; STEPLADDER_CACHE moves the folder that holds the tools.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${STEPLADDER_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/stepladder}
WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
export PATH="$CACHE/tools/bin:$ROOT/node_modules/.bin:$PATH"

say() { echo "stepladder: $*" >&2; }
have() { command -v "$1" >/dev/null; }

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

debian_packages() {
    if ! have apt-get; then
        say "please install the equivalent of these Debian packages: $*"
        return 1
    fi
    local missing=() package
    for package; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    say "installing Debian packages: ${missing[*]}"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

node_packages() {
    have npm || debian_packages npm
    cmp -s "$ROOT/package-lock.json" "$ROOT/node_modules/.installed" && return
    say "installing npm packages"
    (cd "$ROOT" && npm ci --no-audit --no-fund && cp package-lock.json node_modules/.installed)
}

# An unoptimised build of a tool is several times quicker to install, and quick enough to run.
cargo_tool() {
    say "installing $1"
    CARGO_PROFILE_DEV_DEBUG=false env -u CARGO_TARGET_DIR cargo install --quiet --debug --force --root "$CACHE/tools" "$@"
}

install_trunk() {
    have trunk || cargo_tool "trunk@$TRUNK_VERSION" --locked
}

rustup_route() {
    have rustup || return 1
    rustup target list --installed | grep -qx $WASM && return
    say "adding the Rust target $WASM"
    rustup target add $WASM
}

debian_rust() {
    debian_packages rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
    mkdir -p "$CACHE/rust"
    local tool
    for tool in cargo rustc rustdoc cargo-clippy clippy-driver cargo-fmt rustfmt; do
        ln -sf "/usr/bin/$tool" "$CACHE/rust/$tool"
    done
    export PATH="$CACHE/rust:$PATH"
    hash -r
}

# Debian ships the standard library's source, but no build of it for WebAssembly.
wasm_standard_library() {
    local libdir linker work
    libdir=$(rustc --print target-libdir --target $WASM)
    linker=$(rustc --print target-libdir)/../bin
    if [ ! -e "$linker/rust-lld" ]; then
        as_root mkdir -p "$linker"
        as_root ln -sf "$(command -v lld-22)" "$linker/rust-lld"
    fi
    compgen -G "$libdir/libstd-*.rlib" >/dev/null && return
    say "building Rust's standard library for $WASM"
    work=$(mktemp -d)
    mkdir "$work/src"
    touch "$work/src/lib.rs"
    printf '[package]\nname = "empty"\nedition = "2021"\n[profile.release]\npanic = "abort"\n' >"$work/Cargo.toml"
    (cd "$work" && RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
        cargo build --quiet --release --target-dir target -Zbuild-std=std,panic_abort --target $WASM)
    rm -f "$work/target/$WASM/release/deps/"*empty-*
    as_root mkdir -p "$libdir"
    as_root cp "$work/target/$WASM/release/deps/"*.{rlib,rmeta} "$libdir"
    rm -rf "$work"
}

# The generator must be of the same version as the crate.
wasm_bindgen() {
    local version
    version=$(grep -A1 '^name = "wasm-bindgen"$' "$ROOT/Cargo.lock" | sed -n 's/^version = "\(.*\)"/\1/p')
    [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $version" ] ||
        cargo_tool "wasm-bindgen-cli@$version" --bin wasm-bindgen
}

page_toolchain() {
    if [ -z "${STEPLADDER_PACKAGED:-}" ] && rustup_route; then
        install_trunk
        return
    fi
    debian_rust
    wasm_standard_library
    install_trunk
    wasm_bindgen
    node_packages # for wasm-opt
    export TRUNK_OFFLINE=true
}

chromium_browser() {
    [ -n "${CHROMIUM:-}" ] || have chromium || have chromium-browser || have google-chrome || debian_packages chromium
}

# What the tests compile the exports with.
typesetters() {
    { have pdflatex && have pdftotext && kpsewhich ebproof.sty bussproofs.sty mathpartir.sty >/dev/null; } ||
        debian_packages texlive-latex-base texlive-latex-recommended texlive-fonts-recommended texlive-science poppler-utils
    export STEPLADDER_PYTHON=$CACHE/python/bin/python
    "$STEPLADDER_PYTHON" -c 'import typst' 2>/dev/null && return
    say "installing Typst from PyPI"
    python3 -c 'import ensurepip' 2>/dev/null || debian_packages python3-venv
    python3 -m venv "$CACHE/python"
    "$STEPLADDER_PYTHON" -m pip install --quiet typst
}
