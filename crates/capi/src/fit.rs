//! Primitives and equations that are within a tolerance of a shape.

use luroth::cad::{ImplicitPiece, PieceLimits, Primitive, Recognition, recognize_together};

use crate::budget::LurothBudget;
use crate::pointers::{In, Out};
use crate::shape::{LurothShape, all_shapes, padded};
use crate::status::{Failure, LurothStatus, Outcome, guarded};

/// What a shape is. Later versions may add values.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub enum LurothKind {
    /// No primitive was found.
    #[default]
    None = 0,
    /// Through the origin, along the axis.
    Line = 1,
    /// About the origin, across the axis.
    Circle = 2,
    /// The same, with the radius along the major axis and the minor radius across that.
    Ellipse = 3,
    /// Through the origin, across the axis.
    Plane = 4,
    /// About the origin.
    Sphere = 5,
    /// About the line through the origin along the axis.
    Cylinder = 6,
    /// With its apex at the origin. It opens along the axis.
    Cone = 7,
    /// A circle of the minor radius, whose centre turns about the origin at the radius.
    Torus = 8,
}

/// A primitive without a border. What its kind does not have is 0, and so is z in the plane.
#[repr(C)]
#[derive(Debug, Default)]
pub struct LurothPrimitive {
    /// Its kind, which says what the rest means.
    pub kind: LurothKind,
    /// A proved bound on the distance to it from every point of the shapes.
    pub deviation: f64,
    /// A point.
    pub origin: [f64; 3],
    /// A unit vector.
    pub axis: [f64; 3],
    /// A unit vector, for an ellipse.
    pub major_axis: [f64; 3],
    /// A length.
    pub radius: f64,
    /// A length, for an ellipse or a torus.
    pub minor_radius: f64,
    /// Between a cone's axis and its lines, in radians.
    pub half_angle: f64,
}

/// Whether every point of a shape is within a tolerance of another.
#[repr(C)]
#[derive(Debug)]
pub struct LurothProximity {
    /// The answer.
    pub within: bool,
    /// If so, a proved bound on the distance.
    pub deviation: f64,
    /// If not, a point that is too far.
    pub point: [f64; 3],
    /// The parameters of that point.
    pub parameters: [f64; 2],
}

/// Pieces that cover a shape, each with an equation.
#[derive(Debug)]
pub struct LurothPieces(Vec<ImplicitPiece>);

/// One of them. Its equation is a polynomial in (point − origin)/scale, whose gradient is proved not to vanish
/// within the tolerance of the piece. It is positive on the side of the normal, or on a curve's right.
#[repr(C)]
#[derive(Debug)]
pub struct LurothPiece {
    /// The least value of each parameter. On a curve the second is 0.
    pub low: [f64; 2],
    /// The greatest.
    pub high: [f64; 2],
    /// A proved bound on the distance from every point of the piece to the equation's zeros.
    pub deviation: f64,
    /// In the plane its z is 0.
    pub origin: [f64; 3],
    /// A length.
    pub scale: f64,
    /// The total degree.
    pub degree: usize,
    /// The number of terms.
    pub term_count: usize,
}

impl From<Recognition> for LurothPrimitive {
    fn from(found: Recognition) -> Self {
        let primitive = found.primitive();
        let of_kind = |kind| Self {
            kind,
            deviation: found.deviation(),
            origin: primitive.origin(),
            axis: primitive.axis().unwrap_or_default(),
            radius: primitive.radius().unwrap_or_default(),
            minor_radius: primitive.minor_radius().unwrap_or_default(),
            ..Self::default()
        };
        match *primitive {
            Primitive::Line { .. } => of_kind(LurothKind::Line),
            Primitive::Circle { .. } => of_kind(LurothKind::Circle),
            Primitive::Ellipse { major_axis, .. } => Self { major_axis, ..of_kind(LurothKind::Ellipse) },
            Primitive::Plane { .. } => of_kind(LurothKind::Plane),
            Primitive::Sphere { .. } => of_kind(LurothKind::Sphere),
            Primitive::Cylinder { .. } => of_kind(LurothKind::Cylinder),
            Primitive::Cone { half_angle, .. } => Self { half_angle, ..of_kind(LurothKind::Cone) },
            Primitive::Torus { .. } => of_kind(LurothKind::Torus),
            _ => Self::default(),
        }
    }
}

