//! Exact modular arithmetic in floating-point vectors, generic in the instruction set.
//!
//! A residue modulo p < 2⁴⁸ is an integer of absolute value at most 0.6·p in an `f64`. A fused
//! multiply-add recovers what a product loses to rounding, so nothing here is approximate. Where
//! the processor has no fused instruction it is emulated, and the residues come out the same.
//!
//! Everything is inlined into one function per instruction set, so closures are kept out.

use fearless_simd::{Simd, f64x8, prelude::*};

use super::{Fraction, Lanes, Multiples, Packed};

/// Adding this rounds a number below 2⁵¹ to an integer.
pub(super) const TO_INTEGER: f64 = 1.5 * (1u128 << 52) as f64;

/// Adding this rounds a number below 2⁹⁹ to a multiple of 2⁴⁸.
pub(super) const TO_HIGH_PART: f64 = 1.5 * (1u128 << 100) as f64;

/// This many products keep both halves of a sum exact, and its quotient by p below 2⁵¹.
pub(super) const PRODUCTS_PER_REDUCTION: usize = 16;

/// `a·b + c`, rounded once.
#[inline(always)]
fn fused<S: Simd>(a: f64x8<S>, b: f64x8<S>, c: f64x8<S>) -> f64x8<S> {
    // NEON and all wider vectors have the instruction. As a constant, the test drops the other branch even in an unoptimized build.
    if const { cfg!(target_arch = "aarch64") || size_of::<S::f64s>() > 16 } {
        a.mul_add_precise(b, c)
    } else {
        f64x8::load_array(a.simd, emulated(&a.to_array(), &b.to_array(), &c.to_array()))
    }
}

/// Dekker's exact product and Knuth's exact sum. On the kernels' integers both errors add up exactly, so it rounds once. A quotient's
/// estimate may be rounded twice, which moves it by 2⁻⁵³ of a unit. An emulation for all floats takes several times as long.
#[inline(never)]
fn emulated(a: &[f64; 8], b: &[f64; 8], c: &[f64; 8]) -> [f64; 8] {
    let mut fused = [0.0; 8];
    for lane in 0..8 {
        let ([a_high, a_low], [b_high, b_low]) = (halves(a[lane]), halves(b[lane]));
        let product = a[lane] * b[lane];
        let product_error = a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
        let sum = product + c[lane];
        let taken = sum - product;
        fused[lane] = sum + ((product - (sum - taken)) + (c[lane] - taken) + product_error);
    }
    fused
}

/// Two numbers of 26 bits that add up to `a`.
#[inline(always)]
fn halves(a: f64) -> [f64; 2] {
    let shifted = a * ((1 << 27) + 1) as f64;
    let high = shifted - (shifted - a);
    [high, a - high]
}

#[derive(Clone, Copy)]
pub(super) struct Modulus<S: Simd> {
    pub(super) simd: S,
    minus_prime: f64x8<S>,
    reciprocal: f64x8<S>,
}

/// An exact sum of at most [`PRODUCTS_PER_REDUCTION`] products, in two parts.
#[derive(Clone, Copy)]
pub(super) struct Sum<S: Simd> {
    /// A multiple of 2⁴⁸, plus [`TO_HIGH_PART`].
    pub(super) shifted_high: f64x8<S>,
    pub(super) low: f64x8<S>,
}

impl<S: Simd> Sum<S> {
    #[inline(always)]
    pub(super) fn starting_at(simd: S, low: f64x8<S>) -> Self {
        Self { shifted_high: f64x8::splat(simd, TO_HIGH_PART), low }
    }

    #[inline(always)]
    pub(super) fn add_product(&mut self, a: f64x8<S>, b: f64x8<S>) {
        let shifted_high = fused(a, b, self.shifted_high);
        self.low += fused(a, b, self.shifted_high - shifted_high);
        self.shifted_high = shifted_high;
    }
}

