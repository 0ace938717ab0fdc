//! A smooth line through the proved points of a curve, whose steps can be long. It proves nothing.

/// About how many points make a line look smooth.
const ENOUGH: usize = 400;
const MOST_PER_STEP: usize = 12;

/// `points`, and more between them on cubics whose tangents come from the neighbouring chords.
/// Each comes with the place of the last of `points` that it is at or past.
pub(super) fn smoothed(all: Vec<Vec<f64>>) -> Vec<(usize, Vec<f64>)> {
    // The direction of a chord between two enclosures of one point is noise.
    let lengths = chord_lengths(&all);
    let is_apart = |place: usize| lengths.get(place).is_none_or(|it| *it > 1e-7 || it.is_nan());
    let (places, mut points): (Vec<_>, Vec<_>) =
        all.into_iter().enumerate().filter(|(place, _)| is_apart(*place)).unzip();
    let parts = (ENOUGH / points.len().max(1)).min(MOST_PER_STEP);
    if points.len() < 3 || parts < 2 {
        return places.into_iter().zip(points).collect();
    }
    let lengths = chord_lengths(&points);
    let rate = |chord: usize, j: usize| (points[chord + 1][j] - points[chord][j]) / lengths[chord];
    // That of the parabola through a point and its two nearest.
    let tangent = |at: usize, j: usize| {
        let middle = at.clamp(1, lengths.len() - 1);
        let (before, after) = (lengths[middle - 1], lengths[middle]);
        let bend = (rate(middle, j) - rate(middle - 1, j)) / (before + after);
        let reach = if at < middle { -before } else { before + 2.0 * after * (at - middle) as f64 };
        rate(middle - 1, j) + bend * reach
    };
    let mut line = Vec::new();
    for (chord, length) in lengths.iter().enumerate() {
        for t in (0..parts).map(|part| part as f64 / parts as f64) {
            let coordinate = |(j, (from, to)): (usize, (&f64, &f64))| {
                let [first, last] = [chord, chord + 1].map(|at| tangent(at, j) - rate(chord, j));
                let bulge = length * t * (1.0 - t) * ((1.0 - t) * first - t * last);
                (1.0 - t) * from + t * to + if bulge.is_finite() { bulge } else { 0.0 }
            };
            let ends = points[chord].iter().zip(&points[chord + 1]);
            line.push((places[chord], ends.enumerate().map(coordinate).collect()));
        }
    }
    line.extend(places.last().copied().zip(points.pop()));
    line
}

/// Each variable is measured by its range, so that its unit does not matter.
fn chord_lengths(points: &[Vec<f64>]) -> Vec<f64> {
    let range = |j: usize| {
        let values = || points.iter().map(|point| point[j]);
        let (lo, hi) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        // A variable that only rounding errors move counts for nothing.
        (hi - lo).max(1e-9 * hi.abs()).max(1e-100)
    };
    let ranges: Vec<f64> = (0..points.first().map_or(0, Vec::len)).map(range).collect();
    let length = |pair: &[Vec<f64>]| {
        let changes = pair[0].iter().zip(&pair[1]).zip(&ranges);
        changes.map(|((from, to), range)| (to - from) / range).fold(0.0, f64::hypot)
    };
    points.windows(2).map(length).collect()
}

#[cfg(test)]
mod tests {
    use super::smoothed;

    #[test]
    fn uneven_points_of_an_ellipse_give_a_line_close_to_it() {
        let angles = [0.0, 0.5, 0.7, 1.3, 1.8, 2.0, 2.6, 3.1, 3.7, 4.2, 4.7, 5.2, 5.8];
        let points: Vec<_> = angles.map(|a: f64| vec![1e6 * a.cos(), a.sin()]).into();
        let line: Vec<_> = smoothed(points.clone()).into_iter().map(|(_, x)| x).collect();
        assert!(line.len() > 100 && points.iter().all(|point| line.contains(point)));
        // The chords are off by 0.04.
        assert!(line.iter().all(|x| ((x[0] / 1e6).hypot(x[1]) - 1.0).abs() < 0.015));
    }
}
