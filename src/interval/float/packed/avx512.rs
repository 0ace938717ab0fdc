//! Vectors on AVX-512, which rounds per instruction.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::vector::Vector;
use crate::interval::lanes::Mask;

const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;
const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;

#[derive(Clone, Copy)]
pub(super) struct Avx512(__m512d);

macro_rules! methods {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty { $body:expr })+) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result {
            // SAFETY: `Avx512` is used only where the processor has AVX-512 F and DQ, and a vector
            // has the layout of eight floats.
            unsafe { $body }
        }
    )+};
}

impl Vector for Avx512 {
    type Test = __mmask8;

    methods! {
        fn splat(x: f64) -> Self { Self(_mm512_set1_pd(x)) }
        fn load(lanes: &[f64; 8]) -> Self { Self(transmute::<[f64; 8], __m512d>(*lanes)) }
        fn store(self) -> [f64; 8] { transmute::<__m512d, [f64; 8]>(self.0) }

        fn add_up(self, other: Self) -> Self { Self(_mm512_add_round_pd::<UP>(self.0, other.0)) }
        fn mul_up(self, other: Self) -> Self {{
            // Only 0 · ∞ gives NaN.
            let product = _mm512_mul_round_pd::<UP>(self.0, other.0);
            Self(_mm512_maskz_mov_pd(_mm512_cmp_pd_mask::<_CMP_ORD_Q>(product, product), product))
        }}
        fn div_up(self, divisor: Self) -> Self { Self(_mm512_div_round_pd::<UP>(self.0, divisor.0)) }
        fn sqrt_up(self) -> Self { Self(_mm512_sqrt_round_pd::<UP>(self.0)) }
        fn sqrt_down(self) -> Self { Self(_mm512_sqrt_round_pd::<DOWN>(self.0)) }

        fn add(self, other: Self) -> Self { Self(_mm512_add_pd(self.0, other.0)) }
        fn mul(self, other: Self) -> Self { Self(_mm512_mul_pd(self.0, other.0)) }

        fn div(self, divisor: Self) -> Self { Self(_mm512_div_pd(self.0, divisor.0)) }
        fn mul_add(self, factor: Self, addend: Self) -> Self {
            Self(_mm512_fmadd_pd(self.0, factor.0, addend.0))
        }
        fn low_bits_as_exponent(self) -> Self {
            Self(_mm512_castsi512_pd(_mm512_slli_epi64::<52>(_mm512_castpd_si512(self.0))))
        }
        fn biased_exponent(self) -> Self {
            Self(_mm512_cvtepi64_pd(_mm512_srli_epi64::<52>(_mm512_castpd_si512(self.0))))
        }

        fn neg(self) -> Self { Self(_mm512_xor_pd(self.0, _mm512_set1_pd(-0.0))) }
        fn abs(self) -> Self { Self(_mm512_abs_pd(self.0)) }
        fn min(self, other: Self) -> Self { Self(_mm512_min_pd(self.0, other.0)) }
        fn max(self, other: Self) -> Self { Self(_mm512_max_pd(self.0, other.0)) }

        fn lt(self, other: Self) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0) }
        fn le(self, other: Self) -> __mmask8 { _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0) }
        fn select(test: __mmask8, then: Self, otherwise: Self) -> Self {
            Self(_mm512_mask_blend_pd(test, otherwise.0, then.0))
        }
    }

    #[inline(always)]
    fn and(a: __mmask8, b: __mmask8) -> __mmask8 {
        a & b
    }

    #[inline(always)]
    fn or(a: __mmask8, b: __mmask8) -> __mmask8 {
        a | b
    }

    #[inline(always)]
    fn mask(test: __mmask8) -> Mask {
        test
    }
}
