//! Every complex root of a polynomial system, by following a path from each root of a simpler one
//! with the same degrees (Morgan, 1987). Eight paths advance at once, one per lane.
//!
//! The equations are made homogeneous by one more variable, the last, so that no path is unbounded.

use std::collections::HashMap;

use super::complex::{Complex, Lanes, solve};
use crate::algebra::eliminate::FloatTerm;
use crate::halt;
use crate::interval::F64;
use crate::interval::Interval;
use crate::interval::lanes::{LaneTask, MAX_LANES, Pack};

/// A path that has not ended this near to its end leads to a singular root or to infinity.
const NEAREST: f64 = 1e-13;
const MOST_STEPS: u32 = 3000;

/// How small a step's second Newton correction should be, beside its first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Caution(f64);

impl Caution {
    /// Each for the paths that met another under the one before.
    pub(crate) const RISING: [Self; 3] = [Self(0.02), Self(1e-3), Self(3e-5)];
}

#[derive(Debug)]
pub(crate) struct Homotopy {
    degrees: Vec<u32>,
    /// Each variable is so many times that of the paths.
    scales: Vec<f64>,
    /// The values are the variables, 1, and then these products of two earlier values.
    products: Vec<(u32, u32)>,
    /// Terms of the Jacobian: the entry, the value and its coefficient.
    terms: Vec<(u32, u32, f64)>,
    /// Per row, the derivatives of the simpler equation over its degree: by its variable and by the last.
    start: Vec<[u32; 2]>,
}

impl Homotopy {
    /// `None` if there is plainly a root at infinity: no equation has a pure power of some variable
    /// among its highest terms.
    pub(crate) fn new(rows: &[Vec<FloatTerm>], degrees: Vec<u32>) -> Option<Self> {
        let n = rows.len();
        let has_power = |j: usize| (0..n).any(|i| rows[i].iter().any(|it| it.1[j] == degrees[i]));
        (0..n).all(has_power).then_some(())?;
        let (products, terms, start, scales) = (Vec::new(), Vec::new(), Vec::new(), balance(rows));
        let (mut homotopy, known) =
            (Self { degrees, scales, products, terms, start }, &mut HashMap::new());
        for (i, row) in rows.iter().enumerate() {
            let degree = homotopy.degrees[i];
            let scaled = |(coefficient, exponents): &FloatTerm| {
                let powers =
                    homotopy.scales.iter().zip(exponents).map(|(it, &k)| it.powi(k as i32));
                coefficient * powers.product::<f64>()
            };
            let coefficients: Vec<f64> = row.iter().map(scaled).collect();
            let largest = coefficients.iter().fold(0.0, |most, it| it.abs().max(most));
            for (coefficient, (_, exponents)) in coefficients.into_iter().zip(row) {
                let exponents =
                    [&exponents[..], &[degree - exponents.iter().sum::<u32>()]].concat();
                for j in (0..=n).filter(|&j| exponents[j] > 0) {
                    let mut lower = exponents.clone();
                    lower[j] -= 1;
                    let (value, factor) = (homotopy.value(lower, known), f64::from(exponents[j]));
                    homotopy.terms.push((
                        (i * (n + 3) + j) as u32,
                        value,
                        coefficient / largest * factor,
                    ));
                }
            }
            let power = |j: usize| (0..=n).map(|k| if k == j { degree - 1 } else { 0 }).collect();
            let start = [i, n].map(|j| homotopy.value(power(j), known));
            homotopy.start.push(start);
        }
        homotopy.terms.sort_by_key(|term| term.0);
        Some(homotopy)
    }

    /// The place of a monomial's value.
    fn value(&mut self, exponents: Vec<u32>, known: &mut HashMap<Vec<u32>, u32>) -> u32 {
        let (degree, count) = (exponents.iter().sum::<u32>(), exponents.len() as u32);
        let Some(first) = exponents.iter().position(|&it| it > 0) else { return count };
        if let Some(place) =
            known.get(&exponents).copied().or((degree == 1).then_some(first as u32))
        {
            return place;
        }
        let (mut head, mut tail) = (vec![0; exponents.len()], exponents.clone());
        head[first] = if exponents[first] == degree { degree / 2 } else { exponents[first] };
        tail[first] -= head[first];
        let factors = (self.value(head, known), self.value(tail, known));
        self.products.push(factors);
        *known.entry(exponents).or_insert(count + self.products.len() as u32)
    }

