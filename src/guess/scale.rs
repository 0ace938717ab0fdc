//! Where to cut an interval. Any point of it would be sound.

use crate::interval::Interval;

/// Marks off shares of an interval: evenly, or by orders of magnitude where it spans many.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ruler {
    /// With the inverse hyperbolic sines of the bounds.
    Logarithmic(f64, f64),
    Even(f64, f64),
    /// Even, on an interval that is too narrow for floats.
    Fine,
}

impl Ruler {
    /// The scale is by magnitude if that of `side` is over `span` times its least, or over `span`.
    pub(crate) fn new<I: Interval>(side: &I, span: f64) -> Self {
        let (lo, hi) = side.to_f64s();
        let least = lo.max(-hi).max(1.0);
        let is_vast = side.mag_f64() > span * least || !side.is_bounded();
        // `asinh` overflows on the way for the largest floats.
        let place = |x: f64| {
            if x.abs() < 1e150 {
                x.asinh()
            } else {
                (x.abs().min(f64::MAX).ln() + std::f64::consts::LN_2).copysign(x)
            }
        };
        match side.width_f64() {
            _ if is_vast => Self::Logarithmic(place(lo), place(hi)),
            width if width > 1e-9 * side.mag_f64() && width > 1e-290 => Self::Even(lo, hi),
            _ => Self::Fine,
        }
    }

    /// A point about `share` of the way up `side`. Rounding may put it outside.
    #[inline]
    pub(crate) fn point<I: Interval>(&self, side: &I, share: f64) -> I {
        let guess = match *self {
            Self::Logarithmic(lo, hi) => {
                I::from_f64((lo + share * (hi - lo)).sinh().clamp(f64::MIN, f64::MAX))
            }
            Self::Even(lo, hi) => I::from_f64((1.0 - share) * lo + share * hi),
            Self::Fine => side.lower() + (side.upper() - side.lower()) * I::from_f64(share),
        };
        spoilt!(intervals, guess.lower())
    }
}
