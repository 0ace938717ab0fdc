//! What the arithmetic assumes of the thread that it runs on, and a check of it.

/// A way in which a thread's floating-point arithmetic would make enclosures wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsound {
    /// Subnormal results are flushed to zero, or subnormal operands are read as zero.
    #[error(
        "a thread flushes subnormal numbers to zero, so nothing can be proved on it. Turn \
         flush-to-zero and denormals-are-zero off before any thread starts, or rebuild without \
         -ffast-math the library that turned them on"
    )]
    Subnormals,
    /// Results are not rounded once, to the nearest `f64`.
    #[error(
        "a thread does not round to the nearest f64, so nothing can be proved on it. Restore the \
         default rounding mode with fesetround(FE_TONEAREST); on 32-bit x86, build with SSE2"
    )]
    Rounding,
    /// `f64::mul_add` rounds more than once.
    #[error(
        "the C library's fma rounds more than once, as MinGW's does, so nothing can be proved \
         with it. Build with RUSTFLAGS=-Ctarget-feature=+fma, or for another target, such as \
         x86_64-pc-windows-msvc"
    )]
    Fma,
}

/// Checks that the calling thread keeps subnormal numbers, rounds to nearest, and has a fused
/// multiply-add. A host program or a loaded library can change the first two at any time, so
/// nothing is cached. It takes a few nanoseconds.
///
/// A [`Solver`](crate::Solver) does this on each thread that it computes on. Interval operations
/// and the steps in [`contract`](crate::contract) and [`prove`](crate::prove) do not: call it
/// yourself on each thread that uses them directly.
///
/// ```
/// boxwise::interval::check_environment()?;
/// # Ok::<(), boxwise::interval::Unsound>(())
/// ```
///
/// # Errors
///
/// The first assumption that fails.
pub fn check_environment() -> Result<(), Unsound> {
    if !keeps_subnormals() {
        Err(Unsound::Subnormals)
    } else if !rounds_to_nearest() {
        Err(Unsound::Rounding)
    } else if !is_fused(f64::mul_add) {
        // There is no falling back: pxfm calls the same function, out of our reach.
        Err(Unsound::Fma)
    } else {
        Ok(())
    }
}

/// The same number, which the compiler may not fold. `black_box` makes no such promise.
fn opaque(x: f64) -> f64 {
    // SAFETY: the pointer comes from a reference.
    unsafe { std::ptr::read_volatile(&x) }
}

/// 2⁻ⁿ, for a normal result.
const fn half_to_the(n: u64) -> f64 {
    f64::from_bits((1023 - n) << 52)
}

/// One operand and the result are subnormal. Bits are compared, since floats would be flushed too.
fn keeps_subnormals() -> bool {
    let difference = opaque(f64::MIN_POSITIVE) - opaque(f64::from_bits(1));
    opaque(difference).to_bits() == f64::MIN_POSITIVE.to_bits() - 1
}

/// A tie goes down to the even float, and the least bit more goes up. Extended precision would
/// round that bit away first.
fn rounds_to_nearest() -> bool {
    let tie = half_to_the(53);
    let one_plus = |x: f64| opaque(opaque(1.0) + opaque(x));
    one_plus(tie) == 1.0 && one_plus(tie.next_up()) == 1.0 + f64::EPSILON
}

/// The first case needs all 106 bits of a product, which a sum of partial products loses. In the
/// second, an addend below any wider format breaks a tie.
fn is_fused(mul_add: impl Fn(f64, f64, f64) -> f64) -> bool {
    let at = |a, b, c| mul_add(opaque(a), opaque(b), opaque(c));
    let below_one = 1.0 - half_to_the(53);
    let (a, b) = (half_to_the(26), half_to_the(27));
    at(below_one, below_one, f64::EPSILON - 1.0) == half_to_the(106)
        && at(1.0 + a, 1.0 + b, half_to_the(200)) == 1.0 + a + b + f64::EPSILON
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_imitation_of_fma_is_noticed() {
        let by_halves = |a: f64, b: f64, c: f64| {
            let [a_hi, b_hi] = [a, b].map(|x| f64::from_bits(x.to_bits() >> 27 << 27));
            let (a_lo, b_lo) = (a - a_hi, b - b_hi);
            c + a_hi * b_hi + (a_hi * b_lo + a_lo * b_hi) + a_lo * b_lo
        };
        let exact_product_then_sum = |a: f64, b: f64, c: f64| (a * b + c) + a.mul_add(b, -(a * b));
        assert!(is_fused(f64::mul_add));
        assert!(!is_fused(|a, b, c| a * b + c));
        assert!(!is_fused(by_halves));
        assert!(!is_fused(exact_product_then_sum));
    }
}
