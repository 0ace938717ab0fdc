//! One axis: its range, its ticks, and the map to pixels.

/// Nothing is placed further out, so that differences stay finite.
const FARTHEST: f64 = 1e307;
/// The search box is shown whole if what is drawn spans this share of it.
const WORTH_FRAMING: f64 = 0.15;
const MARGIN: f64 = 0.03;

#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    lo: f64,
    hi: f64,
    /// Where `lo` and `hi` are drawn.
    pixels: [f64; 2],
    /// Whether its numbers are the logarithms of those that the ticks name.
    is_logarithmic: bool,
}

impl Scale {
    /// A range around the finite `values`, or around `frame` if that does not dwarf them.
    pub(super) fn fit(values: impl Iterator<Item = f64>, frame: Option<[f64; 2]>) -> Self {
        let near = |x: &f64| x.abs() <= FARTHEST;
        let none = (f64::INFINITY, f64::NEG_INFINITY);
        let (mut lo, mut hi) = values.filter(near).fold(none, |(a, b), x| (a.min(x), b.max(x)));
        let size = lo.abs().max(hi.abs());
        // Floats cannot place ticks within a narrower range.
        let is_point = hi - lo <= (1e-12 * size).max(1e-300);
        match frame.filter(|ends| ends.iter().all(near) && ends[1] - ends[0] > 1e-300) {
            Some([from, to])
                if to - from > 1e-12 * to.abs()
                    && (is_point || hi - lo >= WORTH_FRAMING * (to - from)) =>
            {
                (lo, hi) = (lo.min(from), hi.max(to));
            }
            _ if lo > hi => (lo, hi) = (-1.0, 1.0),
            _ if is_point => {
                let room = if size > 1e-290 { size / 2.0 } else { 1.0 };
                (lo, hi) = (lo - room, hi + room);
            }
            _ => {}
        }
        let margin = MARGIN * (hi - lo);
        Self { lo: lo - margin, hi: hi + margin, pixels: [0.0, 1.0], is_logarithmic: false }
    }

    pub(super) fn logarithmic(self, is_logarithmic: bool) -> Self {
        Self { is_logarithmic, ..self }
    }

    pub(super) fn onto(self, pixels: [usize; 2]) -> Self {
        Self { pixels: pixels.map(|pixel| pixel as f64), ..self }
    }

    pub(super) fn span(&self) -> f64 {
        self.hi - self.lo
    }

    /// What lies outside the range is put on its edge.
    pub(super) fn pixel(&self, x: f64) -> f64 {
        let share = ((x - self.lo) / (self.hi - self.lo)).clamp(0.0, 1.0);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// At most about `most` round numbers, as pixels with their labels.
    pub(super) fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let ticks = if self.is_logarithmic { self.decades(most) } else { self.steps(most) };
        ticks.into_iter().map(|(x, label)| (self.pixel(x), label.replace('-', "−"))).collect()
    }

    /// Powers of ten, with 2 and 5 times them if there is room. Within one power, even steps.
    fn decades(&self, most: usize) -> Vec<(f64, String)> {
        if self.span() < 1.0 {
            let [lo, hi] = [self.lo, self.hi].map(|end| 10f64.powf(end).clamp(1e-300, FARTHEST));
            let steps = Self::fit([lo, hi].into_iter(), None).steps(most).into_iter();
            let steps = steps.map(|(x, label)| (x.log10(), label));
            return steps.filter(|tick| (self.lo..=self.hi).contains(&tick.0)).collect();
        }
        let digits: &[i64] = if 3.0 * self.span() <= most as f64 { &[1, 2, 5] } else { &[1] };
        let stride = (self.span() / most as f64).ceil() as i32;
        let exponents = (self.lo.floor() as i32..=self.hi as i32).filter(|it| it % stride == 0);
        let is_plain = self.lo > -4.0 && self.hi < 6.0;
        let tick = |digit: i64, exponent: i32| {
            let label = match is_plain {
                true => decimal(digit, exponent).to_string(),
                false => format!("{digit}e{exponent}"),
            };
            (f64::from(exponent) + (digit as f64).log10(), label)
        };
        let ticks = exponents.flat_map(|power| digits.iter().map(move |&digit| tick(digit, power)));
        ticks.filter(|tick| (self.lo..=self.hi).contains(&tick.0)).collect()
    }

