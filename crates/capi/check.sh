#!/usr/bin/env bash
# Checks that the header is current, and runs the examples and some unusual hosts against the libraries in a directory.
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
