# shellcheck shell=bash
# What tools/run, tools/test and .ci/run share. They set `root` to the checkout, and pipefail, first.

: "${root:?}"
build=${PHI2_BUILD_DIR:-$root/build}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}

fail() {
    echo "$0: error: $*" >&2
    exit 2
}

have() { command -v "$1" >/dev/null; }

# Usage: is_present PROBE, as in the third column of tools/packages.
is_present() {
    local name=${1#*:}
    case $1 in
    command:*) have "$name" ;;
    module:*) pkg-config --exists "$name" 2>/dev/null ;;
    header:*) printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$name" | c++ -E -x c++ - >/dev/null 2>&1 ;;
    font:*) fc-list 2>/dev/null | grep -F "/$name." >/dev/null ;;
    *) ! have apt-get ;; # Without apt there is no telling, and the build does not depend on it.
    esac
}

# The first that this system has, if any.
package_manager() {
    local name
    for name in apt-get dnf pacman brew; do have "$name" && echo "$name" && return; done
    true
}

# Usage: missing_packages MANAGER LEVEL... It gives Debian's name for one that has no other.
missing_packages() {
    local installed level package probe brew dnf pacman
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package};' 2>/dev/null) || true
    while read -r level package probe brew dnf pacman; do
        [[ -n $package && " ${*:2} " == *" $level "* && ";$installed" != *";installed $package;"* ]] || continue
        case $1 in
        brew) package=${brew:-$package} ;;
        dnf) package=${dnf:-$package} ;;
        pacman) package=${pacman:-$package} ;;
        esac
        [[ $package == - ]] || is_present "$probe" </dev/null || printf '%s ' "$package"
    done <"$root/tools/packages"
}

# Usage: install_packages LEVEL...
install_packages() {
    local manager missing as_root=(env DEBIAN_FRONTEND=noninteractive) install=install
    manager=$(package_manager)
    read -ra missing <<<"$(missing_packages "$manager" "$@")"
    ((${#missing[@]} > 0)) || return 0
    [[ $manager == apt-get || (-n $manager && $* == run) ]] ||
        fail "install these packages (Debian's names), then try again: ${missing[*]}"
    [[ $manager != pacman ]] || install=-S
    if [[ $manager != brew && $(id -u) != 0 ]]; then
        have sudo || fail "there is no sudo, so as root run: $manager $install ${missing[*]}"
        as_root=(sudo "${as_root[@]}")
    fi
    echo "Installing with ${manager%-get}: ${missing[*]}"
    case $manager in
    apt-get)
        # One unreachable source fails the update, yet the packages may still be there to install.
        "${as_root[@]}" apt-get -q -o DPkg::Lock::Timeout=300 update || true
        "${as_root[@]}" apt-get -q -o DPkg::Lock::Timeout=300 install -y --no-install-recommends "${missing[@]}"
        ;;
    dnf) "${as_root[@]}" dnf install -y "${missing[@]}" ;;
    pacman) "${as_root[@]}" pacman -S --needed --noconfirm "${missing[@]}" ;;
    brew) brew install "${missing[@]}" ;;
    esac || fail "could not install: ${missing[*]}"
}

# Usage: from_conda_forge FOLDER PACKAGE=VERSION..., for programs of which Debian's are too old.
from_conda_forge() {
    [[ ! -f $1/packages || $(<"$1/packages") != "${*:2}" ]] || return 0
    have micromamba || fail "install micromamba, which is needed for: ${*:2}"
    rm -rf "$1"
    micromamba create -q -y -p "$1" --override-channels -c conda-forge "${@:2}" >&2 || fail "could not install: ${*:2}"
    echo "${*:2}" >"$1/packages"
}

