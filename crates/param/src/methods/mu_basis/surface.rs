//! The μ-basis of a surface by polynomial matrix factorization (Deng, Chen and Shen, *Computing
//! μ-Bases of Rational Curves and Surfaces Using Polynomial Matrix Factorization*).
//!
//! A μ-basis of the curves along one parameter has an outer product that is too large by a polynomial g
//! in the other. Modulo a factor of g the rows are dependent, so row operations make one divisible by it.

use luroth_arith::internal::{Echelon, Guarantee, Image, Lanes, Lift, Packed, Univariate, seed_of};
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::curve::minimal_basis;
use super::primitive;
use crate::modular::sampling::{lanes_for, value_at};
use crate::proof::outer_product::{Row, degree, excess};

/// A μ-basis of the curves along the parameter `main`.
struct PartialBasis<K: CharZero> {
    main: usize,
    rows: Vec<Row<K>>,
    /// The polynomial g.
    excess: Polynomial<K>,
}

/// The term of a row with the highest degree in the main parameter, in the last column that has one.
struct LeadingTerm<K: CharZero> {
    degree: u32,
    column: usize,
    coefficient: Polynomial<K>,
}

pub(super) fn basis<K: CharZero>(forms: &[Polynomial<K>], budget: &Budget) -> Result<Vec<Row<K>>> {
    let partial = |main: usize| {
        let rows = along(forms, main, budget)?;
        Ok::<_, Error>(PartialBasis { main, excess: excess(&rows, forms, budget)?, rows })
    };
    let mut best = partial(0)?;
    if !best.excess.is_constant() {
        best = std::cmp::min_by_key(best, partial(1)?, |partial| partial.excess.total_degree());
    }
    let PartialBasis { main, mut rows, excess } = best;
    for (factor, multiplicity) in excess.factor(budget)?.factors() {
        for _ in 0..*multiplicity {
            divide_out(&mut rows, factor, main, budget)?;
            shorten(&mut rows, budget)?;
        }
    }
    Ok(rows)
}

/// Independent syzygies of least degree in `main`, and then in the other parameter.
fn along<K: CharZero>(forms: &[Polynomial<K>], main: usize, budget: &Budget) -> Result<Vec<Row<K>>> {
    let lanes = lanes_for(forms[0].field(), forms, budget)?;
    let (mut random, mut span) = (lanes.sampler(), Echelon::new(&lanes, budget)?);
    let point = [lanes.random(&mut random), lanes.random(&mut random)];
    let (mut rows, mut multiples) = (Vec::new(), Vec::new());
    for exponent in 0.. {
        if rows.len() + 1 == forms.len() {
            break;
        }
        for form in forms {
            multiples.push(form.clone().shifted(main, exponent)?);
        }
        for syzygy in minimal_basis(&multiples, 1 - main, budget)? {
            let mut row = vec![forms[0].ring().zero(); forms.len()];
            for (index, part) in syzygy.into_iter().enumerate() {
                let entry = &mut row[index % forms.len()];
                *entry = part.shifted(main, (index / forms.len()) as u32)?.plus(entry.clone());
            }
            if span.insert(row.iter().map(|entry| value_at(&lanes, entry, &point)).collect())? {
                rows.push(row);
            }
        }
    }
    Ok(rows)
}

/// `target − factor · source`.
fn subtract<K: CharZero>(
    target: &[Polynomial<K>],
    factor: &Polynomial<K>,
    source: &[Polynomial<K>],
    budget: &Budget,
) -> Result<Row<K>> {
    target.iter().zip(source).map(|(t, s)| Ok(t.clone().minus(&s.times(factor, budget)?))).collect()
}