    fn steps(&self, most: usize) -> Vec<(f64, String)> {
        let least_step = (self.hi - self.lo) / most as f64;
        let exponent = least_step.log10().floor() as i32;
        let (digit, exponent) = [(1, exponent), (2, exponent), (5, exponent)]
            .into_iter()
            .find(|&(digit, exponent)| decimal(digit, exponent) >= least_step)
            .unwrap_or((1, exponent + 1));
        let step = decimal(digit, exponent);
        let is_plain = exponent >= -5 && self.lo.abs().max(self.hi.abs()) < 1e6;
        let ticks = (self.lo / step).ceil() as i64..=(self.hi / step).floor() as i64;
        let tick = |index: i64| {
            let x = decimal(index * digit, exponent);
            let label = match index {
                0 => "0".to_owned(),
                _ if is_plain || (1e-2..1e6).contains(&x.abs()) => {
                    format!("{x:.*}", (-exponent).max(0) as usize)
                }
                _ => format!("{x:e}"),
            };
            (x, label)
        };
        ticks.map(tick).collect()
    }
}

/// The float nearest to `digits · 10^exponent`, which prints as those digits.
fn decimal(digits: i64, exponent: i32) -> f64 {
    format!("{digits}e{exponent}").parse().expect("two integers make a float")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: &[f64], frame: Option<[f64; 2]>) -> Vec<String> {
        let scale = Scale::fit(values.iter().copied(), frame);
        scale.ticks(6).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(labels(&[-0.2, 0.3], None), ["−0.2", "−0.1", "0", "0.1", "0.2", "0.3"]);
        assert_eq!(labels(&[0.0, 3e-9], None), ["0", "1e−9", "2e−9", "3e−9"]);
    }

    #[test]
    fn logarithmic_ticks_are_powers_of_ten_where_they_can_be() {
        let labels = |ends: [f64; 2]| {
            let scale = Scale::fit(ends.into_iter().map(f64::log10), None).logarithmic(true);
            scale.ticks(6).into_iter().map(|(_, label)| label).collect::<Vec<_>>()
        };
        assert_eq!(labels([1e-14, 1.0]), ["1e−12", "1e−9", "1e−6", "1e−3", "1e0"]);
        assert_eq!(labels([0.1, 5.0]), ["0.1", "0.2", "0.5", "1", "2", "5"]);
        assert_eq!(labels([2.0, 6.0]), ["2", "3", "4", "5", "6"]);
    }

    #[test]
    fn a_search_box_is_shown_unless_it_dwarfs_the_findings() {
        assert_eq!(labels(&[1.0, 2.0], Some([0.0, 4.0])), ["0", "1", "2", "3", "4"]);
        assert_eq!(labels(&[1.0, 2.0], Some([-1e8, 1e8])), labels(&[1.0, 2.0], None));
    }

    #[test]
    fn any_values_give_distinct_ticks() {
        let (max, infinity) = (f64::MAX, f64::INFINITY);
        let ends = [-infinity, -max, -1e307, -1.0, 0.0, 5e-324, 1e-299, 1.0, 1.0 + 2e-12, 1e307];
        for (a, b) in ends.iter().flat_map(|&a| ends.map(|b| (a, b))) {
            for frame in [None, Some([a.min(b), a.max(b)])] {
                let mut labels = labels(&[a, b], frame);
                let count = labels.len();
                labels.dedup();
                assert!((2..=7).contains(&count) && labels.len() == count, "{a} {b}: {labels:?}");
            }
        }
    }
}
