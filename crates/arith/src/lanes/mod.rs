//! Eight prime fields side by side, one in each lane of a vector.

/// Evaluates an expression that is generic in the instruction set. Sets without a fused multiply-add all take the baseline's code.
#[cfg(target_arch = "x86_64")]
macro_rules! on_instruction_set {
    ($instructions:expr, $simd:ident => $body:expr) => {
        if let Some($simd) = $instructions.0.as_avx512() {
            fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            )
        } else if let Some($simd) = $instructions.0.as_avx2() {
            fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            )
        } else {
            let $simd = $instructions.0.as_sse2().expect("every x86-64 processor has SSE2");
            fearless_simd::Simd::vectorize(
                $simd,
                #[inline(always)]
                || $body,
            )
        }
    };
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! on_instruction_set {
    ($instructions:expr, $simd:ident => $body:expr) => {
        fearless_simd::dispatch!($instructions.0, $simd => $body)
    };
}

/// Runs a kernel of [`Modulus`] on the instruction set of the lanes.
macro_rules! vectorized {
    ($lanes:ident.$kernel:ident($($argument:expr),*)) => {
        on_instruction_set!($lanes.instructions, simd => Modulus::new(simd, $lanes).$kernel($($argument),*))
    };
}

mod determinant;
mod float_state;
mod multiples;
mod sparse;
mod vector;

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use fearless_simd::Level;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
use fearless_simd::Simd;

pub use self::determinant::{Factors, Layout, MatrixPolynomial};
pub use self::float_state::with_standard_floats;
pub(crate) use self::float_state::{StandardFloats, require_rounding_to_nearest};
pub(crate) use self::multiples::Multiples;
use self::vector::{Modulus, TO_INTEGER};
use crate::digits::binary_digits;
use crate::field::sealed::Sealed;
use crate::internal::methods::*;
use crate::random::Random;
use crate::{Arithmetic, Field, PrimeField};

/// The number of primes that are worked on at once.
pub const LANES: usize = 8;

/// The length of each prime: the most that the vector kernels handle exactly.
pub(crate) const PRIME_BITS: u32 = 48;

/// One residue for each lane.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Packed([f64; LANES]);

impl Packed {
    /// 0 in every lane.
    pub const ZERO: Self = Self([0.0; LANES]);
    /// 1 in every lane.
    pub const ONE: Self = Self([1.0; LANES]);
}

/// A quotient whose division is put off, so that many can share one inversion.
#[derive(Clone, Copy, Debug)]
pub struct Fraction {
    /// Above the line.
    pub numerator: Packed,
    /// Below the line. It is zero only in a lane whose prime is unlucky.
    pub denominator: Packed,
}

impl Fraction {
    /// 0/1.
    pub const ZERO: Self = Self { numerator: Packed::ZERO, denominator: Packed::ONE };
}

/// The vector instructions that the kernels run on. All give the same residues.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(Level);

impl InstructionSet {
    /// The best that this processor has, unless `LUROTH_SIMD` names a lower one: `avx2` or `portable`.
    pub fn detect() -> Self {
        // One for each thread, since a lock that another thread holds at a fork is never released.
        thread_local! {
            static CHOSEN: Cell<Option<InstructionSet>> = const { Cell::new(None) };
        }
        CHOSEN.get().unwrap_or_else(|| {
            let wanted = std::env::var("LUROTH_SIMD").unwrap_or_default();
            let named = Self::available().into_iter().find(|(name, _)| *name == wanted);
            let chosen = named.map_or_else(|| Self(Level::new()), |(_, set)| set);
            CHOSEN.set(Some(chosen));
            chosen
        })
    }

    /// All that this processor has, by name, the portable one first.
    pub fn available() -> Vec<(&'static str, Self)> {
        #[allow(unused_mut, reason = "only x86 has several")]
        let mut sets = vec![("portable", Self(Level::baseline()))];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        {
            sets.extend(Level::new().as_avx2().map(|simd| ("avx2", Self(simd.level()))));
            sets.extend(Level::new().as_avx512().map(|simd| ("avx512", Self(simd.level()))));
        }
        sets
    }
}

/// The product of eight fields Z/p, used as if it were one field, so that an algorithm written for
/// a field runs modulo eight primes at the price of one.
///
/// All lanes take the same branches. An element is zero if it is zero in every live lane. Inverting
/// one that is zero in some lanes only *kills* those: their primes are unlucky, and whatever they
/// hold from then on is ignored. Clones share the record of dead lanes.
///
/// Each lane also has a root of a number field's minimal polynomial, which makes it a residue field
/// of that number field. Several lanes then share a prime.
#[derive(Clone, Debug)]
pub struct Lanes {
    minus_primes: Packed,
    reciprocals: Packed,
    instructions: InstructionSet,
    shared: Arc<Shared>,
}

