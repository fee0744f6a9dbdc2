//! The exact image of a parametrization, and the points of its variety that it misses.

mod boundary;
mod curve;
mod holes;
mod points;
mod surface;
#[cfg(test)]
mod tests;

use std::fmt;

use luroth_arith::internal::Route;
use luroth_arith::{Budget, CharZero, Rationals, Result, precompiled};
use luroth_charset::internal::projected;
use luroth_charset::{ConstructibleSet, QuasiVariety};
use luroth_poly::Ring;

use crate::charts::Chart;
use crate::modular::jacobian::Jacobian;
use crate::{Method, Options, Parametrization};

/// The work that Wu's projection gets on a surface. Where that is enough, it has the tidier description.
const PROJECTION_TURN: u64 = 20_000_000;

/// The points that a [`Parametrization`] reaches, and those of its variety that it does not.
///
/// Parameters and points range over the complex numbers. A real point of the image may thus have only
/// complex parameters.
#[derive(Clone, Debug)]
pub struct Image<K: CharZero = Rationals> {
    reached: ConstructibleSet<K>,
    missing: ConstructibleSet<K>,
}

impl<K: CharZero> Parametrization<K> {
    /// The exact image, proved.
    ///
    /// ```
    /// let circle: luroth::Parametrization = "x = (1-t^2)/(1+t^2), y = 2*t/(1+t^2)".parse()?;
    /// let image = circle.image()?;
    /// assert_eq!(image.to_string(), "image:\n  x^2 + y^2 - 1 = 0, x + 1 != 0\nmissing:\n  (x, y) = (-1, 0)");
    /// assert!(image.contains(&[1.into(), 0.into()])?);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`image_with`](Self::image_with).
    pub fn image(&self) -> Result<Image<K>> {
        self.image_with(&Options::default())
    }

    /// The same within a budget.
    ///
    /// With one parameter it costs little more than the implicit ideal, which the chosen method computes. A surface misses
    /// only what the boundary of its parameter plane maps to, and `Auto` looks there. Any other map, or another method, takes
    /// Wu's projection of the graph. Its cost grows steeply with the degree, so give it a deadline.
    ///
    /// An [angle](Self::angles) takes all its values, the half turn too.
    ///
    /// # Errors
    /// `NotApplicable` for a family, `ExponentOverflow`, and as for [`implicit_ideal_with`](Self::implicit_ideal_with).
    pub fn image_with(&self, options: &Options) -> Result<Image<K>> {
        precompiled!(K, Parametrization::<K>::find_image as fn(&_, &_) -> _)(self, options)
    }

    fn find_image(&self, options: &Options) -> Result<Image<K>> {
        let budget = &options.budget;
        budget.check()?;
        self.require_member("the image")?;
        if self.parameter_count() == 1 {
            return if self.angles().is_empty() {
                curve::image(self, options)
            } else {
                curve::of_an_angle(self, options)
            };
        }
        let projection = Route::new("Wu's projection of the graph", budget);
        if options.method != Method::Auto
            || self.parameter_count() != 2
            || Jacobian::new(self.functions(), budget)?.rank() < 2
        {
            return projection.run(|| by_projection(self, budget));
        }
        match projection.turn(PROJECTION_TURN, || by_projection(self, budget).map(Some))?.answer() {
            Some(image) => Ok(image),
            None => Route::new("image of the boundary", budget).run(|| surface::image(self, options)),
        }
    }
}

fn by_projection<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Image<K>> {
    let graphs = map.charts(budget)?.iter().map(graph).collect::<Result<Vec<_>>>()?;
    let reached =
        projected(graphs[0].ring(), &graphs, &(0..map.parameter_count()).collect::<Vec<_>>(), budget)?;
    Ok(Image { missing: reached.closure(budget)?.difference(&reached, budget)?, reached })
}

/// The graph of what a chart adds to the earlier ones.
fn graph<K: CharZero>(chart: &Chart<K>) -> Result<QuasiVariety<K>> {
    let ring = chart.map.graph_ring()?;
    let mut equations = chart.map.graph_equations(&ring)?;
    equations.extend(points::moved(&chart.inverted, &ring)?);
    let nonzero = chart.map.functions().iter().map(|f| f.denominator()).chain(&chart.gaps);
    QuasiVariety::new(&ring, equations, nonzero.map(|f| f.to_ring(&ring)).collect::<Result<_>>()?)
}

impl<K: CharZero> Image<K> {
    /// The ring of the coordinates.
    pub fn ring(&self) -> &Ring<K> {
        self.reached.ring()
    }

    /// The image as a union of quasi-varieties. The equations of the first are the implicit ideal.
    pub fn reached(&self) -> &ConstructibleSet<K> {
        &self.reached
    }

    /// The variety without the image. It has a lower dimension, and is empty if the map is onto.
    pub fn missing(&self) -> &ConstructibleSet<K> {
        &self.missing
    }

    /// Whether some values of the parameters give `point`.
    ///
    /// # Errors
    /// `InvalidArgument` or `NotInField` unless there is one field element for each coordinate.
    pub fn contains(&self, point: &[K::Element]) -> Result<bool> {
        self.reached.contains(point, &Budget::default())
    }
}

impl<K: CharZero> fmt::Display for Image<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (heading, set) in [("image:", &self.reached), ("\nmissing:", &self.missing)] {
            write!(f, "{heading}{}", if set.is_empty() { " nothing" } else { "" })?;
            for piece in set.pieces() {
                write!(f, "\n  {}", as_point(piece).unwrap_or_else(|| piece.to_string()))?;
            }
        }
        Ok(())
    }
}

/// A piece that is one point with coordinates in the field, as `(x, y) = (-1, 0)`.
fn as_point<K: CharZero>(piece: &QuasiVariety<K>) -> Option<String> {
    let names = piece.ring().variables();
    let value = |variable: usize| {
        let f = piece.equations().iter().find(|f| f.total_degree() == 1 && f.degree_in(variable) == 1)?;
        Some(-&f.monic().coefficient_in(variable, 0))
            .filter(|value| value.is_constant())
            .map(|value| value.to_string())
    };
    let values = (0..names.len()).map(value).collect::<Option<Vec<_>>>()?;
    Some(format!("({}) = ({})", names.join(", "), values.join(", ")))
}
