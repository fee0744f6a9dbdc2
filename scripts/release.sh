#!/usr/bin/env bash
# The checks that are too slow for every change. Usage: scripts/release.sh [LAST RELEASED COMMIT]
set -euo pipefail
cd "$(dirname "$0")/.."
released=${1:-60cebf5}
cargo semver-checks --version >/dev/null 2>&1 || cargo install --locked cargo-semver-checks

.ci/run
# The crate `luroth` only re-exports, which the tool does not follow, so the crates behind it are checked.
cargo semver-checks --workspace --exclude luroth-benches --exclude luroth-capi --exclude luroth-portability --default-features \
    --baseline-rev "$released" --release-type minor
echo "== stored fixtures, C examples and C functions of $released"
git diff --exit-code --diff-filter=MD "$released" -- crates/luroth/tests/all/fixtures crates/capi/examples 'python/tests/*.pickle'
functions() { grep -o 'luroth_[a-z_]*(' | sort -u; }
comm -23 <(git show "$released:crates/capi/include/luroth.h" | functions) <(functions <crates/capi/include/luroth.h) | diff /dev/null -
portability/check.sh
scripts/mutants.sh
scripts/try-as-a-user.sh
