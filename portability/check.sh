#!/usr/bin/env bash
# Compares the answers of WebAssembly under Node, and of aarch64 under qemu-user, with this machine's.
# Usage: portability/check.sh [FILE OF REQUESTS]
#
# It needs node, qemu-aarch64 and aarch64-linux-gnu-gcc, and the standard library for both targets:
#     rustup target add wasm32-unknown-unknown aarch64-unknown-linux-gnu
# CROSS_TOOLCHAIN may name the `bin` folder of another toolchain that has those.
set -euo pipefail
requests=$(realpath "${1:-$(dirname "$0")/requests.txt}")
cd "$(dirname "$0")/.."
folder=target/portability
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc

# The dev profile is optimized, and stops at an overflow.
build_for() {
    PATH=${CROSS_TOOLCHAIN:+$CROSS_TOOLCHAIN:}$PATH cargo build --locked --package luroth-portability --target "$1" \
        --ignore-rust-version --target-dir $folder --config profile.dev.debug=false --config profile.dev.incremental=false
}
build_for wasm32-unknown-unknown
build_for aarch64-unknown-linux-gnu
cargo build --locked --workspace --features luroth/serde

target/debug/luroth-portability <"$requests" >$folder/native.txt
node portability/run.mjs $folder/wasm32-unknown-unknown/debug/luroth-portability.wasm <"$requests" >$folder/wasm32.txt
qemu-aarch64 -L /usr/aarch64-linux-gnu $folder/aarch64-unknown-linux-gnu/debug/luroth-portability <"$requests" >$folder/aarch64.txt
for target in wasm32 aarch64; do
    diff $folder/native.txt $folder/$target.txt | cut -c -300
    echo "$target gives the same $(grep -c '^> ' $folder/$target.txt) answers"
done
