#!/usr/bin/env bash
# Checks that the header is current, and runs the examples and some unusual hosts against the libraries in a directory, and the package.
# Usage: crates/capi/check.sh target/release
set -euo pipefail
here=$(dirname "$0")
libraries=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$here/header.sh" | diff "$here/include/luroth.h" -

flags=(-Wall -Wextra -Werror -pedantic -I "$here/include")
c++ -std=c++14 "${flags[@]}" "$here/examples/surface.cpp" -L "$libraries" -lluroth_capi -Wl,-rpath,"$libraries" -pthread -o "$scratch/surface"
"$scratch/surface"
for example in curve tolerance rays; do
    cc -std=c99 "${flags[@]}" "$here/examples/$example.c" "$libraries/libluroth_capi.a" -lpthread -ldl -lm -o "$scratch/$example"
    valgrind --quiet --error-exitcode=1 --leak-check=full --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect "$scratch/$example"
done

cc -std=c99 "${flags[@]}" "$here/tests/hosts.c" -L "$libraries" -lluroth_capi -Wl,-rpath,"$libraries" -lm -o "$scratch/hosts"
"$scratch/hosts" plain >"$scratch/plain"
for mode in upward downward toward-zero flush traps fork; do
    RAYON_NUM_THREADS=3 "$scratch/hosts" "$mode" | diff "$scratch/plain" -
done

# The installed package, after it has been moved, from a project outside the tree.
"$here/install.sh" "$scratch/installed" "$libraries"
mv "$scratch/installed" "$scratch/prefix"
exported() { nm --dynamic --defined-only --format=just-symbols "$1" | grep '^luroth_' | sort; }
diff <(exported "$libraries/libluroth_capi.so") <(exported "$scratch/prefix/lib/libluroth.so")
cp -r "$here/examples/cmake" "$scratch/project"
cmake -S "$scratch/project" -B "$scratch/build" -DCMAKE_PREFIX_PATH="$scratch/prefix" -DCMAKE_CXX_FLAGS='-Wall -Wextra -Werror' >/dev/null
cmake --build "$scratch/build" >/dev/null
[[ $(readelf --dynamic "$scratch/build/cylinder") == *'[libluroth.so.0]'* ]]
export PKG_CONFIG_PATH=$scratch/prefix/lib/pkgconfig
printf 'Luroth %s\na cylinder of radius 3\nx^2 + y^2 - 1 = 0\nbad text\n' "$(pkg-config --modversion luroth)" >"$scratch/expected"
"$scratch/build/cylinder-static" | diff "$scratch/expected" -
valgrind --quiet --error-exitcode=1 --leak-check=full --show-leak-kinds=definite,indirect --errors-for-leak-kinds=definite,indirect \
    "$scratch/build/cylinder" | diff "$scratch/expected" -
read -ra package < <(pkg-config --cflags --libs luroth)
cc -std=c99 "$here/examples/curve.c" "${package[@]}" -lm -o "$scratch/configured"
LD_LIBRARY_PATH=$scratch/prefix/lib "$scratch/configured" >/dev/null
