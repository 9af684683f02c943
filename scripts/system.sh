# Changes to the system, which need root. Sourced by toolchain.sh.
#
# Nothing is ever removed. The commands are shown first, and run only if the user agrees. Root and CI are not asked,
# and STEPLADDER_YES=1 agrees in advance.

say() { echo "stepladder: $*" >&2; }
have() { command -v "$1" >/dev/null; }
show_commands() { printf '    %s\n' "$@" >&2; }
is_on() { case $1 in '' | 0 | false | no) return 1 ;; esac; }

agreed() {
    if is_on "${STEPLADDER_YES:-}" || is_on "${CI:-}"; then return 0; fi
    local answer=''
    printf 'Go on? [y/N] ' >&2
    # With no terminal, there may be nobody to wait for.
    if [ -t 0 ]; then read -r answer || true; else read -r -t 2 answer || true; echo >&2; fi
    case $answer in y | Y | yes | Yes) ;; *) return 1 ;; esac
}

# as_root PURPOSE COMMAND...: each command is a line of shell, so that what is shown is what runs.
as_root() {
    local purpose=$1 sudo='' line
    shift
    if [ "$(id -u)" = 0 ]; then
        say "as root, to $purpose:"
        show_commands "$@"
    elif have sudo; then
        sudo='sudo '
        say "to $purpose, this needs to run:"
        show_commands "${@/#/$sudo}"
        agreed || { say "not run. Run those commands yourself, or set STEPLADDER_YES=1, and try again"; return 1; }
    else
        say "there is no sudo. To $purpose, run these as root, and try again:"
        show_commands "$@"
        return 1
    fi
    for line; do
        eval "$sudo$line" >&2 || { say "this failed: $sudo$line"; return 1; }
    done
}

debian_packages() {
    if ! have apt-get; then
        say "there is no apt-get. Install your system's equivalent of these Debian packages: $*"
        return 1
    fi
    local missing=() package removed
    for package; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) = *'ok installed' ]] || missing+=("$package")
    done
    [ ${#missing[@]} = 0 ] && return
    # The simulation may go by old lists of packages, or have none, so --no-remove is what makes this safe.
    removed=$(apt-get --simulate install --no-install-recommends "${missing[@]}" 2>/dev/null |
        sed -n 's/^Remv \([^ ]*\).*/\1/p' | tr '\n' ' ') || true
    if [ -n "$removed" ]; then
        say "not installing ${missing[*]}, since that would remove ${removed% }"
        return 1
    fi
    as_root "install ${missing[*]} and their dependencies" "apt-get update -qq" \
        "env DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-remove --no-install-recommends ${missing[*]}"
}