    /// What one path and its proof cost, in about nanoseconds.
    pub(crate) fn work(&self) -> f64 {
        let order = (self.degrees.len() + 1) as f64;
        20e3 + 60.0 * order.powi(3) + 60.0 * (self.terms.len() + self.products.len()) as f64
    }

    /// Follows the paths that `next` names, and gives the end of each as real and imaginary parts in
    /// turn. `None` as soon as one has no regular end.
    pub(crate) fn follow(
        &self,
        next: &mut dyn FnMut() -> Option<usize>,
        caution: Caution,
    ) -> Option<Vec<(usize, Vec<f64>)>> {
        let mut ends = F64::with_lanes(Tracker::new(self, next, caution))?;
        spoil!(floats, ends.iter_mut().take(1).flat_map(|end| &mut end.1));
        ends.sort_by_key(|end| end.0);
        Some(ends)
    }
}

/// Powers of two for the variables, which bring the coefficients of each row near to each other
/// (Meintjes and Morgan, 1987).
fn balance(rows: &[Vec<FloatTerm>]) -> Vec<f64> {
    let mut logarithms = vec![0.0; rows.len()];
    let sizes = |row: &Vec<FloatTerm>| row.iter().map(|it| it.0.abs().log2().max(-300.0)).collect();
    let mut sizes: Vec<Vec<f64>> = rows.iter().map(sizes).collect();
    for j in (0..rows.len()).cycle().take(8 * rows.len()) {
        let (mut along, mut norm) = (0.0, 1.0);
        for (row, sizes) in rows.iter().zip(&sizes) {
            let mean = row.iter().map(|it| f64::from(it.1[j])).sum::<f64>() / row.len() as f64;
            for (offset, size) in row.iter().map(|it| f64::from(it.1[j]) - mean).zip(sizes) {
                (along, norm) = (along + offset * size, norm + offset * offset);
            }
        }
        logarithms[j] -= along / norm;
        for (term, size) in rows.iter().flatten().zip(sizes.iter_mut().flatten()) {
            *size -= along / norm * f64::from(term.1[j]);
        }
    }
    logarithms.into_iter().map(|it: f64| it.round().exp2()).collect()
}

/// A number of size 1 that has nothing to do with any system.
fn generic(index: usize) -> Complex {
    Complex::turn((0.183_012_7 + 0.618_033_989 * index as f64).fract())
}

/// Where a lane is on its path. The time runs from 1, at the simpler system, down to 0.
#[derive(Clone, Copy, Default)]
struct Journey {
    path: Option<usize>,
    /// Of the last point, and of the one before.
    times: [f64; 2],
    step: f64,
    steps: u32,
}

struct Tracker<'a> {
    homotopy: &'a Homotopy,
    next: &'a mut dyn FnMut() -> Option<usize>,
    caution: f64,
    lanes: [Journey; MAX_LANES],
    /// The point in hand, and then the other values.
    values: Vec<Lanes>,
    /// The Jacobian with the patch as its last row, and two right sides.
    matrix: Vec<Lanes>,
    /// Per variable: the last point and its velocity, and the same for the point before.
    history: Vec<[Lanes; 4]>,
    /// The points keep `patch·z = 1`.
    patch: Vec<Complex>,
}

impl<'a> Tracker<'a> {
    fn new(
        homotopy: &'a Homotopy,
        next: &'a mut dyn FnMut() -> Option<usize>,
        caution: Caution,
    ) -> Self {
        let order = homotopy.degrees.len() + 1;
        Self {
            homotopy,
            next,
            caution: caution.0,
            lanes: Default::default(),
            values: vec![Lanes::splat(Complex::ONE); order + 1 + homotopy.products.len()],
            matrix: vec![Lanes::ZERO; order * (order + 2)],
            history: vec![[Lanes::splat(Complex::ONE); 4]; order],
            patch: (1..=order).map(generic).collect(),
        }
    }

