//! Whether one shape lies on another within a tolerance.
//!
//! Each part of the first is paired with the second by projecting a few of its points, and interpolating their
//! parameters. The pairing is bilinear where the two are parametrized alike, and cubic otherwise. If no
//! pairing is near enough, either a point is proved to be too far or the part is halved.

mod projection;

use std::array::from_fn;

use luroth_arith::internal::methods::*;
use luroth_arith::internal::with_standard_floats;
use luroth_arith::{Budget, Result};

use self::projection::{Nearness, Projector};
use super::bound::separation::Pairing;
use super::prepare;
use super::proximity::{Proximity, undecided};
use crate::float::enclosure::{Enclosure, Part};
use crate::float::function::ControlValues;
use crate::float::interval::Interval;
use crate::float::net::Net;
use crate::float::vector::{Vector, norm, sub};
use crate::shape::Shape;
use crate::shape::bernstein::{line_starts, stride};

/// The most halvings that lead to one part, and the most in all.
const DEEPEST: usize = 120;
const MOST_HALVINGS: usize = 1 << 18;

/// The lines along each parameter on which a pairing is tried before its proof.
const TRIAL_LINES: usize = 5;

/// Interpolation at nodes inside the unit interval, which avoid a pole on its end: the nodes, and the matrix
/// that takes values there to Bézier coefficients.
struct Interpolation {
    nodes: &'static [f64],
    matrix: &'static [&'static [f64]],
}

const CONSTANT: Interpolation = Interpolation { nodes: &[0.0], matrix: &[&[1.0]] };
const LINEAR: Interpolation =
    Interpolation { nodes: &[0.125, 0.875], matrix: &[&[7.0 / 6.0, -1.0 / 6.0], &[-1.0 / 6.0, 7.0 / 6.0]] };
const CUBIC: Interpolation = Interpolation {
    nodes: &[0.0625, 0.3125, 0.6875, 0.9375],
    matrix: &[
        &[165.0 / 112.0, -11.0 / 16.0, 5.0 / 16.0, -11.0 / 112.0],
        &[-449.0 / 336.0, 2561.0 / 720.0, -259.0 / 144.0, 971.0 / 1680.0],
        &[971.0 / 1680.0, -259.0 / 144.0, 2561.0 / 720.0, -449.0 / 336.0],
        &[-11.0 / 112.0, 5.0 / 16.0, -11.0 / 16.0, 165.0 / 112.0],
    ],
};

