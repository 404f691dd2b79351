# shellcheck shell=bash
# For the scripts that need Node.js. They source tools/setup.sh first.

# Usage: install_node_modules FOLDER INTO. It installs what the lock file in FOLDER names, unless INTO has that already.
# They stay out of the source tree, and their install scripts are not run.
install_node_modules() {
    install_packages node </dev/null >&2
    mkdir -p "$2"
    cp "$1"/package{,-lock}.json "$2"
    cmp -s "$2/package-lock.json" "$2/node_modules/installed.json" && return
    (cd "$2" && npm ci --ignore-scripts --omit=optional --no-audit --no-fund --loglevel=error >&2) ||
        fail "npm could not install the packages of $1"
    cp "$2/package-lock.json" "$2/node_modules/installed.json"
}
