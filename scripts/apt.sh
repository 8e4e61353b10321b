# Sourced. `apt_install PACKAGE...` says what it will do, and does it where it can.
# Where it cannot, it prints the command and fails.

apt_install() {
    if ! command -v apt-get >/dev/null; then
        echo "Missing: $*. On Debian or Ubuntu: sudo apt-get install $*" >&2
        return 1
    fi
    as_root=""
    if [ "$(id -u)" -ne 0 ]; then
        if command -v sudo >/dev/null && { [ -t 0 ] || sudo -n true 2>/dev/null; }; then
            as_root="sudo"
        else
            echo "Missing: $*. Ask an administrator to run: apt-get install $*" >&2
            return 1
        fi
    fi
    echo "Installing with apt-get: $*" >&2
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}
