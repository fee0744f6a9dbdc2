//! The `luroth` command: files, flags and printing.

mod batch;
mod commands;
mod failure;
mod geometry;
mod input;
mod json_line;
mod latex;
mod output;
mod plot;
mod progress;
mod session;
mod symbols;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::failure::Failure;
use crate::session::{Session, Settings};

/// With the system's allocator a patch or a basis takes up to a half longer.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exact algebra of rational curves and surfaces.
#[derive(Parser)]
#[command(name = "luroth", version, after_help = failure::EXIT_STATUS_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Subcommand)]
enum Command {
    /// Find the equations of a curve or surface, exactly or within a tolerance
    Implicitize(commands::Implicitize),
    /// Tell the dimension, whether the parameters are independent, and the degree of the map
    Analyze(commands::Analyze),
    /// Write the parameters in terms of the coordinates
    Invert(commands::Invert),
    /// Find a proper parametrization of the same curve or surface
    Reparam(commands::Reparam),
    /// Find moving lines or planes that generate all that follow a curve or surface
    MuBasis(commands::MuBasis),
    /// Find which points of its variety a parametrization reaches, and which it misses
    Image(commands::Image),
    /// Split the solutions of a system into irreducible varieties
    Decompose(commands::Decompose),
    /// Find the reduced Gröbner basis of a system of equations
    Groebner(commands::Groebner),
    /// Find the plane, sphere, cylinder, cone, torus, line or conic that each shape is, within a tolerance
    Recognize(geometry::Recognize),
    /// Tell whether shapes lie on each other, or on one primitive, within a tolerance
    Compare(geometry::Compare),
    /// Find every place on the shapes of a file that is near each of some points
    Locate(geometry::Locate),
    /// Find where curves meet curves or surfaces, exactly or within a tolerance
    Intersect(geometry::Intersect),
    /// Find the nearest point of the shapes of a file to each of some points
    Project(geometry::Project),
    /// Draw plane curves with their special points, or a model with its faces coloured by kind
    Plot(plot::Plot),
}

fn run(arguments: Arguments) -> Result<(), Failure> {
    let session = Session::start(arguments.settings)?;
    match arguments.command {
        Command::Implicitize(command) => command.run(&session),
        Command::Analyze(command) => session.answer_shapes(&command),
        Command::Invert(command) => session.answer_shapes(&command),
        Command::Reparam(command) => session.answer_shapes(&command),
        Command::MuBasis(command) => session.answer_shapes(&command),
        Command::Image(command) => session.answer_shapes(&command),
        Command::Decompose(command) => session.answer_system(&command),
        Command::Groebner(command) => session.answer_system(&command),
        Command::Recognize(command) => command.run(&session),
        Command::Compare(command) => command.run(&session),
        Command::Locate(command) => command.run(&session),
        Command::Intersect(command) => command.run(&session),
        Command::Project(command) => command.run(&session),
        Command::Plot(command) => command.run(&session),
    }
}

fn main() -> ExitCode {
    run(Arguments::parse()).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
