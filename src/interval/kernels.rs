//! The choice of vector instructions, made once at run time.

use std::fmt;
use std::sync::atomic::{AtomicU8, Ordering};

/// A set of kernels for [`F64`](super::F64). Each set encloses; they differ in speed, and in the
/// last bits of intermediate results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kernels {
    /// Plain Rust.
    Portable = 1,
    /// AVX2 with fused multiply-add.
    Avx2 = 2,
    /// AVX-512, which rounds per instruction.
    Avx512 = 3,
}

/// Zero until the first use. Only ever set to kernels that the processor has.
static ACTIVE: AtomicU8 = AtomicU8::new(0);

impl Kernels {
    /// The kernels in use: the best that the processor has, unless the environment variable
    /// `BOXWISE_SIMD` names lesser ones (`portable` or `avx2`).
    #[inline]
    pub fn active() -> Self {
        match ACTIVE.load(Ordering::Relaxed) {
            1 => Self::Portable,
            2 => Self::Avx2,
            3 => Self::Avx512,
            _ => Self::detect(),
        }
    }

    /// Every set that this processor can run, from the slowest to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Portable, Self::Avx2, Self::Avx512].into_iter().filter(|set| set.is_available())
    }

    /// Switches the whole process to these kernels, for tests and benchmarks. Returns `false`, and
    /// changes nothing, if the processor lacks them.
    pub fn activate(self) -> bool {
        if self.is_available() {
            ACTIVE.store(self as u8, Ordering::Relaxed);
        }
        self.is_available()
    }

    /// One load and no call, for the scalar operations. False before the first use.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(super) fn avx512_is_active() -> bool {
        ACTIVE.load(Ordering::Relaxed) == Self::Avx512 as u8
    }

    #[cold]
    fn detect() -> Self {
        let wanted = std::env::var("BOXWISE_SIMD").unwrap_or_default();
        let named = Self::available().find(|set| set.to_string().eq_ignore_ascii_case(&wanted));
        let chosen = named.or(Self::available().last()).unwrap_or(Self::Portable);
        chosen.activate();
        chosen
    }

    fn is_available(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        {
            let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
            let avx512 =
                is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq");
            self == Self::Portable || (avx2 && (self == Self::Avx2 || avx512))
        }
        #[cfg(not(target_arch = "x86_64"))]
        {
            self == Self::Portable
        }
    }
}

impl fmt::Display for Kernels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        })
    }
}
