#!/usr/bin/env bash
# Installs the headers, both libraries, a pkg-config file and a CMake package, on Linux.
# Usage: crates/capi/install.sh PREFIX [FOLDER WITH A BUILT libluroth_capi.a]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
prefix=${1:?give the folder to install in, such as /usr/local}
built=${2:-}
[ "$(uname)" = Linux ] || { echo "install.sh: only Linux is supported; see docs/c-interface.md" >&2 && exit 1; }
if [ -z "$built" ]; then
    built=${CARGO_TARGET_DIR:-$here/../../target}
    cargo build --release --locked --manifest-path "$here/Cargo.toml" --target-dir "$built"
    built=$built/release
fi
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' "$here/../../Cargo.toml")
# No release breaks the programs of an earlier one, so this never changes.
soname=libluroth.so.0

mkdir -p "$prefix/include" "$prefix/lib/pkgconfig" "$prefix/lib/cmake/Luroth"
install -m 644 "$here"/include/luroth.{h,hpp} "$prefix/include"
install -m 644 "$built/libluroth_capi.a" "$prefix/lib/libluroth.a"

# Cargo's own shared library keeps the name that programs already link. This one has a soname, and exports the same functions.
mapfile -t functions < <(grep -v '^ *//' "$here/include/luroth.h" | grep -o 'luroth_[a-z_]*(' | tr -d '(')
exports=$(mktemp)
trap 'rm -f "$exports"' EXIT
echo '{ global: luroth_*; local: *; };' >"$exports"
"${CC:-cc}" -shared -o "$prefix/lib/libluroth.so.$version" "${functions[@]/#/-Wl,--undefined=}" "$prefix/lib/libluroth.a" \
    -Wl,-soname,"$soname",--version-script="$exports",--gc-sections,--no-undefined,--strip-debug -lpthread -ldl -lm
ln -sf "libluroth.so.$version" "$prefix/lib/$soname"
ln -sf "$soname" "$prefix/lib/libluroth.so"

fill() { sed "s/@VERSION@/$version/; s/@SONAME@/$soname/" "$here/package/$1" >"$prefix/lib/$2/$1"; }
fill luroth.pc pkgconfig
fill LurothConfig.cmake cmake/Luroth
fill LurothConfigVersion.cmake cmake/Luroth
