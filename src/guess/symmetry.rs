//! Permutations of the variables, with changes of sign, under which a system takes the same values at
//! sample points.

use crate::function::Tape;
use crate::interval::{F64, Interval};

/// The most evaluations of the system.
const MOST_SAMPLES: usize = 4000;

/// Per variable of the image, the one that it is taken from, and whether it is negated.
pub(crate) type Shuffle = Vec<(usize, bool)>;

/// Generators of a group of at most so many elements. It goes up the chain of the subgroups that fix
/// the first variables (Sims, 1970), so each step multiplies the order by the size of one orbit.
pub(crate) fn generators(tape: &Tape<F64>, search_box: &[F64], most: usize) -> Vec<Shuffle> {
    let mut colours = vec![(0, 0); search_box.len()];
    for row in (0..tape.rows.len()).map(|row| tape.pattern.get(row)) {
        for &variable in row {
            let (rows, entries) = &mut colours[variable as usize];
            (*rows, *entries) = (*rows + 1, *entries + row.len());
        }
    }
    let mut search = ShuffleSearch { tape, search_box, colours, samples: 0, values: Vec::new() };
    let (mut found, mut order, count) = (Vec::<Shuffle>::new(), 1, search_box.len());
    for first in (0..count).rev() {
        let (mut shuffle, before) = (Vec::from_iter((0..first).map(|it| (it, false))), found.len());
        for target in (first..count).flat_map(|it| [(it, false), (it, true)]) {
            shuffle.truncate(first);
            if !orbit(first, &found).contains(&target) && search.extend(&mut shuffle, target) {
                found.push(shuffle.clone());
            }
        }
        order *= orbit(first, &found).len();
        if order > most {
            found.truncate(before);
            break;
        }
    }
    spoil!(places, (found.iter_mut().flatten().map(|it| &mut it.0), count));
    found
}

fn orbit(variable: usize, generators: &[Shuffle]) -> Vec<(usize, bool)> {
    let (mut orbit, mut next) = (vec![(variable, false)], 0);
    while let Some(&(variable, is_negated)) = orbit.get(next) {
        for (source, flips) in generators.iter().map(|shuffle| shuffle[variable]) {
            let image = (source, flips != is_negated);
            orbit.extend((!orbit.contains(&image)).then_some(image));
        }
        next += 1;
    }
    orbit
}

struct ShuffleSearch<'a> {
    tape: &'a Tape<F64>,
    search_box: &'a [F64],
    /// Per variable, the rows that have it and their entries, which a symmetry keeps.
    colours: Vec<(usize, usize)>,
    samples: usize,
    values: Vec<F64>,
}

impl ShuffleSearch<'_> {
    /// Adds `next` to the start of a shuffle, and says whether that can be completed.
    fn extend(&mut self, shuffle: &mut Shuffle, next: (usize, bool)) -> bool {
        let (place, count) = (shuffle.len(), self.search_box.len());
        let side = if next.1 { -self.search_box[next.0] } else { self.search_box[next.0] };
        let is_free = shuffle.iter().all(|it| it.0 != next.0);
        let is_alike =
            side == self.search_box[place] && self.colours[next.0] == self.colours[place];
        if self.samples > MOST_SAMPLES || !is_alike || !is_free {
            return false;
        }
        shuffle.push(next);
        let mut choices = (0..count).flat_map(|it| [(it, false), (it, true)]);
        let is_found = self.keeps_values(shuffle)
            && (place + 1 == count || choices.any(|next| self.extend(shuffle, next)));
        shuffle.truncate(if is_found { count } else { place });
        is_found
    }

    /// The variables that are not yet placed stay in their middles, which any shuffle keeps.
    fn keeps_values(&mut self, shuffle: &Shuffle) -> bool {
        let middle: Vec<F64> = self.search_box.iter().map(F64::mid).collect();
        let (mut image, mut point) = (middle.clone(), middle);
        for (place, &(source, is_negated)) in shuffle.iter().enumerate() {
            let reach = (0.5 * self.search_box[place].width_f64()).min(1.0);
            let share = 0.2 + 0.7 * (0.754_877_666 * (place + 1) as f64).fract();
            image[place] = F64::from_f64(image[place].mid_f64() + reach * share);
            point[source] = if is_negated { -image[place] } else { image[place] };
        }
        let (own, theirs) = (self.sample(&point), self.sample(&image));
        own.iter().zip(&theirs).all(|(a, b)| a == b || (a - b).abs() <= 1e-9 * (1.0 + a.abs()))
    }

    /// The sizes of the rows, in order.
    fn sample(&mut self, point: &[F64]) -> Vec<f64> {
        self.samples += 1;
        self.tape.code.eval(point, self.tape.code.ops.len(), &mut self.values);
        let values = self.tape.rows.iter().map(|&row| self.values[row as usize]);
        let mut sizes: Vec<f64> =
            values.map(|it| if it.is_empty() { -1.0 } else { it.mid_f64().abs() }).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    }
}