#[derive(Debug)]
struct Shared {
    fields: [PrimeField; LANES],
    roots: [u64; LANES],
    /// The bits of p − 2, lowest first: the exponent that inverts.
    inverting_bits: [Packed; PRIME_BITS as usize],
    dead: AtomicU8,
}

impl Lanes {
    /// Lanes for these primes of 48 bits, each with the image of the number field's generator.
    pub fn new(places: [(PrimeField, u64); LANES], instructions: InstructionSet) -> Self {
        let primes = places.map(|(field, _)| field.characteristic());
        debug_assert!(primes.iter().all(|p| p.ilog2() + 1 == PRIME_BITS));
        let shared = Shared {
            fields: places.map(|(field, _)| field),
            roots: places.map(|(_, root)| root),
            inverting_bits: std::array::from_fn(|bit| Packed(primes.map(|p| ((p - 2) >> bit & 1) as f64))),
            dead: AtomicU8::new(0),
        };
        Self {
            minus_primes: Packed(primes.map(|p| -(p as f64))),
            reciprocals: Packed(primes.map(|p| 1.0 / p as f64)),
            instructions,
            shared: Arc::new(shared),
        }
    }

    /// The field of one lane.
    pub fn field(&self, lane: usize) -> PrimeField {
        self.shared.fields[lane]
    }

    /// The image of the number field's generator in one lane.
    pub fn root(&self, lane: usize) -> u64 {
        self.shared.roots[lane]
    }

    /// A generator for the sample points that go with these primes.
    pub fn sampler(&self) -> Random {
        Random::new(self.field(0).characteristic() ^ self.root(0).rotate_left(32))
    }

    /// The lanes whose primes have not proved unlucky.
    pub fn live(&self) -> impl Iterator<Item = usize> + use<> {
        let dead = self.shared.dead.load(Relaxed);
        (0..LANES).filter(move |lane| dead >> lane & 1 == 0)
    }

    /// Gives up on one lane.
    pub fn kill(&self, lane: usize) {
        self.shared.dead.fetch_or(1 << lane, Relaxed);
    }

    /// Kills the lanes in which `a` is zero, and says whether any lane is left.
    pub fn require_nonzero(&self, a: &Packed) -> bool {
        (0..LANES).filter(|&lane| a.0[lane] == 0.0).for_each(|lane| self.kill(lane));
        self.live().next().is_some()
    }

    /// The element with the residue `residue(lane)` in each lane.
    pub fn pack(&self, mut residue: impl FnMut(usize) -> u64) -> Packed {
        Packed(std::array::from_fn(|lane| {
            let (value, prime) = (residue(lane) as i64, self.field(lane).characteristic() as i64);
            (if 2 * value > prime { value - prime } else { value }) as f64
        }))
    }

    /// The residue in one lane.
    #[inline]
    pub fn unpack(&self, a: &Packed, lane: usize) -> u64 {
        // Without a branch, since the sign is random.
        let value = small_integer(a.0[lane]);
        (value - (value >> 63 & small_integer(self.minus_primes.0[lane]))) as u64
    }

    /// The image of an element of Q or of the lanes' number field. Lanes whose prime divides a
    /// denominator are killed.
    pub fn reduce<F: Field>(&self, field: &F, a: &F::Element) -> Packed {
        let coordinates = field.to_coordinates(a);
        let mut values = coordinates.iter().rev().map(|c| self.reduce_rational(c));
        let top = values.next().unwrap_or(Packed::ZERO);
        values.fold(top, |value, mut next| {
            self.add_product(&mut next, &value, &self.pack(|lane| self.root(lane)));
            next
        })
    }

    /// The images of `values`.
    pub fn reduce_all<F: Field>(&self, field: &F, values: &[F::Element]) -> Vec<Packed> {
        values.iter().map(|a| self.reduce(field, a)).collect()
    }

    fn reduce_digits(&self, digits: &[u64]) -> Packed {
        vectorized!(self.reduce_digits(digits))
    }

