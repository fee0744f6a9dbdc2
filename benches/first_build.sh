#!/usr/bin/env bash
# Times the first build of a new project that uses the library, under each profile setting, and its bicubic patch.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT
cd "$project"
cargo init --quiet --name newcomer --vcs none
cargo add --quiet luroth --path "$root/crates/luroth"
cargo fetch --quiet
cat >src/main.rs <<'END'
fn main() -> Result<(), luroth::Error> {
    let form = |k: i32| (0..16).map(move |n| format!("+{}*u^{}*v^{}", (n * n * n * k * k + 37 * k * n * n + k * k * k) % 251, n / 4, n % 4));
    let [x, y, z, w] = [1, 2, 3, 4].map(|k| form(k).collect::<String>());
    let patch: luroth::Parametrization = format!("x = ({x})/({w}), y = ({y})/({w}), z = ({z})/({w})").parse()?;
    let start = std::time::Instant::now();
    println!("degree {} in {:.1?}", patch.implicit_ideal()?.degree(), start.elapsed());
    Ok(())
}
END

measure() {
    rm -rf target
    TIMEFORMAT="cargo run $*: built in %0R s, with %0U s of processor time"
    time cargo build --quiet "$@"
    cargo run --quiet "$@"
}
measure
measure --config 'profile.dev.package."*".opt-level=1' --config 'profile.dev.package."*".debug=false'
measure --config 'profile.dev.package."*".opt-level=2'
measure --release