impl<S: Simd> Modulus<S> {
    /// One prime in all lanes.
    #[inline(always)]
    pub(super) fn repeated(simd: S, prime: f64) -> Self {
        Self { simd, minus_prime: f64x8::splat(simd, -prime), reciprocal: f64x8::splat(simd, 1.0 / prime) }
    }

    /// `a / p`, rounded.
    #[inline(always)]
    pub(super) fn share(self, a: f64x8<S>) -> f64x8<S> {
        a * self.reciprocal
    }

    #[inline(always)]
    pub(super) fn new(simd: S, lanes: &Lanes) -> Self {
        let minus_prime = f64x8::load_array_ref(simd, &lanes.minus_primes.0);
        Self { simd, minus_prime, reciprocal: f64x8::load_array_ref(simd, &lanes.reciprocals.0) }
    }

    #[inline(always)]
    pub(super) fn load(self, a: &Packed) -> f64x8<S> {
        f64x8::load_array_ref(self.simd, &a.0)
    }

    #[inline(always)]
    pub(super) fn splat(self, value: f64) -> f64x8<S> {
        f64x8::splat(self.simd, value)
    }

    /// The multiple of p nearest to `estimate`, taken off `exact`.
    #[inline(always)]
    fn subtract_multiple(self, exact: f64x8<S>, estimate: f64x8<S>) -> f64x8<S> {
        let quotient = fused(estimate, self.reciprocal, self.splat(TO_INTEGER)) - self.splat(TO_INTEGER);
        fused(quotient, self.minus_prime, exact)
    }

    #[inline(always)]
    pub(super) fn reduce(self, a: f64x8<S>) -> f64x8<S> {
        self.subtract_multiple(a, a)
    }

    #[inline(always)]
    pub(super) fn product(self, a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        let high = a * b;
        self.subtract_multiple(high, high) + fused(a, b, -high)
    }

    /// `a·b + c`.
    #[inline(always)]
    pub(super) fn product_plus(self, a: f64x8<S>, b: f64x8<S>, c: f64x8<S>) -> f64x8<S> {
        let high = a * b;
        self.subtract_multiple(high, high + c) + (fused(a, b, -high) + c)
    }

    /// The residue of a sum.
    #[inline(always)]
    pub(super) fn residue(self, sum: Sum<S>) -> f64x8<S> {
        self.reduce(self.join(sum.shifted_high - self.splat(TO_HIGH_PART), sum.low))
    }

    /// Reduces the two parts of a sum of products: in full for three of them, to below p for more.
    #[inline(always)]
    pub(super) fn join(self, high: f64x8<S>, low: f64x8<S>) -> f64x8<S> {
        self.subtract_multiple(high, high + low) + low
    }

    /// `a·b + c·d` with one reduction.
    #[inline(always)]
    pub(super) fn two_products(self, a: f64x8<S>, b: f64x8<S>, c: f64x8<S>, d: f64x8<S>) -> f64x8<S> {
        let shift = self.splat(TO_HIGH_PART);
        let first = fused(a, b, shift);
        let both = fused(c, d, first);
        self.join(both - shift, fused(a, b, shift - first) + fused(c, d, first - both))
    }

    #[inline(always)]
    pub(super) fn add(self, a: &Packed, b: &Packed) -> Packed {
        Packed(self.reduce(self.load(a) + self.load(b)).to_array())
    }

    #[inline(always)]
    pub(super) fn sub(self, a: &Packed, b: &Packed) -> Packed {
        Packed(self.reduce(self.load(a) - self.load(b)).to_array())
    }

    #[inline(always)]
    pub(super) fn mul(self, a: &Packed, b: &Packed) -> Packed {
        Packed(self.product(self.load(a), self.load(b)).to_array())
    }

    #[inline(always)]
    pub(super) fn add_product(self, target: &mut Packed, a: &Packed, b: &Packed) {
        target.0 = self.product_plus(self.load(a), self.load(b), self.load(target)).to_array();
    }