/// Divides the outer product by an irreducible `factor` that is free of `main`. Mulders and Storjohann's
/// reduction, over the field that the factor defines, finds the combination of rows that it divides.
///
/// That raises the degrees of the other rows by the factor's. So where a row has a unit for its share of the combination, or a
/// short change of basis gives it one, it alone is replaced.
fn divide_out<K: CharZero>(
    rows: &mut [Row<K>],
    factor: &Polynomial<K>,
    main: usize,
    budget: &Budget,
) -> Result<()> {
    let (modulus, other) = (factor.monic(), 1 - main);
    let mut found = Combination::new(rows, &modulus, main, budget)?;
    if found.unit(rows, main).is_none()
        && let Some(weights) = weights_for_a_unit(&found.shares, &modulus, main, budget)?
    {
        gather_weights(rows, &mut found.shares, weights, other, budget)?;
        for share in &mut found.shares {
            *share = share.pseudo_remainder_in(&modulus, other, budget)?;
        }
        debug_assert!(found.unit(rows, main).is_some());
    }
    let mut divisible = found.divisible;
    if let Some(replaced) = found.unit(rows, main) {
        for source in (0..rows.len()).filter(|&source| source != replaced) {
            for (exponent, coefficient) in found.shares[source].coefficients_in(main) {
                let share =
                    quotient_modulo(&-&coefficient, &found.shares[replaced], &modulus, other, budget)?;
                rows[replaced] =
                    subtract(&rows[replaced], &share.shifted(main, exponent)?, &rows[source], budget)?;
            }
        }
        divisible = replaced;
    } else {
        rows.clone_from_slice(&found.rows);
    }
    let quotient = rows[divisible].iter().map(|entry| entry.divide_exactly(factor, budget));
    rows[divisible] = primitive(&quotient.try_vec()?)?;
    Ok(())
}

/// Another basis, of which one row vanishes modulo a polynomial.
struct Combination<K: CharZero> {
    rows: Vec<Row<K>>,
    divisible: usize,
    /// That row in terms of the old ones, modulo the polynomial.
    shares: Vec<Polynomial<K>>,
}

impl<K: CharZero> Combination<K> {
    fn new(old: &[Row<K>], modulus: &Polynomial<K>, main: usize, budget: &Budget) -> Result<Self> {
        let (ring, width) = (modulus.ring(), old[0].len());
        let unit = |i: usize| (0..old.len()).map(move |j| if i == j { ring.one() } else { ring.zero() });
        let mut rows: Vec<Row<K>> =
            (0..old.len()).map(|i| old[i].iter().cloned().chain(unit(i)).collect()).collect();
        let divisible = reduce_modulo(&mut rows, width, modulus, main, budget)?;
        let shares =
            rows[divisible][width..].iter().map(|share| share.pseudo_remainder_in(modulus, 1 - main, budget));
        let shares = shares.try_vec()?;
        rows.iter_mut().for_each(|row| row.truncate(width));
        Ok(Self { rows, divisible, shares })
    }

    /// The longest of the old rows whose share is a unit.
    fn unit(&self, old: &[Row<K>], main: usize) -> Option<usize> {
        let is_unit = |&i: &usize| !self.shares[i].is_zero() && self.shares[i].degree_in(main) == 0;
        (0..old.len()).filter(is_unit).max_by_key(|&i| degree(&old[i]))
    }
}

/// Weights of the least degree, free of `main`, with which the shares sum to a unit.
fn weights_for_a_unit<K: CharZero>(
    shares: &[Polynomial<K>],
    modulus: &Polynomial<K>,
    main: usize,
    budget: &Budget,
) -> Result<Option<Row<K>>> {
    let highest = shares.iter().map(|share| share.degree_in(main)).max().unwrap_or(0);
    let moving = shares.iter().map(|share| Ok(share.clone().minus(&share.coefficient_in(main, 0))));
    let multiples = (1..=highest).map(|exponent| modulus.clone().shifted(main, exponent));
    for mut weights in minimal_basis(&moving.chain(multiples).try_vec()?, 1 - main, budget)? {
        weights.truncate(shares.len());
        let mut products = shares.iter().zip(&weights).map(|(share, weight)| share.times(weight, budget));
        let sum = products
            .try_fold(modulus.ring().zero(), |sum, product| product.map(|product| sum.plus(product)))?;
        if sum.divide(modulus, budget)?.is_none() {
            return Ok(Some(weights));
        }
    }
    Ok(None)
}

/// Euclid's algorithm on the weights of the rows, until only one row has any. The weighted sum of the shares stays the same.
fn gather_weights<K: CharZero>(
    rows: &mut [Row<K>],
    shares: &mut [Polynomial<K>],
    mut weights: Row<K>,
    variable: usize,
    budget: &Budget,
) -> Result<()> {
    loop {
        let mut order: Vec<_> = (0..rows.len()).filter(|&i| !weights[i].is_zero()).collect();
        order.arrange_by_key(|&i| (weights[i].degree_in(variable), degree(&rows[i])));
        let [.., source, target] = order[..] else { return Ok(()) };
        let [high, low] = [target, source]
            .map(|i| weights[i].leading_in(variable).shifted(variable, weights[i].degree_in(variable)));
        let multiple = high?.divide_exactly(&low?, budget)?;
        weights[target] = weights[target].clone().minus(&weights[source].times(&multiple, budget)?);
        rows[target] = subtract(&rows[target], &multiple, &rows[source], budget)?;
        shares[source] = shares[target].times(&multiple, budget)?.plus(shares[source].clone());
    }
}

