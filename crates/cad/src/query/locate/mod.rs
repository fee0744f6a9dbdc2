//! Every place on a set of shapes that is near a point.
//!
//! Preparing cuts each span into cells on which it is close to affine, and puts them into a tree of boxes.
//! A query then has four steps:
//!
//! 1. `cover` finds *pieces*: cells that come within the tolerance, in one connected set each.
//! 2. `places` joins pieces whose common border comes within the tolerance.
//! 3. `nearest` finds the nearest point of each place.
//! 4. `range` tells whether the shape has collapsed there.
//!
//! At a kernel's tolerances there is mostly one piece, and one descent in it is all the work.
//!
//! `projection` searches the same tree for the nearest point of all.

mod cover;
mod descent;
mod hit;
mod nearest;
mod places;
mod projection;
mod quadratic;
mod range;
mod window;

use std::borrow::Cow;
use std::fmt;

use luroth_arith::internal::{map_tasks, with_standard_floats};
use luroth_arith::{Budget, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

use self::descent::Target;
pub use self::hit::Hit;
pub use self::projection::Projection;
pub(super) use self::projection::project;
use self::window::Window;
use super::model::Model;
use crate::check::{invalid, require_point, require_tolerance};
use crate::float::rounded::LARGEST;
use crate::float::tree::Leaf;
use crate::float::vector::padded;
use crate::shape::Shape;

/// The points that one task of a batch takes: some hundreds of microseconds of work.
const POINTS_PER_TASK: usize = 512;

/// Curves and surfaces, prepared once so that any number of threads can find points on them with no initial
/// guess: [`locate`](Self::locate), [`nearest`](Self::nearest), [`intersect`](Self::intersect) and
/// [`first_hit`](Self::first_hit).
///
/// A *place* is a connected set of parameters whose points are within the tolerance. Each gives one
/// [`Hit`], at its nearest point, so both sides of a seam and every sheet that passes by are reported.
/// That holds at any tolerance, and the nearest point may be on a border or a corner.
///
/// The work is done in floating point: a tolerance below [`resolution`](Self::resolution) may be raised to it,
/// and a place that is within 0.1% of the edge of the tolerance may be left out, or joined to another.
///
/// ```
/// use luroth::Budget;
/// use luroth::cad::{BezierCurve, ControlPoints, Conversion, Locator};
///
/// let points = [[-3.0, 0.0], [5.0, 4.0], [-5.0, 4.0], [3.0, 0.0]];
/// let looped = BezierCurve::new(ControlPoints::new(&points, Conversion::Exact)?)?;
/// let locator = Locator::new([&looped], &Budget::default())?;
/// assert!((locator.locate(&[0.0, 3.0], 1e-9)?[0].parameters()[0] - 0.5).abs() < 1e-12);
/// assert_eq!(locator.locate(&[0.0, 1.0], 1e-9)?.len(), 0);
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone)]
pub struct Locator {
    pub(super) model: Model<'static>,
}

