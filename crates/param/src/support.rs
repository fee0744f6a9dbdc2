//! Monomial supports and their improper index (Chionh, Gao and Shen, *Inherently Improper Surface
//! Parametric Supports*).

use std::fmt;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result, precompiled};
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, Ring};

use crate::lattice::Lattice;
use crate::{Options, Parametrization};

/// A set of exponent vectors. If their differences do not generate all integer vectors, every
/// parametrization with these monomials is improper, and a monomial substitution removes that.
///
/// ```
/// use luroth::Support;
///
/// let support = Support::new([[0, 0], [2, 0], [1, 1], [0, 2], [2, 2]])?;
/// assert_eq!((support.improper_index(), support.normalized_area()), (Some(2), Some(8)));
/// assert_eq!(support.monomials(), [[1, 1], [0, 2]]);
/// assert_eq!(support.shrunk()?.normalized_area(), Some(4));
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Support {
    points: Vec<Vec<u32>>,
    monomials: Vec<Vec<u32>>,
    index: Option<u64>,
}

impl<K: CharZero> Parametrization<K> {
    /// The monomials of the numerators over their least common denominator, and of that denominator.
    ///
    /// # Errors
    /// As for [`support_with`](Self::support_with).
    pub fn support(&self) -> Result<Support> {
        self.support_with(&Options::default())
    }

    /// As [`support`](Self::support), with a budget.
    ///
    /// # Errors
    /// `TooLarge` as for [`Support::new`], and those of the budget.
    pub fn support_with(&self, options: &Options) -> Result<Support> {
        precompiled!(K, Parametrization::<K>::find_support as fn(&_, &_) -> _)(self, options)
    }

    fn find_support(&self, options: &Options) -> Result<Support> {
        Support::within(
            self.homogeneous(&options.budget)?
                .iter()
                .flat_map(Polynomial::monomials)
                .map(|all| &all[..self.parameter_count()]),
            &options.budget,
        )
    }
}

impl Support {
    /// The set of these vectors.
    ///
    /// # Errors
    /// `InvalidArgument` if there are none or their lengths differ, and `TooLarge` if the index or
    /// the substitution's exponents overflow.
    pub fn new(points: impl IntoIterator<Item = impl AsRef<[u32]>>) -> Result<Self> {
        Self::within(points, &Budget::default())
    }

    fn within(points: impl IntoIterator<Item = impl AsRef<[u32]>>, budget: &Budget) -> Result<Self> {
        let mut points: Vec<Vec<u32>> = points.into_iter().map(|point| point.as_ref().to_vec()).collect();
        points.sort_unstable();
        points.dedup();
        if points.is_empty() || points.iter().any(|point| point.len() != points[0].len()) {
            return Err(Error::new(
                ErrorKind::InvalidArgument,
                "a support needs at least one point, and all of one length",
            ));
        }
        let lattice = lattice_of(&points, budget)?;
        let too_large = |_| Error::new(ErrorKind::TooLarge, "the support's index overflows");
        let index = lattice.index().map(|index| u64::try_from(&index).map_err(too_large)).transpose()?;
        let monomials = if index.is_some() { lattice.monomials()? } else { Vec::new() };
        Ok(Self { points, monomials, index })
    }

    /// The points, in lex order.
    pub fn points(&self) -> &[Vec<u32>] {
        &self.points
    }

    /// The degree of a general parametrization with this support, which divides that of every
    /// other; `None` if the points lie in a hyperplane, so that the parameters are dependent.
    pub fn improper_index(&self) -> Option<u64> {
        self.index
    }

    /// The exponents of the monomials that become the parameters of the [shrunk](Self::shrunk)
    /// support; none if the points lie in a hyperplane. They are a Hermite normal form.
    pub fn monomials(&self) -> &[Vec<u32>] {
        &self.monomials
    }

    /// The image under the shrinking transformation: the points in terms of [`monomials`](Self::monomials),
    /// moved to touch each coordinate plane. Its index is 1.
    ///
    /// # Errors
    /// `NotApplicable` if the points lie in a hyperplane, and `ExponentOverflow`.
    pub fn shrunk(&self) -> Result<Self> {
        if self.index.is_none() {
            return Err(Error::new(ErrorKind::NotApplicable, "the support lies in a hyperplane"));
        }
        let ring = Ring::rational((0..self.points[0].len()).map(|i| format!("t{i}")))?;
        let sum = ring.polynomial(self.points.iter().map(|point| (point, 1.into())))?;
        Self::new(lattice_of(&self.points, &Budget::default())?.shrink(&[sum], &ring)?[0].monomials())
    }

    /// The corners of the convex hull, anticlockwise from the least; `None` unless the points are in the plane.
    pub fn newton_polygon(&self) -> Option<Vec<[u32; 2]>> {
        let points: Vec<[u32; 2]> =
            self.points.iter().map(|point| point[..].try_into().ok()).collect::<Option<_>>()?;
        // Andrew's monotone chain.
        let half = |points: &mut dyn Iterator<Item = &[u32; 2]>| {
            let mut chain: Vec<[u32; 2]> = Vec::new();
            for &point in points {
                while matches!(chain[..], [.., a, b] if twice_area(a, b, point) <= 0) {
                    chain.pop();
                }
                chain.push(point);
            }
            chain.pop();
            chain
        };
        let corners = [half(&mut points.iter()), half(&mut points.iter().rev())].concat();
        Some(if corners.is_empty() { points } else { corners })
    }

    /// Twice the area of the [Newton polygon](Self::newton_polygon): the degree of a general surface
    /// with this support, times the improper index.
    pub fn normalized_area(&self) -> Option<u128> {
        let corners = self.newton_polygon()?;
        Some(corners.windows(2).map(|edge| twice_area(corners[0], edge[0], edge[1]).unsigned_abs()).sum())
    }
}

fn lattice_of(points: &[Vec<u32>], budget: &Budget) -> Result<Lattice> {
    Lattice::of_differences(points[0].len(), points.iter().map(Vec::as_slice), budget)
}

fn twice_area(a: [u32; 2], b: [u32; 2], c: [u32; 2]) -> i128 {
    let [a, b, c] = [a, b, c].map(|point| point.map(i128::from));
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

impl fmt::Display for Support {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(&self.points).finish()
    }
}
