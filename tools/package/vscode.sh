# shellcheck shell=bash
# For tools/release: the extension for Visual Studio Code.
: "${root:?}" "${build:?}" "${release:?}" "${version:?}"
# shellcheck source=tools/node.sh
source "$root/tools/node.sh"

stage=$build/vscode
install_node_modules "$root/tools/vscode" "$stage"
cp "$root"/tools/vscode/{README.md,extension.js,messages.js,language.json} "$stage"
node "$root/tools/vscode/grammar.js" >"$stage/grammar.json"
(
    cd "$stage" && npm pkg set "version=$version" &&
        node_modules/.bin/vsce package --no-dependencies --skip-license --allow-missing-repository --out phi2.vsix >&2
) || fail "vsce could not pack the extension"
mv "$stage/phi2.vsix" "$release/phi2-$version.vsix"
echo "$release/phi2-$version.vsix"
