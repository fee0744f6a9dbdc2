//! What the fuzz targets share. Any input may be refused; none may panic, hang or fail one of Luroth's own checks.

#[allow(dead_code)]
#[path = "../crates/cli/src/failure.rs"]
mod failure;
#[allow(dead_code, unused_imports)]
#[path = "../crates/cli/src/input/mod.rs"]
mod input;

use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use luroth::{Budget, ErrorKind, Limits, Result};

/// A budget that keeps the runs short. libFuzzer's own timeout then finds the loops that ignore it.
pub fn budget() -> Budget {
    Budget::default().timeout(Duration::from_millis(100)).memory(200 << 20)
}

/// Limits that keep single operations on numbers short.
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.digits, limits.expanded_size) = (20_000, 1 << 20);
    limits
}

/// The value, unless the input was refused or the budget ran out.
pub fn unless_refused<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{error}")).ok()
}

fn scratch_file(extension: &str, bytes: &[u8]) -> PathBuf {
    let path = std::env::temp_dir().join(format!("luroth-fuzz-{}.{extension}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    path
}

/// Reads a file of shapes as the command does.
pub fn read_shapes(extension: &str, bytes: &[u8]) {
    #[derive(Parser)]
    struct Arguments {
        #[command(flatten)]
        input: input::Input,
    }
    let (arguments, budget) =
        (Arguments::parse_from(["luroth".into(), scratch_file(extension, bytes)]), budget());
    for shape in arguments.input.shapes(&limits(), &budget).map(|contents| contents.items).unwrap_or_default()
    {
        let _ = shape.map(&budget);
    }
}

/// Reads a file of points as the command does.
pub fn read_points(bytes: &[u8]) {
    let text = input::read_text(&scratch_file("points", bytes), &budget()).unwrap_or_default();
    if let Some((points, lines)) = unless_refused(input::read_points(&text, 2 + bytes.len() % 2, &budget())) {
        assert!(points.len() == lines.len() && points.as_flattened().iter().all(|value| value.is_finite()));
    }
}
