//! Complex floats, one or eight at a time, and linear systems of them.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

use crate::interval::lanes::MAX_LANES;

#[derive(Clone, Copy, Debug)]
pub(super) struct Complex {
    pub(super) re: f64,
    pub(super) im: f64,
}

impl Complex {
    pub(super) const ZERO: Self = Self { re: 0.0, im: 0.0 };
    pub(super) const ONE: Self = Self { re: 1.0, im: 0.0 };

    /// On the unit circle, so many whole turns from 1.
    pub(super) fn turn(turns: f64) -> Self {
        let (im, re) = (std::f64::consts::TAU * turns).sin_cos();
        Self { re, im }
    }

    #[inline(always)]
    pub(super) fn inverse(self) -> Self {
        let scale = 1.0 / (self.re * self.re + self.im * self.im);
        Self { re: self.re * scale, im: -self.im * scale }
    }
}

impl Add for Complex {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Neg for Complex {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl Mul for Complex {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let re = self.re * other.re - self.im * other.im;
        Self { re, im: self.re * other.im + self.im * other.re }
    }
}

/// One complex number per lane.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Lanes {
    re: [f64; MAX_LANES],
    im: [f64; MAX_LANES],
}

/// A loop and not a closure, which would be compiled without the vector instructions.
macro_rules! lanes {
    ($lane:ident => $value:expr) => {{
        let mut lanes = Lanes::ZERO;
        for $lane in 0..MAX_LANES {
            lanes.set($lane, $value);
        }
        lanes
    }};
}

impl Lanes {
    pub(super) const ZERO: Self = Self::splat(Complex::ZERO);

    #[inline(always)]
    pub(super) const fn splat(z: Complex) -> Self {
        Self { re: [z.re; MAX_LANES], im: [z.im; MAX_LANES] }
    }

    #[inline(always)]
    pub(super) fn get(&self, lane: usize) -> Complex {
        Complex { re: self.re[lane], im: self.im[lane] }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, lane: usize, z: Complex) {
        (self.re[lane], self.im[lane]) = (z.re, z.im);
    }

    #[inline(always)]
    pub(super) fn scaled(&self, factors: [f64; MAX_LANES]) -> Self {
        lanes!(k => Complex { re: self.re[k] * factors[k], im: self.im[k] * factors[k] })
    }

    #[inline(always)]
    pub(super) fn squared_sizes(&self) -> [f64; MAX_LANES] {
        from_fn(|k| self.re[k] * self.re[k] + self.im[k] * self.im[k])
    }
}

impl Add for Lanes {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        lanes!(k => self.get(k) + other.get(k))
    }
}

impl Sub for Lanes {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        lanes!(k => self.get(k) + -other.get(k))
    }
}

impl Mul for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        lanes!(k => self.get(k) * other.get(k))
    }
}

/// Gaussian elimination on rows of `order` entries and two right sides, which become the solutions.
/// Each lane has its own pivots.
#[inline(always)]
pub(super) fn solve(matrix: &mut [Lanes], order: usize) {
    let width = order + 2;
    for column in 0..order {
        let (pivot, below) = matrix[column * width..].split_at_mut(width);
        for row in below.chunks_exact_mut(width) {
            let (own, best) = (row[column].squared_sizes(), pivot[column].squared_sizes());
            // Only a much better pivot is worth a swap.
            let masks: [u64; MAX_LANES] = from_fn(|k| if own[k] > 16.0 * best[k] { !0 } else { 0 });
            if masks != [0; MAX_LANES] {
                for (a, b) in pivot[column..].iter_mut().zip(&mut row[column..]) {
                    swap(&mut a.re, &mut b.re, masks);
                    swap(&mut a.im, &mut b.im, masks);
                }
            }
        }
        let inverse = lanes!(k => pivot[column].get(k).inverse());
        for entry in &mut pivot[column + 1..] {
            *entry = *entry * inverse;
        }
        for row in below.chunks_exact_mut(width) {
            let multiple = row[column];
            for (entry, above) in row[column + 1..].iter_mut().zip(&pivot[column + 1..]) {
                *entry = *entry - multiple * *above;
            }
        }
    }
    for column in (1..order).rev() {
        let (above, solved) = matrix.split_at_mut(column * width);
        for row in above.chunks_exact_mut(width) {
            for side in order..width {
                row[side] = row[side] - row[column] * solved[side];
            }
        }
    }
}

#[inline(always)]
fn swap(a: &mut [f64; MAX_LANES], b: &mut [f64; MAX_LANES], masks: [u64; MAX_LANES]) {
    let (mut first, mut second) = (*a, *b);
    for k in 0..MAX_LANES {
        let change = (first[k].to_bits() ^ second[k].to_bits()) & masks[k];
        first[k] = f64::from_bits(first[k].to_bits() ^ change);
        second[k] = f64::from_bits(second[k].to_bits() ^ change);
    }
    (*a, *b) = (first, second);
}
