//! Geometric results as tuples, in the order of the fields of their Python classes.

use luroth::cad::{Contact, ImplicitPiece, MeetingPoint, Meetings, Parameter, Place, Primitive, Recognition};

use crate::number::{Exact, exact};

/// The shape, both parameters, the point, the contact and the distance.
pub(super) type Crossing = (usize, f64, Vec<f64>, Vec<f64>, &'static str, f64);
/// The crossings, and the two ends of each overlap.
pub(super) type Met = (Vec<Crossing>, Vec<[Crossing; 2]>);
/// The kind, its vectors and its numbers, and the deviation.
pub(super) type Recognized = (&'static str, Vec<[f64; 3]>, Vec<f64>, f64);
/// The domain and the deviation, and the equation's origin, scale and terms.
pub(super) type Piece = (Vec<[f64; 2]>, f64, Vec<f64>, f64, Vec<(Vec<u32>, f64)>);
/// The two bounds on a real algebraic number.
pub(super) type Bounds = Vec<Exact>;

fn crossing(point: &MeetingPoint) -> Crossing {
    let contact = match point.contact() {
        Contact::Transversal => "transversal",
        Contact::Tangent => "tangent",
        _ => "singular",
    };
    (point.shape(), point.first(), point.second().to_vec(), point.point().to_vec(), contact, point.distance())
}

pub(super) fn met(meetings: Meetings) -> Met {
    let overlaps = meetings.overlaps().iter().map(|overlap| overlap.ends().each_ref().map(crossing));
    (meetings.crossings().iter().map(crossing).collect(), overlaps.collect())
}

pub(super) fn recognized(found: Recognition) -> Recognized {
    let primitive = found.primitive();
    let mut vectors: Vec<_> = [primitive.origin()].into_iter().chain(primitive.axis()).collect();
    let mut numbers: Vec<_> = primitive.radius().into_iter().chain(primitive.minor_radius()).collect();
    match *primitive {
        Primitive::Ellipse { major_axis, .. } => vectors.push(major_axis),
        Primitive::Cone { half_angle, .. } => numbers.push(half_angle),
        _ => {}
    }
    (primitive.kind(), vectors, numbers, found.deviation())
}

pub(super) fn piece(piece: &ImplicitPiece) -> Piece {
    let equation = piece.equation();
    let terms = equation.terms().map(|(monomial, coefficient)| (monomial.to_vec(), coefficient)).collect();
    (piece.domain().to_vec(), piece.deviation(), equation.origin().to_vec(), equation.scale(), terms)
}

pub(super) fn bounds(parameter: &Parameter) -> Bounds {
    exact(parameter.bounds())
}

/// The parameters of its start and of its end, which a point has alike and the whole domain lacks.
pub(super) fn place(place: &Place) -> Option<[Vec<Bounds>; 2]> {
    match place {
        Place::Point(parameters) => Some([(); 2].map(|()| parameters.iter().map(bounds).collect())),
        Place::Arc(ranges) => {
            Some([0, 1].map(|end| ranges.iter().map(|range| bounds(&range[end])).collect()))
        }
        _ => None,
    }
}
