//! The names that ISO 10303-42 gives to curves and to surfaces.

/// How the knots of a B-spline are given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum KnotKind {
    Listed,
    Bezier,
    Uniform,
    QuasiUniform,
}

pub(in crate::input) struct Family {
    pub(super) noun: &'static str,
    pub(super) parameter_count: usize,
    /// The supertype with the degrees and the control points, and the number of its attributes.
    pub(super) common: (&'static str, usize),
    pub(super) rational: &'static str,
    pub(super) knot_kinds: [(&'static str, KnotKind); 4],
    pub(super) offsets: &'static [&'static str],
    /// Kinds that are a part of their first attribute.
    pub(super) trimmings: &'static [&'static str],
    /// Kinds with a geometry of their own that is not read.
    pub(super) others: &'static [&'static str],
}

pub(in crate::input) const CURVES: Family = Family {
    noun: "curve",
    parameter_count: 1,
    common: ("B_SPLINE_CURVE", 5),
    rational: "RATIONAL_B_SPLINE_CURVE",
    knot_kinds: [
        ("B_SPLINE_CURVE_WITH_KNOTS", KnotKind::Listed),
        ("BEZIER_CURVE", KnotKind::Bezier),
        ("UNIFORM_CURVE", KnotKind::Uniform),
        ("QUASI_UNIFORM_CURVE", KnotKind::QuasiUniform),
    ],
    offsets: &["OFFSET_CURVE_2D", "OFFSET_CURVE_3D"],
    trimmings: &["TRIMMED_CURVE"],
    others: &[
        "LINE",
        "CIRCLE",
        "ELLIPSE",
        "PARABOLA",
        "HYPERBOLA",
        "POLYLINE",
        "CLOTHOID",
        "CIRCULAR_INVOLUTE",
        "OFFSET_CURVE_2D",
        "OFFSET_CURVE_3D",
        "CURVE_REPLICA",
        "LOCALLY_REFINED_SPLINE_CURVE",
        "TESSELLATED_CURVE_SET",
    ],
};

pub(in crate::input) const SURFACES: Family = Family {
    noun: "surface",
    parameter_count: 2,
    common: ("B_SPLINE_SURFACE", 7),
    rational: "RATIONAL_B_SPLINE_SURFACE",
    knot_kinds: [
        ("B_SPLINE_SURFACE_WITH_KNOTS", KnotKind::Listed),
        ("BEZIER_SURFACE", KnotKind::Bezier),
        ("UNIFORM_SURFACE", KnotKind::Uniform),
        ("QUASI_UNIFORM_SURFACE", KnotKind::QuasiUniform),
    ],
    offsets: &["OFFSET_SURFACE"],
    trimmings: &["RECTANGULAR_TRIMMED_SURFACE", "CURVE_BOUNDED_SURFACE"],
    others: &[
        "PLANE",
        "CYLINDRICAL_SURFACE",
        "CONICAL_SURFACE",
        "SPHERICAL_SURFACE",
        "TOROIDAL_SURFACE",
        "DEGENERATE_TOROIDAL_SURFACE",
        "DUPIN_CYCLIDE_SURFACE",
        "SURFACE_OF_REVOLUTION",
        "SURFACE_OF_LINEAR_EXTRUSION",
        "SURFACE_CURVE_SWEPT_SURFACE",
        "FIXED_REFERENCE_SWEPT_SURFACE",
        "OFFSET_SURFACE",
        "SURFACE_REPLICA",
        "LOCALLY_REFINED_SPLINE_SURFACE",
        "TRIANGULATED_FACE",
        "COMPLEX_TRIANGULATED_FACE",
        "TRIANGULATED_SURFACE_SET",
        "COMPLEX_TRIANGULATED_SURFACE_SET",
    ],
};

impl Family {
    pub(super) fn is_spline(&self, keyword: &str) -> bool {
        keyword == self.common.0
            || keyword == self.rational
            || self.knot_kinds.iter().any(|&(name, _)| name == keyword)
    }
}
