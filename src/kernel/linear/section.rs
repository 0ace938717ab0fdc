//! Linear systems with one more variable than equations, one of which is held fixed.
//!
//! Throughout, `A` is the matrix without that column and `Y` is any matrix, in practice near its
//! inverse. Vectors over the variables are zero at the fixed one.

use super::majorant::{Ball, FloatInverse};
use crate::function::rows::Rows;
use crate::guess::preconditioner::invert_in_place;
use crate::halt::poll;
use crate::interval::{Interval, boxes};

/// No radius is smaller, which keeps products clear of underflow.
pub(crate) const LEAST_RADIUS: f64 = 1e-280;
/// Below this relative pivot, floats leave too few digits.
const ILL_CONDITIONED: f64 = 1e-9;
/// The largest matrix that is inverted densely at the working precision.
const PRECISE_LIMIT: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Section<I> {
    size: usize,
    fixed: usize,
    floats: FloatInverse,
    balls: Rows<Ball>,
    /// A first factor of `Y` at the working precision, row by row; empty where floats are enough.
    precise: Vec<I>,
}

impl<I: Interval> Section<I> {
    pub(crate) fn new(equations: usize) -> Self {
        let floats = FloatInverse::new(equations);
        Self { size: equations, fixed: 0, floats, balls: Rows::default(), precise: Vec::new() }
    }

    /// Factorises the midpoint of `matrix`. Call nothing else unless it returns true.
    pub(crate) fn factorise(&mut self, matrix: &Rows<I>, fixed: usize) -> bool {
        self.fixed = fixed;
        self.precise.clear();
        self.load(matrix);
        let pivot = self.floats.factorise(&self.balls, fixed);
        let size = self.size;
        if pivot > ILL_CONDITIONED || I::PRECISION <= f64::MANTISSA_DIGITS || size > PRECISE_LIMIT {
            return pivot > 0.0;
        }
        self.precise.resize(size * size, I::zero());
        for (index, row) in matrix.rows().enumerate() {
            for (column, entry) in row.iter().filter(|(column, _)| *column != fixed) {
                self.precise[index * size + column - usize::from(*column > fixed)] = entry.mid();
            }
        }
        invert_in_place(&mut self.precise, size, &mut Vec::new()) && {
            self.load(matrix);
            self.floats.factorise(&self.balls, fixed) > 0.0
        }
    }

    /// Roughly, the solution of `A·z = b` for the midpoints.
    pub(crate) fn guess(&self, b: &[I]) -> Vec<f64> {
        if self.precise.is_empty() {
            return self.floats.solve(b.iter().map(|b| b.mid().mid_f64()).collect());
        }
        self.floats.solve(self.premultiplied(b).iter().map(|b| b.mid().mid_f64()).collect())
    }

    /// Sets `Y`, for the methods below.
    pub(crate) fn invert(&mut self) {
        self.floats.invert();
    }

    /// Encloses `Y·b`.
    pub(crate) fn image(&self, b: &[I]) -> Vec<I> {
        let balls = |b: &[I]| b.iter().map(|b| ball_of(&self.floats, b)).collect::<Vec<_>>();
        let b = if self.precise.is_empty() { balls(b) } else { balls(&self.premultiplied(b)) };
        let interval = |ball: Ball| I::from_f64(ball.mid) + boxes::ball(ball.radius);
        self.floats.image(&b).into_iter().map(interval).collect()
    }

    /// Sets `A`, for the methods below. It need not be the matrix that was factorised.
    pub(crate) fn bound(&mut self, matrix: &Rows<I>) {
        self.load(matrix);
        self.floats.bound(&self.balls);
    }

    /// Encloses `image + (I - Y·A)·z`, the operator of Krawczyk (1969).
    pub(crate) fn krawczyk(&self, image: &[I], z: &[I]) -> Vec<I> {
        let spread = self.floats.spread(&magnitudes(z));
        image.iter().zip(spread).map(|(image, spread)| image.plus(&boxes::ball(spread))).collect()
    }

    /// Whether `inner` is strictly inside `outer`, but for the fixed variable.
    pub(crate) fn is_interior(&self, inner: &[I], outer: &[I]) -> bool {
        (0..=self.size).all(|j| j == self.fixed || inner[j].is_interior(&outer[j]))
    }

