#!/usr/bin/env bash
# Installs the wheel in a fresh environment, and lints and tests it there. Arguments go to maturin, as in `--profile dev`.
set -euo pipefail
cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR=$PWD/target/wheel
environment=$PWD/target/wheel/environment
python3 -m venv --clear "$environment"
PATH=$environment/bin:$PATH

cargo fmt --manifest-path python/Cargo.toml --check
cargo clippy --manifest-path python/Cargo.toml --locked -- -D warnings
rm -f "$CARGO_TARGET_DIR"/*.whl
MATURIN_PEP517_ARGS="$*" pip wheel --quiet --no-deps --wheel-dir "$CARGO_TARGET_DIR" .
wheel=$(echo "$CARGO_TARGET_DIR"/*-abi3-*.whl)

# First with nothing but what the wheel asks for.
pip install --quiet "$wheel"
python -I -c 'import luroth; print(luroth.Parametrization("x = cos(t), y = sin(t)").implicit_ideal())' | grep -Fx '(x^2 + y^2 - 1)'
pip install --quiet "$wheel[test]"
ruff check --no-cache python
mypy python/luroth python/examples
python -m mypy.stubtest --mypy-config-file pyproject.toml luroth._native
pytest --quiet -p no:cacheprovider python/tests
