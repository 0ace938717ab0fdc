//! Finds the boxes that meet a given one, in about logarithmic time.
//!
//! Boxes are added one by one to a few balanced trees, which merge like the digits of a binary
//! counter (Bentley and Saxe, 1980).

use crate::interval::Interval;

/// Ranges this short are searched one box at a time.
const LEAF: usize = 8;

type Side = (f64, f64);

/// Boxes, rounded outward to floats and numbered from 0 as they come.
#[derive(Clone, Debug, Default)]
pub(crate) struct BoxTree {
    variables: usize,
    sides: Vec<Side>,
    /// Each over a run of numbers, the oldest and longest first. The newest boxes are in none.
    trees: Vec<Tree>,
}

#[derive(Clone, Debug)]
struct Tree {
    /// Ordered so that each node is a range, and its children are the two halves.
    numbers: Vec<usize>,
    /// The hull of each node, where the children of node `k` are `2k + 1` and `2k + 2`.
    hulls: Vec<Side>,
}

impl BoxTree {
    pub(crate) fn len(&self) -> usize {
        self.sides.len().checked_div(self.variables).unwrap_or(0)
    }

    fn get(&self, number: usize) -> &[Side] {
        &self.sides[number * self.variables..][..self.variables]
    }

    fn in_trees(&self) -> usize {
        self.trees.iter().map(|tree| tree.numbers.len()).sum()
    }

    pub(crate) fn push<I: Interval>(&mut self, x: &[I]) {
        self.variables = x.len();
        self.sides.extend(x.iter().map(I::to_f64s));
        let mut start = self.in_trees();
        if self.len() - start < 4 * LEAF {
            return;
        }
        let end = self.len();
        while let Some(older) = self.trees.pop_if(|tree| tree.numbers.len() <= end - start) {
            start -= older.numbers.len();
        }
        let (mut numbers, mut hulls): (Vec<usize>, _) = ((start..end).collect(), Vec::new());
        self.build(&mut numbers, 0, &mut hulls);
        self.trees.push(Tree { numbers, hulls });
    }

    fn build(&self, numbers: &mut [usize], node: usize, hulls: &mut Vec<Side>) {
        let place = node * self.variables..(node + 1) * self.variables;
        hulls.resize(hulls.len().max(place.end), (f64::INFINITY, f64::NEG_INFINITY));
        let (hull, mut widths) = (&mut hulls[place], vec![f64::MIN_POSITIVE; self.variables]);
        for &number in numbers.iter() {
            for ((hull, width), side) in hull.iter_mut().zip(&mut widths).zip(self.get(number)) {
                (*hull, *width) =
                    ((hull.0.min(side.0), hull.1.max(side.1)), *width + side.1 - side.0);
            }
        }
        if numbers.len() > LEAF {
            // The variable along which the most boxes would fit side by side.
            let room = |j: usize| (hull[j].1 - hull[j].0) / widths[j];
            let j =
                (0..self.variables).fold(0, |best, j| if room(j) > room(best) { j } else { best });
            let (half, middle) =
                (numbers.len() / 2, |k: usize| self.get(k)[j].0 + self.get(k)[j].1);
            numbers.select_nth_unstable_by(half, |&a, &b| middle(a).total_cmp(&middle(b)));
            self.build(&mut numbers[..half], 2 * node + 1, hulls);
            self.build(&mut numbers[half..], 2 * node + 2, hulls);
        }
    }

    /// Whether `test` holds for some box that meets `x` once both are rounded outward.
    pub(crate) fn any<I: Interval>(&self, x: &[I], mut test: impl FnMut(usize) -> bool) -> bool {
        let x: Vec<Side> = x.iter().map(I::to_f64s).collect();
        let mut test = |number: usize| meet(self.get(number), &x) && test(number);
        self.trees.iter().any(|tree| tree.any((&tree.numbers, 0), &x, &mut test))
            || (self.in_trees()..self.len()).any(test)
    }
}

impl Tree {
    fn any(
        &self,
        (numbers, node): (&[usize], usize),
        x: &[Side],
        test: &mut dyn FnMut(usize) -> bool,
    ) -> bool {
        let (lower, upper) = numbers.split_at(numbers.len() / 2);
        meet(&self.hulls[node * x.len()..][..x.len()], x)
            && if numbers.len() <= LEAF {
                numbers.iter().any(|&number| test(number))
            } else {
                self.any((lower, 2 * node + 1), x, test) || self.any((upper, 2 * node + 2), x, test)
            }
    }
}

fn meet(x: &[Side], y: &[Side]) -> bool {
    x.iter().zip(y).all(|(x, y)| x.0 <= y.1 && y.0 <= x.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interval::F64;
    use crate::interval::boxes;

    #[test]
    fn finds_what_a_scan_finds() {
        let side = |x: f64, width: f64| F64::new(x.sin(), x.sin() + width);
        let square = |k: u32, width| [side(f64::from(k), width), side(1.7 * f64::from(k), width)];
        let (mut tree, mut all) = (BoxTree::default(), Vec::new());
        for k in 0..700 {
            all.push(square(k, 0.05));
            tree.push(&square(k, 0.05));
            let (x, mut found) = (square(5 * k + 3, 0.2), Vec::new());
            tree.any(&x, |number| {
                found.push(number);
                false
            });
            found.sort_unstable();
            let scanned = (0..all.len()).filter(|&number| boxes::overlap(&all[number], &x));
            assert_eq!(found, scanned.collect::<Vec<_>>());
        }
    }
}
