//! Weights that make Gershgorin's discs as small as they need to be.

use crate::halt::poll;

/// Positive `u` with `Σⱼ sizes[i][j]·uⱼ` a little below `room[i]·uᵢ`, for each `i` that is not
/// `pinned`. The weight of one that is, is 1. `sizes` is square, and zero on its diagonal.
pub(crate) fn weights(sizes: &[f64], room: &[f64], pinned: &[usize]) -> Option<Vec<f64>> {
    let size = room.len();
    let (mut rest, mut pivots) = (sizes.to_vec(), vec![0.99; size]);
    let mut weights = vec![if pinned.is_empty() { 1.0 } else { 1e-100 }; size];
    for (i, row) in rest.chunks_exact_mut(size).enumerate() {
        let is_pinned = pinned.contains(&i);
        row.iter_mut().for_each(|entry| *entry = if is_pinned { 0.0 } else { *entry / room[i] });
        if is_pinned {
            (pivots[i], weights[i]) = (1.0, 1.0);
        }
    }
    // Such weights exist exactly if elimination meets only positive pivots.
    for k in 0..size {
        let (done, below) = rest.split_at_mut((k + 1) * size);
        let own = &done[k * size..];
        pivots[k] = Some(pivots[k] - own[k]).filter(|&pivot| pivot > 0.0)?;
        for (i, row) in (k + 1..).zip(below.chunks_exact_mut(size)).filter(|(_, row)| row[k] > 0.0)
        {
            poll(size / 4);
            let share = row[k] / pivots[k];
            row[k + 1..].iter_mut().zip(&own[k + 1..]).for_each(|(x, y)| *x += share * y);
            weights[i] += share * weights[k];
        }
    }
    for k in (0..size).rev() {
        let known: f64 = (k + 1..size).map(|j| rest[k * size + j] * weights[j]).sum();
        weights[k] = (weights[k] + known) / pivots[k];
    }
    spoil!(floats, &mut weights);
    Some(weights)
}
