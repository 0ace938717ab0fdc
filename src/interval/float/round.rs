//! Directed rounding of single operations, without touching the rounding mode.

/// Operations rounded toward +∞. The other direction follows by negation.
pub(super) trait Upward: Copy {
    fn add(self, a: f64, b: f64) -> f64;
    fn mul(self, a: f64, b: f64) -> f64;
    fn div(self, a: f64, b: f64) -> f64;
    fn sqrt(self, a: f64) -> f64;
    fn sqrt_down(self, a: f64) -> f64;
}

/// Rounds to nearest, then steps up if the exact remainder says that the result fell short.
#[derive(Clone, Copy)]
pub(super) struct ByRemainder;

/// Below this size the remainder of a product or quotient may underflow and lose its sign.
const TINY: f64 = 1e-290;

/// `nearest`, or the float above it. Stepping up from an overflow to -∞ gives `f64::MIN`.
#[inline(always)]
fn step_up_if(short: bool, nearest: f64) -> f64 {
    if !nearest.is_finite() || nearest == 0.0 {
        return if short { nearest.next_up() } else { nearest };
    }
    let direction = (nearest.to_bits() as i64 >> 63) | 1;
    f64::from_bits(nearest.to_bits().wrapping_add_signed(direction * i64::from(short)))
}

impl Upward for ByRemainder {
    #[inline(always)]
    fn add(self, a: f64, b: f64) -> f64 {
        // Subtracting the operand of larger size is exact (Dekker, 1971); the other test can only
        // agree with it, since rounding is monotonic.
        let sum = a + b;
        step_up_if((sum - a < b) | (sum - b < a), sum)
    }

    #[inline(always)]
    fn mul(self, a: f64, b: f64) -> f64 {
        let product = a * b;
        if product.abs() < TINY {
            let rounds_up_to_zero =
                product == 0.0 && (a == 0.0 || b == 0.0 || (a < 0.0) != (b < 0.0));
            return step_up_if(!rounds_up_to_zero, product);
        }
        step_up_if(a.mul_add(b, -product) > 0.0, product)
    }

    #[inline(always)]
    fn div(self, a: f64, b: f64) -> f64 {
        let quotient = a / b;
        if quotient.abs() < TINY || a.abs() < TINY {
            let rounds_up_to_zero =
                quotient == 0.0 && (a == 0.0 || b.is_infinite() || (a < 0.0) != (b < 0.0));
            return step_up_if(!rounds_up_to_zero, quotient);
        }
        let remainder = (-quotient).mul_add(b, a);
        step_up_if(remainder * b.signum() > 0.0, quotient)
    }

    #[inline(always)]
    fn sqrt(self, a: f64) -> f64 {
        let root = a.sqrt();
        step_up_if(if a < TINY { a > 0.0 } else { root.mul_add(root, -a) < 0.0 }, root)
    }

    #[inline(always)]
    fn sqrt_down(self, a: f64) -> f64 {
        let root = a.sqrt();
        -step_up_if(if a < TINY { a > 0.0 } else { root.mul_add(root, -a) > 0.0 }, -root)
    }
}

/// AVX-512's rounding per instruction. A value of this type shows that the processor has it.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(super) struct Embedded(());

#[cfg(target_arch = "x86_64")]
impl Embedded {
    #[inline(always)]
    pub(super) fn if_active() -> Option<Self> {
        crate::interval::Kernels::avx512_is_active().then_some(Self(()))
    }
}

/// Assembly, unlike an intrinsic, inlines into code that is compiled for any x86-64.
#[cfg(target_arch = "x86_64")]
macro_rules! rounded {
    ($instruction:literal, $direction:literal, $a:expr, $b:expr) => {{
        let result: f64;
        // SAFETY: an `Embedded` exists only where the processor has AVX-512. The instruction
        // touches nothing but its registers; it is not `pure`, so it stays behind that check.
        unsafe {
            std::arch::asm!(
                concat!($instruction, " {}, {}, {}, {{", $direction, "-sae}}"),
                lateout(xmm_reg) result, in(xmm_reg) $a, in(xmm_reg) $b,
                options(nomem, nostack, preserves_flags),
            );
        }
        result
    }};
}

#[cfg(target_arch = "x86_64")]
impl Upward for Embedded {
    #[inline(always)]
    fn add(self, a: f64, b: f64) -> f64 {
        rounded!("vaddsd", "ru", a, b)
    }

    #[inline(always)]
    fn mul(self, a: f64, b: f64) -> f64 {
        rounded!("vmulsd", "ru", a, b)
    }

    #[inline(always)]
    fn div(self, a: f64, b: f64) -> f64 {
        rounded!("vdivsd", "ru", a, b)
    }

    #[inline(always)]
    fn sqrt(self, a: f64) -> f64 {
        rounded!("vsqrtsd", "ru", a, a)
    }

    #[inline(always)]
    fn sqrt_down(self, a: f64) -> f64 {
        rounded!("vsqrtsd", "rd", a, a)
    }
}
