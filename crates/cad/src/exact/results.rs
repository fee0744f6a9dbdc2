//! What the exact queries give.

use std::fmt;

use super::parameter::Parameter;
use crate::text::joined;

/// A connected part of the parameters of a point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// `[t]` on a curve, `[u, v]` on a patch.
    Point(Vec<Parameter>),
    /// An arc in the domain of a patch, such as a collapsed edge: u at its start and end, then v at its
    /// start and end. Neither turns back in between.
    Arc(Box<[[Parameter; 2]; 2]>),
    /// The whole domain: the shape is this one point.
    Everywhere,
}

/// How two shapes meet at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contact {
    /// At an angle.
    Transversal,
    /// With a common tangent. Where a curve stands still, its tangent is the limit of those nearby.
    Tangent,
    /// Where the parametrization of a patch has no normal, or on a curve that is a single point.
    Singular,
}

/// An isolated pair of parameters at which two curves, or two parts of one, meet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Crossing {
    pub(crate) parameters: [Parameter; 2],
    pub(crate) contact: Contact,
}

/// A stretch that two curves, or two parts of one, share. Neither turns back within it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overlap {
    pub(crate) ranges: [[Parameter; 2]; 2],
}

/// All that two curves have in common.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CurveIntersections {
    pub(crate) crossings: Vec<Crossing>,
    pub(crate) overlaps: Vec<Overlap>,
}

/// A parameter at which a curve stands still.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cusp {
    pub(crate) parameter: Parameter,
    pub(crate) reverses: bool,
}

/// An isolated parameter of a curve or line at which it meets a patch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatchCrossing {
    pub(crate) parameter: Parameter,
    pub(crate) on_patch: Place,
    pub(crate) contact: Contact,
}

/// All that a curve or line has in common with a patch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatchIntersections {
    pub(crate) crossings: Vec<PatchCrossing>,
    pub(crate) overlaps: Vec<[Parameter; 2]>,
}

impl Place {
    /// The parameters, if it is a single point.
    pub fn as_point(&self) -> Option<&[Parameter]> {
        if let Self::Point(parameters) = self { Some(parameters) } else { None }
    }
}

impl Crossing {
    /// The parameter on the first curve and on the second.
    pub fn parameters(&self) -> &[Parameter; 2] {
        &self.parameters
    }

    /// Whether the curves touch or cross at an angle.
    pub fn contact(&self) -> Contact {
        self.contact
    }
}

impl Overlap {
    /// Its start and end on the first curve, which do not fall.
    pub fn first(&self) -> &[Parameter; 2] {
        &self.ranges[0]
    }

    /// The parameters of the same two points on the second curve, which fall if it runs the other way.
    pub fn second(&self) -> &[Parameter; 2] {
        &self.ranges[1]
    }
}

impl CurveIntersections {
    /// The crossings by rising parameter on the first curve, but for those with both parameters in one overlap.
    pub fn crossings(&self) -> &[Crossing] {
        &self.crossings
    }

    /// The overlaps, by rising start on the first curve.
    pub fn overlaps(&self) -> &[Overlap] {
        &self.overlaps
    }
}

impl Cusp {
    /// Where the derivative is zero.
    pub fn parameter(&self) -> &Parameter {
        &self.parameter
    }

    /// Whether the curve leaves in the direction from which it came. It does not at an end of its domain.
    pub fn reverses(&self) -> bool {
        self.reverses
    }
}

impl PatchCrossing {
    /// The parameter on the curve or line.
    pub fn parameter(&self) -> &Parameter {
        &self.parameter
    }

    /// The parameters on the patch.
    pub fn on_patch(&self) -> &Place {
        &self.on_patch
    }

    /// Whether the curve touches the patch or passes through it at an angle.
    pub fn contact(&self) -> Contact {
        self.contact
    }
}

impl PatchIntersections {
    pub(crate) const NONE: Self = Self { crossings: Vec::new(), overlaps: Vec::new() };

    /// The crossings outside the overlaps, by rising parameter on the curve.
    pub fn crossings(&self) -> &[PatchCrossing] {
        &self.crossings
    }

    /// The greatest ranges of the curve's parameter over which it lies in the patch, rising.
    pub fn overlaps(&self) -> &[[Parameter; 2]] {
        &self.overlaps
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point(parameters) => write!(f, "({})", joined(parameters, ", ")),
            Self::Arc(ranges) => {
                let [[u0, u1], [v0, v1]] = &**ranges;
                write!(f, "the arc from ({u0}, {v0}) to ({u1}, {v1})")
            }
            Self::Everywhere => f.write_str("the whole domain"),
        }
    }
}

impl fmt::Display for Contact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Transversal => "transversal",
            Self::Tangent => "tangent",
            Self::Singular => "singular",
        })
    }
}

impl fmt::Display for Crossing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {} and {}", self.contact, self.parameters[0], self.parameters[1])
    }
}

impl fmt::Display for Overlap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [[a, b], [c, d]] = &self.ranges;
        write!(f, "overlap of [{a}, {b}] with [{c}, {d}]")
    }
}

impl fmt::Display for Cusp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", if self.reverses { "reversal" } else { "halt" }, self.parameter)
    }
}

impl fmt::Display for PatchCrossing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {} and {}", self.contact, self.parameter, self.on_patch)
    }
}

impl fmt::Display for CurveIntersections {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        list(f, &self.crossings, self.overlaps.iter().map(Overlap::to_string))
    }
}

impl fmt::Display for PatchIntersections {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        list(
            f,
            &self.crossings,
            self.overlaps.iter().map(|[start, end]| format!("overlap on [{start}, {end}]")),
        )
    }
}

fn list(
    f: &mut fmt::Formatter<'_>,
    crossings: &[impl ToString],
    overlaps: impl Iterator<Item = String>,
) -> fmt::Result {
    let all = joined(crossings.iter().map(ToString::to_string).chain(overlaps), "; ");
    f.write_str(if all.is_empty() { "none" } else { &all })
}