impl Locator {
    /// Prepares shapes, which are numbered from 0 in this order.
    ///
    /// # Errors
    /// `InvalidArgument` if some are in the plane and some in space. `TooLarge` if coordinates or ratios
    /// of weights pass 10⁵⁰, or a weight is below 10⁻¹⁵⁰ and not zero. Those of the budget.
    pub fn new<'a>(shapes: impl IntoIterator<Item = impl Into<Shape<'a>>>, budget: &Budget) -> Result<Self> {
        let shapes: Vec<_> = shapes.into_iter().map(Into::into).collect();
        with_standard_floats(|| Model::new(&shapes, budget)).map(|model| Self { model })
    }

    /// The distance that rounding leaves open on these shapes: about 10⁻¹⁴ of their coordinates, and
    /// more where the weights of a span differ widely. A smaller tolerance is raised, on each span as far as
    /// that span needs, so a [`Hit::distance`] may then exceed it.
    pub fn resolution(&self) -> f64 {
        self.model.spans.iter().map(|span| span.noise).fold(0.0, f64::max)
    }

    /// Every place within `tolerance` of `point`, ordered by shape and parameters.
    ///
    /// # Errors
    /// `InvalidArgument` unless the point is finite and has the shapes' dimension, and the tolerance is
    /// finite and not negative. `TooLarge` if a patch that has collapsed to a curve passes so close
    /// outside a tiny tolerance that 65,536 cells cannot tell, or if both the point and the tolerance
    /// pass 10⁵⁰.
    pub fn locate(&self, point: &[f64], tolerance: f64) -> Result<Vec<Hit>> {
        self.locate_with(point, tolerance, &Budget::default())
    }

    /// [`locate`](Self::locate) within a budget.
    ///
    /// # Errors
    /// Those of `locate` and of the budget.
    pub fn locate_with(&self, point: &[f64], tolerance: f64, budget: &Budget) -> Result<Vec<Hit>> {
        with_standard_floats(|| self.hits(point, tolerance, |leaf| Some(Cow::Borrowed(leaf)), budget))
    }

    /// The same on one shape, within a `window` that has a rising range for each of its parameters. A place is
    /// then a connected set within the window.
    ///
    /// # Errors
    /// As for [`locate_with`](Self::locate_with). `InvalidArgument` if there is no such shape or the window does not
    /// fit it, and `NotApplicable` for a triangular patch.
    pub fn locate_in(
        &self,
        point: &[f64],
        tolerance: f64,
        shape: usize,
        window: &[[f64; 2]],
        budget: &Budget,
    ) -> Result<Vec<Hit>> {
        with_standard_floats(|| {
            let window = Window::new(&self.model.spans, shape, window)?;
            let mut hits =
                self.hits(point, tolerance, |leaf| window.part_of(leaf).map(Cow::Owned), budget)?;
            hits.iter_mut().for_each(|hit| hit.confine(window.cell));
            Ok(hits)
        })
    }

    /// The nearest point of all the shapes, at any distance. It may be on a border or a corner. Of several that are
    /// equally near it is any one.
    ///
    /// ```
    /// use luroth::Budget;
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion, Locator};
    ///
    /// let arch = BezierCurve::new(ControlPoints::new([[-1.0, 0.0], [0.0, 2.0], [1.0, 0.0]], Conversion::Exact)?)?;
    /// let (budget, locator) = (Budget::default(), Locator::new([&arch], &Budget::default())?);
    /// assert_eq!(locator.nearest(&[0.0, 3.0], &budget)?.point(), [0.0, 1.0]);
    /// assert_eq!(locator.nearest(&[4.0, -4.0], &budget)?.distance(), 5.0);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` if there are no shapes, or unless the point is finite and has their dimension. `TooLarge` if
    /// a coordinate passes 10⁵⁰. Those of the budget.
    pub fn nearest(&self, point: &[f64], budget: &Budget) -> Result<Projection> {
        with_standard_floats(|| {
            budget.check()?;
            let dimension = self.model.dimension.ok_or_else(|| invalid("there are no shapes"))?;
            require_point(point, dimension)?;
            if point.iter().any(|value| value.abs() > LARGEST) {
                return Err(Error::new(ErrorKind::TooLarge, "the point is past 1e50"));
            }
            projection::project(&self.model.spans, &self.model.tree, padded(point), dimension, budget)
        })
    }

    /// Within the `part` of each leaf.
    fn hits<'a>(
        &'a self,
        point: &[f64],
        tolerance: f64,
        part: impl Fn(&'a Leaf) -> Option<Cow<'a, Leaf>>,
        budget: &Budget,
    ) -> Result<Vec<Hit>> {
        require_tolerance(tolerance)?;
        require_point(point, self.model.dimension.unwrap_or(point.len()))?;
        if tolerance > LARGEST && point.iter().any(|value| value.abs() > LARGEST) {
            return Err(Error::new(ErrorKind::TooLarge, "the point and the tolerance are both past 1e50"));
        }
        let (point, mut pieces) = (padded(point), Vec::new());
        let spans = &self.model.spans;
        for rough in self.model.tree.near(point, tolerance) {
            let target = Target::new(&spans[rough.span], point, tolerance);
            if rough.guess(target.point, target.tolerance).is_some() {
                for leaf in rough.regular_tree(spans, budget)?.near(point, tolerance).filter_map(&part) {
                    cover::add_pieces(&leaf, target, &mut pieces, budget)?;
                }
            }
        }
        if pieces.len() <= 1 {
            return pieces.chunks(1).map(|place| Hit::new(place, budget)).collect();
        }
        let places = places::joined(pieces, budget)?;
        let mut hits = places.iter().map(|place| Hit::new(place, budget)).try_vec()?;
        hits.arrange_by(Hit::order);
        Ok(hits)
    }

    /// [`locate`](Self::locate) for each point, in parallel if there are many.
    ///
    /// # Errors
    /// That of the first point that has one, with its number, and those of the budget.
    pub fn locate_all(
        &self,
        points: &[impl AsRef<[f64]> + Sync],
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Vec<Vec<Hit>>> {
        require_tolerance(tolerance)?;
        let _memory = budget.reserve::<(Vec<Hit>, Hit)>(points.len())?;
        let chunks: Vec<_> = points.chunks(POINTS_PER_TASK).collect();
        let task = |number: usize| {
            budget.check()?;
            let locate = |(point, index): (&_, usize)| {
                self.locate_with(AsRef::as_ref(point), tolerance, budget).map_err(|error| {
                    if error.is_budget() {
                        error
                    } else {
                        Error::new(error.kind(), format!("point {index}: {error}"))
                    }
                })
            };
            chunks[number].iter().zip(number * POINTS_PER_TASK..).map(locate).try_vec()
        };
        budget.check()?;
        Ok(map_tasks(chunks.len(), true, task)?.into_iter().flatten().collect())
    }
}

impl fmt::Debug for Locator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (spans, cells) = (self.model.spans.len(), self.model.tree.leaves.len());
        f.debug_struct("Locator").field("spans", &spans).field("cells", &cells).finish_non_exhaustive()
    }
}
