//! All that is computed in plain floats. Any result here may be garbage: the kernel takes it as a
//! suggestion, and checks it in intervals.

/// In this crate's own tests, may replace a result by garbage.
macro_rules! spoil {
    ($kind:ident, $guess:expr) => {
        #[cfg(test)]
        $crate::guess::garbage::$kind($guess);
    };
}

/// The same for one value.
macro_rules! spoilt {
    ($kind:ident, $guess:expr) => {{
        #[cfg_attr(not(test), expect(unused_mut))]
        let mut guess = $guess;
        spoil!($kind, [&mut guess]);
        guess
    }};
}

pub(crate) mod blocks;
pub(crate) mod combinations;
mod complex;
pub(crate) mod cut;
pub(crate) mod descent;
pub(crate) mod eigen;
pub(crate) mod factor;
#[cfg(test)]
pub(crate) mod garbage;
pub(crate) mod homotopy;
pub(crate) mod inverse;
pub(crate) mod inward;
pub(crate) mod newton;
pub(crate) mod optimal_row;
pub(crate) mod pivots;
pub(crate) mod preconditioner;
pub(crate) mod scale;
pub(crate) mod simplex;
pub(crate) mod symmetry;
pub(crate) mod weights;