/// The simplest primitive that is found within `tolerance` of every point of `count` shapes, which are all curves or
/// all surfaces.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_recognize(
    shapes: In<In<LurothShape>>,
    count: usize,
    tolerance: f64,
    budget: In<LurothBudget>,
    primitive: Out<LurothPrimitive>,
) -> LurothStatus {
    guarded(|| {
        primitive.require()?;
        let found = recognize_together(all_shapes(&shapes, count)?, tolerance, &budget.start())?;
        primitive.set(found.map(Into::into).unwrap_or_default());
        Ok(())
    })
}

/// Whether every point of `shape` is within `tolerance` of `other`, however they are parametrized.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_lies_on(
    shape: In<LurothShape>,
    other: In<LurothShape>,
    tolerance: f64,
    budget: In<LurothBudget>,
    proximity: Out<LurothProximity>,
) -> LurothStatus {
    guarded(|| {
        proximity.require()?;
        let found = shape.get()?.shape().lies_on(other.get()?.shape(), tolerance, &budget.start())?;
        proximity.set(LurothProximity {
            within: found.is_within(),
            deviation: found.deviation().unwrap_or_default(),
            point: padded(found.far_point().unwrap_or_default()),
            parameters: padded(found.far_parameters().unwrap_or_default()),
        });
        Ok(())
    })
}

/// Equations of the lowest degree that are within `tolerance` of a surface in space or a curve in the plane.
/// `highest_degree` is up to 8, or 0 for 4. `most_pieces` is 0 for 10,000.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_approximate_implicit(
    shape: In<LurothShape>,
    tolerance: f64,
    highest_degree: usize,
    most_pieces: usize,
    budget: In<LurothBudget>,
    pieces: Out<*mut LurothPieces>,
) -> LurothStatus {
    guarded(|| {
        pieces.require()?;
        let limits = PieceLimits::default();
        let limits = if highest_degree > 0 { limits.degree(highest_degree) } else { limits };
        let limits = if most_pieces > 0 { limits.pieces(most_pieces) } else { limits };
        pieces.give(LurothPieces(shape.get()?.shape().approximate_implicit(
            tolerance,
            limits,
            &budget.start(),
        )?));
        Ok(())
    })
}

impl In<LurothPieces> {
    fn piece(&self, index: usize) -> Outcome<&ImplicitPiece> {
        self.get()?.0.get(index).ok_or_else(|| Failure::invalid("there is no piece with this index"))
    }
}

/// The number of pieces.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_pieces_count(pieces: In<LurothPieces>) -> usize {
    pieces.optional().map_or(0, |pieces| pieces.0.len())
}

/// One piece. Each of the three results may be null. `exponents` gets one for each coordinate, term after term, and
/// `coefficients` one for each term.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_pieces_get(
    pieces: In<LurothPieces>,
    index: usize,
    piece: Out<LurothPiece>,
    exponents: Out<u32>,
    coefficients: Out<f64>,
) -> LurothStatus {
    guarded(|| {
        let found = pieces.piece(index)?;
        let (equation, [low, high]) = (
            found.equation(),
            [0, 1].map(|end| padded(&found.domain().iter().map(|ends| ends[end]).collect::<Vec<_>>())),
        );
        piece.set(LurothPiece {
            low,
            high,
            deviation: found.deviation(),
            origin: padded(equation.origin()),
            scale: equation.scale(),
            degree: equation.degree(),
            term_count: equation.terms().len(),
        });
        exponents.fill(equation.terms().flat_map(|(exponents, _)| exponents).copied());
        coefficients.fill(equation.terms().map(|(_, coefficient)| coefficient));
        Ok(())
    })
}

/// The value of one piece's equation at a point that has `dimension` coordinates. `gradient`, which may be null,
/// gets as many derivatives.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_pieces_evaluate(
    pieces: In<LurothPieces>,
    index: usize,
    point: In<f64>,
    dimension: usize,
    value: Out<f64>,
    gradient: Out<f64>,
) -> LurothStatus {
    guarded(|| {
        value.require()?;
        let (equation, point) = (pieces.piece(index)?.equation(), point.slice(dimension)?);
        value.set(equation.value(point)?);
        if gradient.require().is_ok() {
            gradient.fill(equation.gradient(point)?.into_iter().take(dimension));
        }
        Ok(())
    })
}

/// Frees pieces.
#[unsafe(no_mangle)]
pub extern "C" fn luroth_pieces_free(pieces: Out<LurothPieces>) {
    pieces.free();
}