    /// A box around zero with these radii, or a little more.
    pub(crate) fn around_zero(&self, radii: &[f64]) -> Vec<I> {
        let side = |(j, radius): (usize, &f64)| {
            if j == self.fixed { I::zero() } else { boxes::ball(radius + LEAST_RADIUS) }
        };
        radii.iter().enumerate().map(side).collect()
    }

    /// Guesses radii `r` above `least + |I - Y·A|·r`.
    pub(crate) fn room_for(&self, least: &[f64]) -> Option<Vec<f64>> {
        const INFLATION: f64 = 1.2;
        let mut radii: Vec<f64> = least.iter().map(|least| 1.5 * least + LEAST_RADIUS).collect();
        for _ in 0..12 {
            let (spread, mut fits) = (self.floats.spread(&radii), true);
            for ((radius, least), spread) in radii.iter_mut().zip(least).zip(spread) {
                fits &= 1.02 * (least + spread) < *radius;
                *radius = radius.max(INFLATION * (least + spread));
            }
            if fits {
                return Some(radii);
            }
        }
        None
    }

    /// Roughly, the spectral radius of `|I - Y·A|`, by the power method from positive `radii`.
    pub(crate) fn contraction(&self, radii: &[f64]) -> f64 {
        let norm = |z: &[f64]| {
            z.iter().zip(radii).map(|(z, radius)| z / (radius + LEAST_RADIUS)).fold(0.0, f64::max)
        };
        let once = self.floats.spread(radii);
        let thrice = self.floats.spread(&self.floats.spread(&once));
        (norm(&thrice) / norm(&once).max(1e-9)).sqrt()
    }

    /// Encloses the solutions of `A·z = b`, and proves every matrix in `A` regular.
    ///
    /// Both follow once Krawczyk's operator maps a box into its interior (Rump, 1983). Each
    /// solution is a fixed point of the operator, so applying it again loses none.
    pub(crate) fn enclose(&self, b: &[I]) -> Option<Vec<I>> {
        let image = self.image(b);
        let trial = self.around_zero(&self.room_for(&magnitudes(&image))?);
        let z = self.krawczyk(&image, &trial);
        self.is_interior(&z, &trial).then(|| self.krawczyk(&image, &z))
    }

    /// Whether every matrix in `A` is proved regular: it is if `I - Y·A` maps a box into its interior.
    /// `sizes` guesses the shape of such a box.
    pub(crate) fn is_regular(&self, sizes: &[f64]) -> bool {
        let Some(trial) = self.room_for(sizes).map(|radii| self.around_zero(&radii)) else {
            return false;
        };
        self.is_interior(&self.krawczyk(&vec![I::zero(); trial.len()], &trial), &trial)
    }

    fn load(&mut self, matrix: &Rows<I>) {
        self.balls.clear();
        for (index, row) in matrix.rows().enumerate() {
            if self.precise.is_empty() {
                poll(row.len());
                row.iter().for_each(|(j, entry)| self.balls.push(*j, ball_of(&self.floats, entry)));
            } else {
                let mut sums = vec![I::zero(); self.size + 1];
                for (weight, row) in self.precise[index * self.size..].iter().zip(matrix.rows()) {
                    poll(row.len());
                    row.iter()
                        .for_each(|(j, entry)| sums[*j] = sums[*j].plus(&weight.times(entry)));
                }
                for (j, sum) in sums.iter().enumerate() {
                    self.balls.push(j, ball_of(&self.floats, sum));
                }
            }
            self.balls.end_row();
        }
    }

    fn premultiplied(&self, b: &[I]) -> Vec<I> {
        poll(self.precise.len());
        let dot = |row: &[I]| row.iter().zip(b).fold(I::zero(), |sum, (y, b)| sum + y.times(b));
        self.precise.chunks_exact(self.size).map(dot).collect()
    }
}

#[inline]
fn ball_of<I: Interval>(floats: &FloatInverse, x: &I) -> Ball {
    if x.is_empty() { Ball { mid: f64::NAN, radius: f64::NAN } } else { floats.ball(x.to_f64s()) }
}

/// An upper bound on the size of each side.
pub(crate) fn magnitudes<I: Interval>(x: &[I]) -> Vec<f64> {
    x.iter().map(I::mag_f64).collect()
}