    fn reduce_rational(&self, a: &crate::Rational) -> Packed {
        let reduce = |n: &crate::Natural| match i64::try_from(n) {
            Ok(small) => self.integer(small),
            Err(_) => self.reduce_digits(&binary_digits(n, Multiples::DIGIT_BITS)),
        };
        let size = reduce(a.numerator_ref());
        let numerator = if *a < 0u32 { self.neg(&size) } else { size };
        if *a.denominator_ref() == 1u32 {
            return numerator;
        }
        let denominator = reduce(a.denominator_ref());
        self.require_nonzero(&denominator);
        self.div(&numerator, &denominator).unwrap_or(Packed::ZERO)
    }

    /// `target[i] *= factors[i]`.
    pub fn multiply_each(&self, target: &mut [Packed], factors: &[Packed]) {
        vectorized!(self.multiply_each(target, factors));
    }

    /// Evaluates `target.len()` polynomials at `x`. `coefficients` holds all their constant terms,
    /// then all their linear terms, and so on.
    pub fn evaluate_all(&self, target: &mut [Packed], coefficients: &[Packed], x: &Packed) {
        vectorized!(self.evaluate_all(target, coefficients, x));
    }

    /// The resultant of two dense polynomials with nonzero leading coefficients, and a multiple of
    /// their gcd. Both are overwritten, and both results hold where the denominator is not zero.
    pub fn resultant_and_gcd<'a>(
        &self,
        f: &'a mut [Packed],
        g: &'a mut [Packed],
    ) -> (Fraction, &'a [Packed]) {
        vectorized!(self.euclid(f, g))
    }

    /// Carries out the divisions, or gives `None` if a denominator is zero.
    pub fn divide_all(&self, fractions: &[Fraction]) -> Option<Vec<Packed>> {
        let mut values: Vec<Packed> = fractions.iter().map(|f| f.denominator).collect();
        self.invert_all(&mut values)?;
        self.multiply_each(&mut values, &fractions.iter().map(|f| f.numerator).collect::<Vec<_>>());
        Some(values)
    }
}

/// A float that holds an integer below 2⁵¹, as that integer. A cast would also test for overflow.
#[inline]
fn small_integer(value: f64) -> i64 {
    (value + TO_INTEGER).to_bits() as i64 - TO_INTEGER.to_bits() as i64
}

impl Sealed for Lanes {}

impl Arithmetic for Lanes {
    type Element = Packed;

    #[inline]
    fn integer(&self, n: i64) -> Packed {
        if n.unsigned_abs() < 1 << (PRIME_BITS - 2) {
            Packed([n as f64; LANES])
        } else {
            self.pack(|lane| self.field(lane).integer(n))
        }
    }

    #[inline]
    fn is_zero(&self, a: &Packed) -> bool {
        match self.shared.dead.load(Relaxed) {
            // Without its sign bit a zero has no bits at all.
            0 => a.0[0] == 0.0 && a.0.iter().fold(0, |bits, value| bits | value.to_bits()) << 1 == 0,
            _ => self.live().all(|lane| a.0[lane] == 0.0),
        }
    }

    fn add(&self, a: &Packed, b: &Packed) -> Packed {
        vectorized!(self.add(a, b))
    }

    fn sub(&self, a: &Packed, b: &Packed) -> Packed {
        vectorized!(self.sub(a, b))
    }

    #[inline]
    fn neg(&self, a: &Packed) -> Packed {
        Packed(a.0.map(|value| -value))
    }

    fn mul(&self, a: &Packed, b: &Packed) -> Packed {
        vectorized!(self.mul(a, b))
    }

    fn inverse(&self, a: &Packed) -> Option<Packed> {
        if self.is_zero(a) {
            return None;
        }
        if a.0 == Packed::ONE.0 {
            return Some(*a);
        }
        self.require_nonzero(a);
        Some(vectorized!(self.pow_by_lane(a, &self.shared.inverting_bits)))
    }
}

impl Kernels<Packed> for Lanes {
    fn random(&self, random: &mut Random) -> Packed {
        self.integer((random.word() >> (64 - PRIME_BITS + 2)) as i64)
    }

    fn weight(&self, _a: &Packed) -> usize {
        LANES
    }

    fn add_product(&self, target: &mut Packed, a: &Packed, b: &Packed) {
        vectorized!(self.add_product(target, a, b));
    }

    fn add_scaled(&self, target: &mut [Packed], factor: &Packed, source: &[Packed]) {
        vectorized!(self.add_scaled(target, factor, source));
    }

    fn scale(&self, target: &mut [Packed], factor: &Packed) {
        vectorized!(self.scale(target, factor));
    }

    fn dot(&self, a: &[Packed], b: &[Packed]) -> Packed {
        vectorized!(self.dot(a, b))
    }
}
