//! `luroth plot`. A picture is first a [`Scene`] of marks, which is then written as SVG or PNG.

mod axes;
mod camera;
mod crossings;
mod curve;
mod landmarks;
mod model;
mod plane;
mod polyline;
mod raster;
mod scene;
mod singular;
mod stretch;
mod vector;
mod window;

use std::path::{Path, PathBuf};

use clap::Args;

use self::curve::PlaneCurve;
use self::scene::Scene;
use self::window::Window;
use crate::failure::Failure;
use crate::geometry::Prepared;
use crate::input::{Entry, Map, Model, Whole, distance, setting};
use crate::session::Session;

#[derive(Args)]
pub(crate) struct Plot {
    #[command(flatten)]
    model: Model,
    /// More files for the same picture
    more: Vec<PathBuf>,
    /// The picture to write, which ends in .svg or .png
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The part of the plane to show [default: the curves' middle and their special points]
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = window, allow_hyphen_values = true)]
    window: Option<Window>,
    /// From where to see a model: degrees from the x axis about the z axis, and up [default: -55,25]
    #[arg(long, value_name = "AROUND,UP", value_parser = numbers::<2>, allow_hyphen_values = true)]
    view: Option<[f64; 2]>,
    /// How far a face may be from its primitive, or two curves from each other where they cross
    /// [default: a millionth of the model's size, and 0 for curves in the plane]
    #[arg(long, value_name = "DISTANCE", value_parser = distance, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Put numbers for all constants of a parametrization, as in R=3,r=1/2
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = setting)]
    set: Vec<(String, String)>,
}

fn numbers<const COUNT: usize>(text: &str) -> Result<[f64; COUNT], String> {
    let values: Option<Vec<f64>> = text
        .split(',')
        .map(|word| word.trim().parse().ok().filter(|value: &f64| value.is_finite()))
        .collect();
    values
        .and_then(|values| values.try_into().ok())
        .ok_or_else(|| format!("expected {COUNT} numbers with commas between them"))
}

fn window(text: &str) -> Result<Window, String> {
    let [x0, y0, x1, y1] = numbers(text)?;
    Window::new([[x0, x1], [y0, y1]])
        .ok_or_else(|| "expected the lower left corner, and then the upper right".to_owned())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

impl Plot {
    pub(crate) fn run(&self, session: &Session) -> Result<(), Failure> {
        let extension = self.output.extension().map(|extension| extension.to_ascii_lowercase());
        let encode = match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("svg") => vector::encode,
            Some("png") => raster::encode,
            _ => return Err(Failure::refusal("the name of the picture must end in .svg or .png")),
        };
        let mut outcome = Ok(());
        let scene = self.scene(session, &mut outcome)?;
        std::fs::write(&self.output, encode(&scene)?)
            .map_err(|error| Failure::other(format!("cannot write {}: {error}", self.output.display())))?;
        outcome
    }

    /// A bad shape is reported and left out, and sets the `outcome`.
    fn scene(&self, session: &Session, outcome: &mut Result<(), Failure>) -> Result<Scene, Failure> {
        let files: Vec<&PathBuf> = [&self.model.file].into_iter().chain(&self.more).collect();
        let (mut curves, mut in_space) = (Vec::new(), Vec::<Entry>::new());
        for file in &files {
            let (name, about) = (file_name(file), |error| Failure::from(error).about(file.display()));
            let (whole, notes) = self.model.of_file(file).whole(
                &self.set,
                files.len() > 1,
                &session.limits,
                &session.budget,
            )?;
            notes.iter().for_each(|note| session.note(file, note));
            match whole {
                Whole::Map(Map::Rationals(map)) => {
                    curves.push(PlaneCurve::of_map(name, &map, &session.budget).map_err(about)?)
                }
                Whole::Map(Map::NumberField(map)) => {
                    curves.push(PlaneCurve::of_map(name, &map, &session.budget).map_err(about)?)
                }
                Whole::Entries(entries) => {
                    let prepared = Prepared::new(file, entries, session)?;
                    *outcome = outcome.clone().and(prepared.outcome);
                    let is_alone = prepared.entries.len() == 1;
                    for entry in prepared.entries {
                        let name =
                            if is_alone { name.clone() } else { format!("{name}, shape {}", entry.index) };
                        match entry.plane_curve() {
                            Some(curve) => curves.push(
                                PlaneCurve::of_nurbs(
                                    name,
                                    curve,
                                    self.tolerance.unwrap_or(0.0),
                                    &session.budget,
                                )
                                .map_err(about)?,
                            ),
                            None => in_space.push(entry),
                        }
                    }
                }
            }
        }
        let title = files.iter().map(|file| file_name(file)).collect::<Vec<_>>().join(", ");
        match (curves.is_empty(), in_space.is_empty()) {
            (false, true) if self.view.is_some() => {
                Err(Failure::refusal("--view applies only to shapes in space"))
            }
            (true, false) if self.window.is_some() => {
                Err(Failure::refusal("--window applies only to curves in the plane"))
            }
            (false, true) => Ok(plane::draw(&title, &curves, self.window, self.tolerance, &session.budget)?),
            (true, false) => Ok(model::draw(&title, &in_space, self.view, self.tolerance, &session.budget)?),
            (false, false) => {
                Err(Failure::refusal("curves in the plane and shapes in space need a picture each"))
            }
            (true, true) => Err(Failure::refusal("there is no shape to draw")),
        }
    }
}
