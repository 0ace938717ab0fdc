//! Pseudo-arclength continuation in plain floats: an Euler predictor, a Newton corrector, and a step
//! that follows the number of corrections. It proves nothing.

use nalgebra::{DMatrix, DVector};

/// Writes `f(x)` and its Jacobian into the leading rows of a zeroed vector and matrix.
pub type Equations<'a> = &'a dyn Fn(&[f64], &mut DVector<f64>, &mut DMatrix<f64>);

/// Points from `start` on, with the last variable growing at first, up to the first that is not
/// `inside`. It gives up where the steps vanish.
pub fn follow(
    equations: Equations,
    start: &[f64],
    max_step: f64,
    inside: &dyn Fn(&[f64]) -> bool,
) -> Vec<DVector<f64>> {
    let mut upward = DVector::zeros(start.len());
    upward[start.len() - 1] = 1.0;
    let Some((x, mut tangent, _)) = correct(equations, DVector::from_row_slice(start), &upward)
    else {
        return Vec::new();
    };
    let (mut points, mut step) = (vec![x], max_step.min(0.01));
    while let Some(x) =
        points.last().filter(|x| inside(x.as_slice()) && step > 1e-12 && points.len() < 1_000_000)
    {
        match correct(equations, x + &tangent * (step / tangent.amax()), &tangent) {
            Some((next, turned, corrections)) if turned.dot(&tangent) > 0.9 => {
                step = max_step.min(step * if corrections <= 3 { 1.5 } else { 0.8 });
                tangent = turned;
                points.push(next);
            }
            _ => step /= 2.0,
        }
    }
    points
}

/// The root in the plane across `tangent`, the tangent there, and the corrections that it took.
fn correct(
    equations: Equations,
    mut x: DVector<f64>,
    tangent: &DVector<f64>,
) -> Option<(DVector<f64>, DVector<f64>, u32)> {
    let size = x.len();
    for corrections in 1..=6 {
        let (mut change, mut matrix) = (DVector::zeros(size), DMatrix::zeros(size, size));
        equations(x.as_slice(), &mut change, &mut matrix);
        matrix.row_mut(size - 1).tr_copy_from(tangent);
        let factors = matrix.lu();
        factors.solve_mut(&mut change).then_some(())?;
        x -= &change;
        if change.amax() < 1e-8 {
            change.fill(0.0);
            change[size - 1] = 1.0;
            factors.solve_mut(&mut change);
            return Some((x, change.normalize(), corrections));
        }
    }
    None
}