# Usage: debian_sources. Leaves Debian's copies of the libraries' sources in $sources, for -DPHI2_SOURCES.
# Without apt it leaves none, and CMake downloads the pinned ones. It needs no root, and changes nothing in /etc.
debian_sources() {
    sources=$root/build/sources
    have apt-get && [[ ! -e $sources/complete ]] || return 0
    local apt=$sources/apt pair options
    rm -rf "$sources"
    mkdir -p "$apt"/{lists/partial,parts,cache} "$sources/tomlplusplus/include"
    # shellcheck disable=SC2016 # apt fills these in
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' 'Component: main' |
        grep -v -e '-security' -e '-updates' -e '-backports' | sort -u >"$apt/sources.list"
    options=(-qq -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/parts"
        -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt/cache" -o "APT::Sandbox::User=$(id -un)")
    [[ -s $apt/sources.list ]] && apt-get "${options[@]}" update || return 0
    for pair in fmt=fmtlib cli11=cli11 json=nlohmann-json3 sndfile=libsndfile sdl2=libsdl2 imgui=imgui stb=libstb \
        googletest=googletest zlib=zlib; do
        (cd "$apt" && apt-get "${options[@]}" source --download-only --only-source "${pair#*=}" &&
            dpkg-source -q --no-copy --no-check -x "${pair#*=}"_*.dsc "$sources/${pair%=*}") >/dev/null ||
            fail "could not get Debian's source package ${pair#*=}"
    done
    cp -r /usr/include/toml++ "$sources/tomlplusplus/include" # its headers are the whole of its source
    cp /usr/share/doc/libtomlplusplus-dev/copyright "$sources/tomlplusplus/LICENSE"
    touch "$sources/complete"
}

# Usage: configure FOLDER [-DNAME=VALUE...]. It does nothing to a folder that already has those settings.
configure() {
    local folder=$1 cache=$1/CMakeCache.txt setting made_from made_in generator=() current=true
    shift
    if [[ -f $cache ]]; then
        # CMake refuses a folder that was moved or copied.
        made_from=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$cache")
        made_in=$(sed -n 's/^CMAKE_CACHEFILE_DIR:INTERNAL=//p' "$cache")
        [[ $made_from -ef $root && $made_in -ef $folder ]] || rm -rf "$cache" "$folder/CMakeFiles"
    fi
    [[ -f $cache || -n ${CMAKE_GENERATOR:-} ]] || generator=(-G Ninja)
    [[ -f $cache && (-f $folder/build.ninja || -f $folder/Makefile) ]] || current=false
    for setting in "$@"; do
        $current && sed 's/:[A-Z]*=/=/' "$cache" | grep -xF -- "${setting#-D}" >/dev/null || current=false
    done
    $current || cmake -S "$root" -B "$folder" ${generator[@]+"${generator[@]}"} --log-level=WARNING "$@" ||
        fail "CMake could not set up $folder"
}

# Usage: configure_preset FOLDER PRESET [LAUNCHER], for a preset that builds libraries from source.
configure_preset() {
    debian_sources
    "${@:3}" cmake -S "$root" -B "$1" --preset "$2" --log-level=WARNING -Wno-deprecated "-DPHI2_SOURCES=$sources" >/dev/null ||
        fail "CMake could not set up $1"
}

# Usage: compile FOLDER TARGET...
compile() {
    cmake --build "$1" --parallel "$jobs" --target "${@:2}" |
        { grep --line-buffered -v -e 'Re-checking globbed' -e 'ninja: no work to do' || true; } ||
        fail "the build failed"
}

# Usage: compile_tests FOLDER CTEST_OPTION..., which builds phi2 and only the tests that those choose.
compile_tests() {
    local targets
    read -ra targets <<<"$(ctest --test-dir "$1" -N "${@:2}" | sed -n 's/^ *Test *#.*: \(.*\)/\1_tests/p' | xargs)"
    compile "$1" phi2 "${targets[@]}"
}

# Usage: run_tests FOLDER [CTEST_OPTION...]
run_tests() {
    ctest --test-dir "$1" --parallel "$jobs" --output-on-failure --no-tests=error "${@:2}"
}

# Usage: prepare "LEVEL..." TARGET [-DNAME=VALUE...]. It leaves standard input and output to the caller.
prepare() (
    exec </dev/null >&2
    mkdir -p "$build" || fail "cannot make $build"
    # Both ends of a pipe may be tools/run.
    if have flock; then exec 9<"$build" && flock 9; fi
    install_packages "$1" 9<&-
    configure "$build" "${@:3}" 9<&-
    compile "$build" "$2" 9<&-
)
