//! Variables that stand for a function of an angle.

use std::fmt;

use easy_ext::ext;
use luroth_arith::Rational;

/// A variable that makes the functions of an angle φ rational: it is tan(φ/2), or exp(φ) if they are hyperbolic. It
/// prints as that.
///
/// φ is the largest multiple of the written parameter of which all arguments are whole multiples.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Angle {
    pub(crate) variable: usize,
    pub(crate) name: String,
    /// φ over the parameter, or over π times the parameter. It is positive.
    pub(crate) multiple: Rational,
    pub(crate) has_pi: bool,
    pub(crate) is_hyperbolic: bool,
}

impl Angle {
    /// The index of the variable in its ring.
    pub fn variable(&self) -> usize {
        self.variable
    }

    /// The parameter as it was written.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the variable is exp(φ).
    pub fn is_hyperbolic(&self) -> bool {
        self.is_hyperbolic
    }

    /// φ in terms of the written parameter, such as `t`, `t/2` or `2*pi*t`.
    pub fn argument(&self) -> String {
        self.written(&self.multiple)
    }

    fn written(&self, multiple: &Rational) -> String {
        let (top, bottom) = multiple.numerator_and_denominator_ref();
        let factor = if *top == 1u32 { String::new() } else { format!("{top}*") };
        let divisor = if *bottom == 1u32 { String::new() } else { format!("/{bottom}") };
        format!("{factor}{}{}{divisor}", if self.has_pi { "pi*" } else { "" }, self.name)
    }
}

/// Methods of [`Angle`] for Luroth's own crates.
#[ext(AngleInternals)]
#[doc(hidden)]
impl Angle
where
    Self: Sized,
{
    /// The same for the variable with this index in another ring.
    pub fn at(&self, variable: usize) -> Self {
        Self { variable, ..self.clone() }
    }
}

impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_hyperbolic {
            write!(f, "exp({})", self.argument())
        } else {
            write!(f, "tan({})", self.written(&(&self.multiple / Rational::from(2))))
        }
    }
}