    /// `a` to a power that differs by lane, given as one vector of zeros and ones for each bit.
    #[inline(always)]
    pub(super) fn pow_by_lane(self, a: &Packed, bits: &[Packed]) -> Packed {
        let one = self.splat(1.0);
        let (mut square, mut power) = (self.load(a), one);
        for bit in bits {
            power = self.product(power, self.load(bit) * (square - one) + one);
            square = self.product(square, square);
        }
        Packed(power.to_array())
    }

    #[inline(always)]
    pub(super) fn scale(self, target: &mut [Packed], factor: &Packed) {
        let factor = self.load(factor);
        for t in target {
            t.0 = self.product(self.load(t), factor).to_array();
        }
    }

    #[inline(always)]
    pub(super) fn add_scaled(self, target: &mut [Packed], factor: &Packed, source: &[Packed]) {
        let factor = self.load(factor);
        for (t, s) in target.iter_mut().zip(source) {
            t.0 = self.product_plus(self.load(s), factor, self.load(t)).to_array();
        }
    }

    #[inline(always)]
    pub(super) fn multiply_each(self, target: &mut [Packed], factors: &[Packed]) {
        for (t, factor) in target.iter_mut().zip(factors) {
            *t = self.mul(t, factor);
        }
    }

    /// `target = keep·target + factor·source`.
    #[inline(always)]
    fn blend(self, target: &mut [Packed], keep: f64x8<S>, factor: f64x8<S>, source: &[Packed]) {
        for (t, s) in target.iter_mut().zip(source) {
            t.0 = self.two_products(self.load(t), keep, self.load(s), factor).to_array();
        }
    }

    #[inline(always)]
    pub(super) fn dot(self, a: &[Packed], b: &[Packed]) -> Packed {
        let mut total = self.splat(0.0);
        for (a, b) in a.chunks(PRODUCTS_PER_REDUCTION).zip(b.chunks(PRODUCTS_PER_REDUCTION)) {
            let mut sum = Sum::starting_at(self.simd, total);
            for (x, y) in a.iter().zip(b) {
                sum.add_product(self.load(x), self.load(y));
            }
            total = self.residue(sum);
        }
        Packed(total.to_array())
    }

    /// The residue of the number with these digits in the base of [`Multiples`].
    #[inline(always)]
    pub(super) fn reduce_digits(self, digits: &[u64]) -> Packed {
        let (base, mut value) =
            (self.reduce(self.splat((1u64 << Multiples::DIGIT_BITS) as f64)), self.splat(0.0));
        for &digit in digits.iter().rev() {
            value = self.product_plus(value, base, self.splat(digit as i64 as f64));
        }
        Packed(value.to_array())
    }

    /// Horner's rule on vectors: `coefficients` holds `target.len()` entries for each power of `x`.
    #[inline(always)]
    pub(super) fn evaluate_all(self, target: &mut [Packed], coefficients: &[Packed], x: &Packed) {
        let x = self.load(x);
        let mut layers = coefficients.chunks_exact(target.len()).rev();
        let Some(top) = layers.next() else { return target.fill(Packed::ZERO) };
        let Some(second) = layers.next() else { return target.copy_from_slice(top) };
        for ((t, high), low) in target.iter_mut().zip(top).zip(second) {
            t.0 = self.product_plus(self.load(high), x, self.load(low)).to_array();
        }
        for layer in layers {
            for (t, low) in target.iter_mut().zip(layer) {
                t.0 = self.product_plus(self.load(t), x, self.load(low)).to_array();
            }
        }
    }

    #[inline(always)]
    pub(super) fn vanishes(self, a: &Packed) -> bool {
        self.load(a).simd_eq(self.splat(0.0)).all_true()
    }

    /// `a·b + c·d + e·f` with one reduction.
    #[inline(always)]
    fn three_products(self, [a, b, c, d, e, f]: [f64x8<S>; 6]) -> f64x8<S> {
        let shift = self.splat(TO_HIGH_PART);
        let first = fused(a, b, shift);
        let second = fused(c, d, first);
        let all = fused(e, f, second);
        let low = fused(a, b, shift - first) + fused(c, d, first - second);
        self.join(all - shift, low + fused(e, f, second - all))
    }

