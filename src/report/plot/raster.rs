//! The pixels that boxes touch. It bounds the size of a picture, and finds what is too small to see.

use super::Rectangle;

/// A group of boxes is hard to see if it spans no more pixels than this either way.
const SPECK: usize = 6;

/// `[[first column, last + 1], [first row, last + 1]]`.
pub(super) type Block = [[usize; 2]; 2];

pub(super) struct Raster {
    size: [usize; 2],
    is_set: Vec<bool>,
}

impl Raster {
    /// Every pixel that one of `boxes`, given in pixels, touches. Each box costs the same, since it
    /// adds only its corners to a table that is then summed.
    pub(super) fn new(size: [usize; 2], boxes: impl Iterator<Item = Rectangle>) -> Self {
        let [columns, rows] = size;
        let mut counts = vec![0i64; (columns + 1) * (rows + 1)];
        for sides in boxes {
            let [[left, right], [top, bottom]] = [0, 1].map(|axis| {
                let first = (sides[axis][0] as usize).min(size[axis] - 1);
                [first, (sides[axis][1].ceil() as usize).clamp(first + 1, size[axis])]
            });
            for (row, sign) in [(top, 1), (bottom, -1)] {
                counts[row * (columns + 1) + left] += sign;
                counts[row * (columns + 1) + right] -= sign;
            }
        }
        let (mut is_set, mut above) = (Vec::with_capacity(columns * rows), vec![0; columns]);
        for row in counts.chunks(columns + 1).take(rows) {
            let mut sum = 0;
            for (count, above) in row.iter().zip(&mut above) {
                sum += count;
                *above += sum;
                is_set.push(*above > 0);
            }
        }
        Self { size, is_set }
    }

    /// Disjoint blocks that make up the set pixels.
    pub(super) fn blocks(mut self) -> Vec<Block> {
        let [columns, rows] = self.size;
        let mut blocks = Vec::new();
        for start in 0..self.is_set.len() {
            if !self.is_set[start] {
                continue;
            }
            let (left, top) = (start % columns, start / columns);
            let run = self.is_set[start..(top + 1) * columns].iter().take_while(|&&set| set);
            let (width, mut bottom) = (run.count(), top);
            while bottom < rows {
                let run = &mut self.is_set[bottom * columns + left..][..width];
                if run.contains(&false) {
                    break;
                }
                run.fill(false);
                bottom += 1;
            }
            blocks.push([[left, left + width], [top, bottom]]);
        }
        blocks
    }

    /// The extent of each connected group of pixels that is hard to see.
    pub(super) fn specks(&self) -> Vec<Block> {
        let [columns, rows] = self.size;
        let (mut is_left, mut specks, mut stack) = (self.is_set.clone(), Vec::new(), Vec::new());
        for start in 0..is_left.len() {
            if !std::mem::take(&mut is_left[start]) {
                continue;
            }
            let mut extent = [[usize::MAX, 0]; 2];
            stack.push([start % columns, start / columns]);
            while let Some([x, y]) = stack.pop() {
                for (ends, at) in extent.iter_mut().zip([x, y]) {
                    *ends = [ends[0].min(at), ends[1].max(at + 1)];
                }
                for row in y.saturating_sub(1)..rows.min(y + 2) {
                    for column in x.saturating_sub(1)..columns.min(x + 2) {
                        if std::mem::take(&mut is_left[row * columns + column]) {
                            stack.push([column, row]);
                        }
                    }
                }
            }
            if extent.iter().all(|[from, to]| to - from <= SPECK) {
                specks.push(extent);
            }
        }
        specks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_are_rounded_outward_and_merged() {
        let boxes = [[[0.5, 2.0], [1.0, 2.5]], [[2.0, 7.1], [1.2, 3.0]], [[20.0; 2], [9.5; 2]]];
        let raster = Raster::new([20, 10], boxes.into_iter());
        assert_eq!(raster.specks(), [[[19, 20], [9, 10]]]);
        assert_eq!(raster.blocks(), [[[0, 8], [1, 3]], [[19, 20], [9, 10]]]);
    }
}