    /// Puts the next path in a lane, if there is one.
    fn load(&mut self, lane: usize) {
        let path = (self.next)();
        self.lanes[lane] = Journey { path, times: [1.0; 2], ..Journey::default() };
        let mut rest = path.unwrap_or(0);
        let root_of_unity = |&degree: &u32| {
            let turns = (rest % degree as usize) as f64 / f64::from(degree);
            rest /= degree as usize;
            Complex::turn(turns)
        };
        let z: Vec<Complex> =
            self.homotopy.degrees.iter().map(root_of_unity).chain([Complex::ONE]).collect();
        let scale =
            z.iter().zip(&self.patch).fold(Complex::ZERO, |sum, (&z, &a)| sum + a * z).inverse();
        for (history, z) in self.history.iter_mut().zip(z) {
            history
                .iter_mut()
                .zip([z * scale, Complex::ZERO].repeat(2))
                .for_each(|(it, z)| it.set(lane, z));
        }
    }

    /// Sets the point in hand by the cubic through the last two points, or else by the tangent.
    #[inline(always)]
    fn predict(&mut self) {
        let weights = self.lanes.map(|Journey { times: [last, before], step, .. }| {
            let span = last - before;
            let u = -step / span;
            let (bend, square) = (u * u * (3.0 + 2.0 * u), u * (1.0 + u));
            match span < 0.0 {
                true => [1.0 - bend, span * square * (1.0 + u), bend, span * square * u],
                false => [1.0, -step, 0.0, 0.0],
            }
        });
        let weights: [[f64; MAX_LANES]; 4] = std::array::from_fn(|k| weights.map(|it| it[k]));
        for (z, history) in self.values.iter_mut().zip(&self.history) {
            *z = Lanes::ZERO;
            for k in 0..4 {
                *z = *z + history[k].scaled(weights[k]);
            }
        }
    }

    /// One Newton step at the times `s`. It gives the squares of the steps' lengths over those of the
    /// points, and leaves the velocities, negated, in the last column.
    #[inline(always)]
    fn correct(&mut self, s: [f64; MAX_LANES]) -> [f64; MAX_LANES] {
        let Self { homotopy, values, matrix, patch, .. } = self;
        let (order, gamma) = (patch.len(), Lanes::splat(generic(0)));
        for (place, &(u, v)) in homotopy.products.iter().enumerate() {
            values[order + 1 + place] = values[u as usize] * values[v as usize];
        }
        matrix.fill(Lanes::ZERO);
        for terms in homotopy.terms.chunk_by(|a, b| a.0 == b.0) {
            let mut sum = Lanes::ZERO;
            for &(_, value, coefficient) in terms {
                sum = sum + values[value as usize].scaled([coefficient; MAX_LANES]);
            }
            matrix[terms[0].0 as usize] = sum;
        }
        let (rows, last) = matrix.split_at_mut((order - 1) * (order + 2));
        let t = s.map(|s| 1.0 - s);
        for (i, row) in rows.chunks_exact_mut(order + 2).enumerate() {
            // By Euler's theorem, the derivatives give the value.
            let (degree, mut target) = (f64::from(homotopy.degrees[i]), Lanes::ZERO);
            for (entry, &z) in row[..order].iter_mut().zip(&*values) {
                (target, *entry) = (target + *entry * z, entry.scaled(t));
            }
            let target = target.scaled([1.0 / degree; MAX_LANES]);
            let [own, common] = homotopy.start[i].map(|value| values[value as usize]);
            let (own, common) = (gamma * own, gamma * common);
            let simple = own * values[i] - common * values[order - 1];
            row[i] = row[i] + own.scaled(s.map(|s| s * degree));
            row[order - 1] = row[order - 1] - common.scaled(s.map(|s| s * degree));
            (row[order], row[order + 1]) = (target.scaled(t) + simple.scaled(s), simple - target);
        }
        last[order] = Lanes::ZERO - Lanes::splat(Complex::ONE);
        for j in 0..order {
            last[j] = Lanes::splat(patch[j]);
            last[order] = last[order] + last[j] * values[j];
        }
        solve(matrix, order);
        let (mut step, mut size) = ([0.0; MAX_LANES], [0.0; MAX_LANES]);
        for (z, row) in values.iter_mut().zip(matrix.chunks_exact(order + 2)) {
            *z = *z - row[order];
            let (moved, own) = (row[order].squared_sizes(), z.squared_sizes());
            for lane in 0..MAX_LANES {
                (step[lane], size[lane]) = (step[lane] + moved[lane], size[lane] + own[lane]);
            }
        }
        std::array::from_fn(|lane| step[lane] / size[lane])
    }

