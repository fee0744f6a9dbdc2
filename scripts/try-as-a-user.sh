#!/usr/bin/env bash
# Uses the committed state as a newcomer would, from outside the checkout: as a git dependency, from the
# packaged crates, as an installed command, through CMake, and from Python.
# The first also reports its speed under the stock release profile.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}
cd "$scratch"
git clone --quiet "$checkout" clone

# A new project whose main function is the README's example.
project() {
    cargo new --quiet "$1"
    {
        echo 'fn main() -> Result<(), luroth::Error> {'
        sed -n '/^```rust/,/^```$/p' clone/README.md | grep -v '^```\|^# '
        echo 'Ok(()) }'
    } >"$1/src/main.rs"
}

project from-git
mkdir from-git/src/bin
cat >from-git/src/bin/speed.rs <<'RUST'
fn main() -> Result<(), luroth::Error> {
    let (_, text) = luroth_benches::parametrizations().into_iter().find(|(name, _)| *name == "bicubic").unwrap();
    let (patch, start): (luroth::Parametrization, _) = (text.parse()?, std::time::Instant::now());
    (0..100).try_for_each(|_| patch.implicit_ideal().map(drop))?;
    println!("a bicubic patch takes {:.1?}", start.elapsed() / 100);
    Ok(())
}
RUST
(cd from-git && cargo add --git "file://$scratch/clone" luroth luroth-benches && cargo run --release --bin from-git && cargo run --release --bin speed)

(cd clone && cargo package --workspace --exclude luroth-benches --exclude luroth-portability --no-verify)
project from-packages
mkdir packages
(cd from-packages && echo 'luroth = "*"' >>Cargo.toml && echo '[patch.crates-io]' >>Cargo.toml)
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
    tar -xzf "$package" -C packages
    folder=$(basename "$package" .crate)
    echo "${folder%-*} = { path = \"../packages/$folder\" }" >>from-packages/Cargo.toml
done
(cd from-packages && cargo run)

cargo install --locked --git "file://$scratch/clone" --root installed luroth-cli
installed/bin/luroth implicitize clone/samples/torus.param

clone/crates/capi/install.sh "$scratch/installed"
cmake -S clone/crates/capi/examples/cmake -B cylinder -DCMAKE_PREFIX_PATH="$scratch/installed"
cmake --build cylinder
cylinder/cylinder

python3 -m venv environment
environment/bin/pip install --quiet "git+file://$scratch/clone"
environment/bin/python -c 'import luroth; print(luroth.Parametrization("x = cos(t), y = sin(t)").implicit_ideal())' | grep -Fx '(x^2 + y^2 - 1)'
