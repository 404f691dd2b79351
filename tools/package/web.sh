# shellcheck shell=bash
# For tools/release: the web page, built by Emscripten in build/web.
: "${root:?}" "${build:?}" "${release:?}"

install_packages run web </dev/null >&2
from_conda_forge "$root/build/emscripten" emscripten=4.0.9 # Debian's lacks parts of C++20
from_conda_forge "$root/build/binaryen" binaryen=121 # the one that comes with it is too old for its optimiser
export PATH=$root/build/emscripten/bin:$PATH EM_BINARYEN_ROOT=$root/build/binaryen
configure_preset "$build/web" web emcmake >&2
compile "$build/web" phi2-web >&2

rm -rf "${release:?}/web"
mkdir -p "$release/web"
cp "$build"/web/phi2.{js,wasm} "$root/src/web/index.html" "$root/tools/package/phi2.svg" "$release/web"
copy_licences "$release/web/licences" fmt tomlplusplus json sdl2 imgui stb
emscripten=$(em-config EMSCRIPTEN_ROOT)
cat "$emscripten"/{LICENSE,system/lib/libc/musl/COPYRIGHT,system/lib/libcxx/LICENSE.TXT} >"$release/web/licences/emscripten.txt"
echo "$release/web"