/// Works on the rows until the first `width` entries of one vanish modulo `modulus`, and gives its index.
fn reduce_modulo<K: CharZero>(
    rows: &mut [Row<K>],
    width: usize,
    modulus: &Polynomial<K>,
    main: usize,
    budget: &Budget,
) -> Result<usize> {
    let other = 1 - main;
    let leading = |row: &Row<K>| {
        let reduced = row[..width].iter().map(|entry| entry.pseudo_remainder_in(modulus, other, budget));
        let reduced = reduced.try_vec()?;
        let nonzero = reduced.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
        let top = nonzero.max_by_key(|(_, entry)| entry.degree_in(main));
        Ok::<_, Error>(top.map(|(column, entry)| LeadingTerm {
            degree: entry.degree_in(main),
            column,
            coefficient: entry.leading_in(main),
        }))
    };
    let mut leads = rows.iter().map(leading).try_vec()?;
    loop {
        if let Some(divisible) = leads.iter().position(Option::is_none) {
            return Ok(divisible);
        }
        let terms: Vec<&LeadingTerm<K>> = leads.iter().flatten().collect();
        let reducible = ordered_pairs(rows.len())
            .filter(|&(target, source)| {
                terms[target].column == terms[source].column && terms[target].degree >= terms[source].degree
            })
            .min_by_key(|&(_, source)| degree(&rows[source][..width]));
        let Some((target, source)) = reducible else {
            return Err(Error::new(
                ErrorKind::Internal,
                "moving planes are independent at a root of their outer product",
            ));
        };
        let multiple =
            quotient_modulo(&terms[target].coefficient, &terms[source].coefficient, modulus, other, budget)?
                .shifted(main, terms[target].degree - terms[source].degree)?;
        rows[target] = primitive(&subtract(&rows[target], &multiple, &rows[source], budget)?)?;
        leads[target] = leading(&rows[target])?;
    }
}

fn ordered_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |i| (0..count).filter(move |&j| j != i).map(move |j| (i, j)))
}

/// `a / b` modulo an irreducible polynomial, all in one variable.
fn quotient_modulo<K: CharZero>(
    a: &Polynomial<K>,
    b: &Polynomial<K>,
    modulus: &Polynomial<K>,
    variable: usize,
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let field = a.field();
    let dense =
        [a.to_dense(variable, budget)?, b.to_dense(variable, budget)?, modulus.to_dense(variable, budget)?];
    let image = |lanes: &Lanes| {
        let polynomials = Univariate::new(lanes, budget);
        let [a, b, modulus] = dense.each_ref().map(|f| polynomials.trimmed(lanes.reduce_all(field, f)));
        let Some(inverse) = polynomials.inverse_mod(&b, &modulus)? else { return Ok(None) };
        let mut quotient = polynomials.rem(polynomials.mul(&a, &inverse)?, &modulus)?;
        quotient.resize(modulus.len(), Packed::ZERO);
        Ok(Some(Image { shape: (), lists: vec![quotient] }))
    };
    Lift::new(field, seed_of(&dense), budget)?.run(Guarantee::Probable, image, |found| {
        let quotient = Polynomial::from_dense(a.ring(), variable, found.lists[0].quotients(field));
        Ok(quotient.times(b, budget)?.minus(a).divide(modulus, budget)?.map(|_| quotient))
    })
}

/// Lowers degrees: while one row's leading term divides another's, cancels the latter.
fn shorten<K: CharZero>(rows: &mut [Row<K>], budget: &Budget) -> Result<()> {
    let ring = rows[0][0].ring().clone();
    let leading = |row: &Row<K>| {
        let terms =
            row.iter().enumerate().filter_map(|(column, entry)| Some((column, entry.leading_term()?)));
        let (column, (monomial, c)) = terms.max_by(|(_, (a, _)), (_, (b, _))| ring.order().compare(a, b))?;
        Some((column, ring.polynomial([(monomial, c.clone())]).ok()?))
    };
    'again: loop {
        for (target, source) in ordered_pairs(rows.len()) {
            if let Some((column, multiple)) = leading(&rows[target])
                && let Some((_, divisor)) = leading(&rows[source]).filter(|(other, _)| *other == column)
                && let Some(factor) = multiple.divide(&divisor, budget)?
            {
                rows[target] = primitive(&subtract(&rows[target], &factor, &rows[source], budget)?)?;
                continue 'again;
            }
        }
        return Ok(());
    }
}