impl Shape<'_> {
    /// Whether every point is within `tolerance` of `other`, however the two are parametrized. A curve may lie on
    /// a curve or on a surface. Two shapes coincide within the tolerance if each lies on the other.
    ///
    /// ```
    /// use luroth::Budget;
    /// use luroth::cad::{BezierCurve, ControlPoints, Conversion::Exact};
    ///
    /// let arch = BezierCurve::new(ControlPoints::new([[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]], Exact)?)?;
    /// let raised = [[0.0, 0.0], [2.0 / 3.0, 2.0 / 3.0], [4.0 / 3.0, 2.0 / 3.0], [2.0, 0.0]];
    /// let raised = BezierCurve::new(ControlPoints::new(raised, Exact)?)?;
    /// assert!(!arch.same_variety(&raised, &Budget::default())?);
    /// assert!(arch.lies_on(&raised, 1e-12, &Budget::default())?.is_within());
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` if one is in the plane and the other in space. `TooLarge` if 262,144 halvings show
    /// neither, as when the greatest distance is all but equal to the tolerance. As for [`recognize`](Self::recognize).
    pub fn lies_on<'b>(
        self,
        other: impl Into<Shape<'b>>,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Proximity> {
        let other = other.into();
        with_standard_floats(|| proximity(self, other, tolerance, budget))
    }
}

fn proximity(shape: Shape<'_>, other: Shape<'_>, tolerance: f64, budget: &Budget) -> Result<Proximity> {
    let (shapes, tolerance) = prepare(&[shape, other], tolerance, budget)?;
    let (own, projector) = (&shapes[0].enclosure, Projector::new(&shapes[1]));
    let comparison = Comparison { own, other: &shapes[1].enclosure, projector, tolerance, budget };
    let mut pending: Vec<_> = shapes[0]
        .parts
        .iter()
        .rev()
        .map(|part| Pending { part: part.clone(), guess: None, depth: 0 })
        .collect();
    let (mut deviation, mut halvings, mut is_decided, mut last_foot) = (0.0f64, 0, true, None);
    while let Some(Pending { part, guess, depth }) = pending.pop() {
        match comparison.examine(&part, guess.or(last_foot))? {
            Outcome::Within { bound, foot } => (deviation, last_foot) = (deviation.max(bound), Some(foot)),
            Outcome::Beyond { at } => {
                return Ok(Proximity::beyond(shape, own, part.parameters(at), part.net.jet(at).point));
            }
            // Another part may still have a point that is clearly too far.
            Outcome::Halve { .. } if depth == DEEPEST || halvings == MOST_HALVINGS => is_decided = false,
            Outcome::Halve { axis, foot } => {
                halvings += 1;
                pending.extend(part.halves(axis).map(|part| Pending {
                    part,
                    guess: Some(foot),
                    depth: depth + 1,
                }));
            }
        }
    }
    if is_decided { Ok(Proximity::within(own, deviation)) } else { Err(undecided()) }
}

struct Pending {
    part: Part,
    /// Parameters of the other shape near it.
    guess: Option<[f64; 2]>,
    depth: usize,
}

/// What is found of one part. A `foot` is the other shape's parameters nearest to its centre.
enum Outcome {
    Within { bound: f64, foot: [f64; 2] },
    Beyond { at: [f64; 2] },
    Halve { axis: usize, foot: [f64; 2] },
}

struct Comparison<'a> {
    own: &'a Enclosure,
    other: &'a Enclosure,
    projector: Projector<'a>,
    tolerance: f64,
    budget: &'a Budget,
}

/// The gaps that a pairing leaves on a grid over a part.
struct Trial {
    degrees: [usize; 2],
    gaps: Vec<Vector>,
}

impl Comparison<'_> {
    fn examine(&self, part: &Part, guess: Option<[f64; 2]>) -> Result<Outcome> {
        // The point that is given must be too far although it is rounded.
        let beyond = self.tolerance + 2.0 * self.own.error(part);
        let centre = part.net.degrees.map(|degree| if degree == 0 { 0.0 } else { 0.5 });
        let Nearness::Near(foot) =
            self.projector.nearness(part.net.jet(centre).point, beyond, guess, self.budget)?
        else {
            return Ok(Outcome::Beyond { at: centre });
        };
        let (mut axis, mut worst) = (0, centre);
        for interpolation in [&LINEAR, &CUBIC] {
            let spread = self.pairing(part, foot, interpolation)?;
            // A pairing that ends on a knot would overrun it by rounding, and meet another polynomial there.
            let confined = self.confined(&spread, foot);
            for pairing in confined.iter().chain([&spread]) {
                let trial = self.trial(part, pairing)?;
                let gap;
                (worst, gap) = trial.worst();
                axis = trial.axis_to_halve();
                if gap <= self.tolerance {
                    let distance = pairing.distance(&part.net, self.other, self.tolerance, self.budget)?;
                    let bound = (Interval::from(distance) + self.own.error(part).into()).high;
                    if bound <= self.tolerance {
                        return Ok(Outcome::Within { bound, foot });
                    }
                    if let Some(axis) = self.axis_across_knots(pairing) {
                        return Ok(Outcome::Halve { axis, foot });
                    }
                }
            }
        }
        Ok(match self.projector.nearness(part.net.jet(worst).point, beyond, Some(foot), self.budget)? {
            Nearness::Beyond => Outcome::Beyond { at: worst },
            Nearness::Near(_) => Outcome::Halve { axis, foot },
        })
    }

    /// Interpolates the parameters of the projections of a grid of nodes, and keeps to the domain.
    fn pairing(&self, part: &Part, foot: [f64; 2], interpolation: &Interpolation) -> Result<Pairing> {
        let along = part.net.degrees.map(|degree| if degree == 0 { &CONSTANT } else { interpolation });
        let degrees = along.map(|interpolation| interpolation.nodes.len() - 1);
        let mut points = Vec::new();
        for at in along[0].nodes.iter().flat_map(|&u| along[1].nodes.iter().map(move |&v| [u, v])) {
            let [u, v] = self.projector.descend(part.net.jet(at).point, foot, self.budget)?.parameters;
            points.push([u - foot[0], v - foot[1], 0.0, 1.0]);
        }
        for (axis, interpolation) in along.iter().enumerate() {
            let stride = stride(degrees, axis);
            for start in line_starts(degrees, axis) {
                let values: Vec<_> = (0..=degrees[axis]).map(|i| points[start + i * stride]).collect();
                for (i, row) in interpolation.matrix.iter().enumerate() {
                    (0..2).for_each(|k| {
                        points[start + i * stride][k] =
                            row.iter().zip(&values).map(|(share, value)| share * value[k]).sum()
                    });
                }
            }
        }
        Ok(clamped(Net { degrees, points }, foot, self.other.domain()))
    }

    /// `pairing` within the span of `foot`, if it runs over others.
    fn confined(&self, pairing: &Pairing, foot: [f64; 2]) -> Option<Pairing> {
        let span = self.other.span(from_fn(|axis| self.other.span_at(axis, foot[axis])));
        self.axis_across_knots(pairing).map(|_| clamped(pairing.net.clone(), foot, span.cell))
    }

    /// The part's axis along which `pairing` runs over most knots, if it runs over any.
    fn axis_across_knots(&self, pairing: &Pairing) -> Option<usize> {
        let crossed =
            |parameter: usize| pairing.spans(self.other, parameter).map_or(0, |[first, last]| last - first);
        let parameter = usize::from(crossed(1) > crossed(0));
        let values = pairing.net.points.iter().map(|point| point[parameter]).collect();
        let values = ControlValues { degrees: pairing.net.degrees, values, error: 0.0 };
        (crossed(parameter) > 0).then(|| usize::from(values.variation(1) > values.variation(0)))
    }

    fn trial(&self, part: &Part, pairing: &Pairing) -> Result<Trial> {
        let mut trial = Trial {
            degrees: part.net.degrees.map(|degree| if degree == 0 { 0 } else { TRIAL_LINES - 1 }),
            gaps: Vec::new(),
        };
        let count = (trial.degrees[0] + 1) * (trial.degrees[1] + 1);
        self.budget.spend(2 * count * part.net.pass_work())?;
        let gap = |at: [f64; 2]| {
            let offsets = pairing.net.jet(at).point;
            sub(
                part.net.jet(at).point,
                self.other.jet(from_fn(|axis| pairing.base[axis] + offsets[axis])).point,
            )
        };
        trial.gaps = (0..count).map(|index| gap(trial.position(index))).collect();
        Ok(trial)
    }
}

fn clamped(mut net: Net, base: [f64; 2], cell: [[f64; 2]; 2]) -> Pairing {
    for point in &mut net.points {
        (0..2).for_each(|axis| {
            point[axis] = point[axis].max(cell[axis][0] - base[axis]).min(cell[axis][1] - base[axis])
        });
    }
    Pairing { net, base }
}

impl Trial {
    fn position(&self, index: usize) -> [f64; 2] {
        let columns = self.degrees[1] + 1;
        [index / columns, index % columns].map(|line| line as f64 / (TRIAL_LINES - 1) as f64)
    }

    /// Where the gap is widest, and its width.
    fn worst(&self) -> ([f64; 2], f64) {
        let widths = self.gaps.iter().map(|&gap| norm(gap)).enumerate();
        let (index, width) = widths.max_by(|(_, a), (_, b)| a.total_cmp(b)).unwrap_or_default();
        (self.position(index), width)
    }

    /// The axis along which the gaps change most.
    fn axis_to_halve(&self) -> usize {
        let change = |axis: usize| {
            let coordinate = |k: usize| ControlValues {
                degrees: self.degrees,
                values: self.gaps.iter().map(|gap| gap[k]).collect(),
                error: 0.0,
            };
            (0..3).map(|k| coordinate(k).variation(axis)).sum::<f64>()
        };
        usize::from(self.degrees[0] == 0 || change(1) > change(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interpolation_gives_back_bezier_coefficients() {
        for Interpolation { nodes, matrix } in [LINEAR, CUBIC] {
            let points = [3.0, -1.0, 4.0, 1.5][..nodes.len()].iter().map(|&x| [x, 0.0, 0.0, 1.0]).collect();
            let net = Net { degrees: [nodes.len() - 1, 0], points };
            for (row, point) in matrix.iter().zip(&net.points) {
                let coefficient: f64 =
                    row.iter().zip(nodes).map(|(share, &t)| share * net.jet([t, 0.0]).point[0]).sum();
                assert!((coefficient - point[0]).abs() < 1e-14);
            }
        }
    }
}
