# shellcheck shell=bash
# For tools/release: the zip for Windows, cross-built in build/windows.
: "${root:?}" "${build:?}" "${release:?}" "${version:?}"

install_packages run windows </dev/null >&2
configure_preset "$build/windows" windows >&2
compile "$build/windows" phi2 >&2

name=phi2-$version-windows
stage=$build/windows/$name
rm -rf "$stage" "${release:?}/$name.zip"
mkdir -p "$stage/fonts"
cp -r "$build/windows/phi2.exe" "$root"/{README.md,docs,asm,roms} "$stage"
cp /usr/share/fonts/truetype/dejavu/DejaVuSans{,Mono}.ttf "$stage/fonts"

copy_licences "$stage/licences" fmt tomlplusplus cli11 json sndfile sdl2 imgui stb
cp /usr/share/doc/mingw-w64-common/copyright "$stage/licences/mingw-w64.txt"
cat /usr/share/doc/gcc-mingw-w64-base/copyright /usr/share/common-licenses/GPL-3 >"$stage/licences/gcc-runtime.txt"

(cd "$build/windows" && cmake -E tar cf "$release/$name.zip" --format=zip "$name") || fail "cannot write $name.zip"
echo "$release/$name.zip"