    /// Takes or refuses a lane's step by its two corrections, and says whether the path has ended.
    /// `None` if it never will.
    fn judge(&mut self, lane: usize, [first, second]: [f64; 2]) -> Option<bool> {
        let (progress, order) = (&mut self.lanes[lane], self.patch.len());
        // Rounding errors limit what the second correction can show.
        let strain =
            ((second - 1e-12).max(0.0) / (first + 1e-300) / self.caution).max(first / 0.02);
        let is_polishing = progress.times[0] == 0.0;
        progress.steps += 1;
        if is_polishing || strain <= 5.0 && (first + second).is_finite() {
            progress.times = [progress.times[0] - progress.step, progress.times[0]];
            for ((history, z), row) in
                self.history.iter_mut().zip(&self.values).zip(self.matrix.chunks(order + 2))
            {
                let new = [
                    z.get(lane),
                    -row[order + 1].get(lane),
                    history[0].get(lane),
                    history[1].get(lane),
                ];
                history.iter_mut().zip(new).for_each(|(it, z)| it.set(lane, z));
            }
            progress.step = match progress.step {
                0.0 => 0.02,
                step => step * strain.sqrt().sqrt().recip().min(2.0),
            };
        } else {
            progress.step *= 0.4;
        }
        let left = progress.times[0];
        progress.step = if progress.step >= left { left } else { progress.step.min(0.8 * left) };
        let is_lost = left > 0.0 && progress.step < NEAREST || progress.steps > MOST_STEPS;
        let has_ended = is_polishing && !(second > 1e-10 && second < 0.25 * first);
        (!is_lost && (!has_ended || second < 1e-7)).then_some(has_ended)
    }

    fn end(&self, lane: usize) -> Option<Vec<f64>> {
        let (last, z) = self.history.split_last()?;
        let inverse = last[0].get(lane).inverse();
        let parts = z
            .iter()
            .zip(&self.homotopy.scales)
            .map(|(z, &scale)| (z[0].get(lane) * inverse, scale));
        let end: Vec<f64> = parts.flat_map(|(z, scale)| [z.re * scale, z.im * scale]).collect();
        (inverse.re.abs() + inverse.im.abs() < 1e12).then_some(end)
    }
}

/// A task only to be compiled with the vector instructions.
impl LaneTask<F64> for Tracker<'_> {
    type Output = Option<Vec<(usize, Vec<f64>)>>;

    #[inline(always)]
    fn run<P: Pack<F64>>(mut self) -> Self::Output {
        let mut ends = Vec::new();
        (0..MAX_LANES).for_each(|lane| self.load(lane));
        while self.lanes.iter().any(|lane| lane.path.is_some()) {
            halt::poll(self.homotopy.terms.len() + self.matrix.len() * self.patch.len());
            self.predict();
            let (times, mut corrections) =
                (self.lanes.map(|it| it.times[0] - it.step), [[0.0; MAX_LANES]; 2]);
            for lengths in &mut corrections {
                *lengths = self.correct(times);
            }
            for lane in 0..MAX_LANES {
                let Some(path) = self.lanes[lane].path else { continue };
                if self.judge(lane, corrections.map(|it| it[lane].sqrt()))? {
                    ends.push((path, self.end(lane)?));
                    self.load(lane);
                }
            }
        }
        Some(ends)
    }
}

/// The paths whose ends, as [`Homotopy::follow`] gives them, lie so near to another that one has jumped.
pub(crate) fn collisions(ends: &[Vec<f64>]) -> Vec<usize> {
    let shadow = |end: &Vec<f64>| end.iter().zip(2..).map(|(x, k)| x * f64::from(k).sqrt()).sum();
    let mut order: Vec<(f64, usize)> = ends.iter().map(shadow).zip(0..).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut paths = Vec::new();
    for (place, &(shadow, path)) in order.iter().enumerate() {
        let reach = 1e-9 * ends[path].iter().fold(1e-3, |most, x| x.abs().max(most));
        let near = order[place + 1..].iter().take_while(|it| it.0 - shadow <= 100.0 * reach);
        for &(_, other) in near {
            if ends[path].iter().zip(&ends[other]).all(|(x, y)| (x - y).abs() <= reach) {
                paths.extend([path, other]);
            }
        }
    }
    paths.sort_unstable();
    paths.dedup();
    paths
}