    /// The usual step of Euclid's algorithm in one pass: the remainder by `g` of an `f` of one degree more, times the square of
    /// the leading coefficient of `g`.
    #[inline(always)]
    fn cancel_two_terms<'a>(self, f: &'a mut [Packed], g: &[Packed]) -> &'a mut [Packed] {
        let degree = g.len() - 1;
        let (rest, top) = f.split_at_mut(degree);
        let (leading, first) = (self.load(&g[degree]), self.load(&top[1]));
        let constant = self.two_products(first, self.load(&g[degree - 1]), -leading, self.load(&top[0]));
        let (square, linear) = (self.product(leading, leading), self.product(-leading, first));
        let mut below = self.splat(0.0);
        for (t, s) in rest.iter_mut().zip(g) {
            let here = self.load(s);
            t.0 = self.three_products([self.load(t), square, below, linear, here, constant]).to_array();
            below = here;
        }
        rest
    }

    /// Euclid's algorithm without division, on polynomials with nonzero leading coefficients.
    /// Gives the resultant, and leaves a gcd at the start of the slice that it returns.
    #[inline(always)]
    pub(super) fn euclid<'a>(
        self,
        mut f: &'a mut [Packed],
        mut g: &'a mut [Packed],
    ) -> (Fraction, &'a [Packed]) {
        // Res(f, g) is the running fraction times the resultant of the current pair. A factor that
        // counts once for each degree of g is kept in `pending`, and multiplied in as g loses them.
        let one = self.splat(1.0);
        let (mut numerator, mut denominator, mut pending) = (one, one, one);
        while g.len() > 1 {
            let (degree, leading) = (g.len() - 1, self.load(&g[g.len() - 1]));
            if (f.len() - 1) * degree % 2 == 1 {
                numerator = -numerator;
            }
            let length_before = f.len();
            if f.len() == degree + 2 {
                f = self.cancel_two_terms(f, g);
                pending = self.product(pending, self.product(leading, leading));
            }
            while f.len() > degree {
                let (rest, top) = f.split_at_mut(f.len() - 1);
                let (low, aligned) = rest.split_at_mut(rest.len() - degree);
                self.scale(low, &g[degree]);
                self.blend(aligned, leading, -self.load(&top[0]), g);
                pending = self.product(pending, leading);
                f = rest;
            }
            while f.last().is_some_and(|top| self.vanishes(top)) {
                f = f.split_at_mut(f.len() - 1).0;
            }
            if f.is_empty() {
                return (Fraction { numerator: Packed::ZERO, denominator: Packed(pending.to_array()) }, g);
            }
            for _ in f.len()..length_before {
                numerator = self.product(numerator, leading);
            }
            for _ in f.len()..g.len() {
                denominator = self.product(denominator, pending);
            }
            std::mem::swap(&mut f, &mut g);
        }
        for _ in 1..f.len() {
            numerator = self.product(numerator, self.load(&g[0]));
        }
        (Fraction { numerator: Packed(numerator.to_array()), denominator: Packed(denominator.to_array()) }, g)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn agrees(a: f64, b: f64, c: f64) -> bool {
        emulated(&[a; 8], &[b; 8], &[c; 8]) == [a.mul_add(b, c); 8]
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), cases: 4096, ..Default::default() })]

        #[test]
        fn the_emulation_rounds_as_the_instruction_does(a in -(1i64 << 51)..1 << 51, b in -(1i64 << 48)..1 << 48, zeros in 0..48) {
            // Trailing zeros bring ties.
            let (a, b) = (a as f64, (b >> zeros << zeros) as f64);
            let high = a.mul_add(b, TO_HIGH_PART);
            prop_assert!([-(a * b), TO_HIGH_PART, TO_HIGH_PART - high, b, 0.0].into_iter().all(|c| agrees(a, b, c)));
            prop_assert!(agrees(a * b, 1.0 / 281_474_976_710_597.0, TO_INTEGER));
        }
    }
}
