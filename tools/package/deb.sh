# shellcheck shell=bash
# For tools/release: the Debian package.
: "${build:?}" "${release:?}" "${version:?}"

prepare "run deb" all
cpack --config "$build/CPackConfig.cmake" -G DEB -B "$build/deb" >&2 || fail "cpack failed"
for package in "$build/deb/phi2_$version"*.deb; do
    mv "$package" "$release"
    echo "$release/${package##*/}"
done
