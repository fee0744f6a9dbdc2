#!/usr/bin/env bash
# Changes the proof code one operator at a time, and fails if its own unit tests let a change pass.
# Changes that cannot give a wrong answer are listed, each with its reason, in .cargo/mutants.toml.
# Usage: scripts/mutants.sh [CRATE...] [-- OPTIONS FOR CARGO-MUTANTS]
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
cargo mutants --version >/dev/null 2>&1 || cargo install --locked cargo-mutants

declare -A proofs=(
    [arith]='lift/proof.rs field/size.rs'
    [poly]='gcd/proof.rs factor/proof.rs'
    [groebner]='proof/*.rs'
    [charset]='tower/witness.rs shape.rs'
    [param]='proof/*.rs'
    [cad]='fit/bound/*.rs float/interval.rs'
)
# A route that a refusing check sends on for ever would only slow the run.
declare -A tests=([param]=proof::)
crates=()
while [ $# -gt 0 ] && [ "$1" != -- ]; do crates+=("$1") && shift; done
[ $# -eq 0 ] || shift
[ ${#crates[@]} -gt 0 ] || crates=("${!proofs[@]}")

# In this copy no crate needs those above it for its examples, which makes each build short.
copy=$checkout/target/mutants
mkdir -p "$copy"
rm -rf "$copy/crates"
(cd "$checkout" && git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$copy")
cd "$copy"
sed -i '/^luroth = { path = "..\/luroth"/d' crates/*/Cargo.toml

status=0
set -f
for crate in "${crates[@]}"; do
    files=()
    for file in ${proofs[$crate]}; do files+=(--file "crates/$crate/src/$file"); done
    profile="--config=profile.dev.package.luroth-$crate"
    # A change that makes a test run for ever is noticed too, which cargo-mutants reports as 3.
    cargo mutants --in-place --timeout 10 --package "luroth-$crate" "${files[@]}" --output "$crate" \
        --cargo-arg=--lib --cargo-arg="$profile.opt-level=0" --cargo-arg="$profile.debug=false" "$@" -- -- ${tests[$crate]:-} ||
        [ $? -eq 3 ] && [ ! -s "$crate/mutants.out/missed.txt" ] || status=1
done
exit $status
