//! Random systems with roots that are known exactly.

use std::fmt;
use std::iter::repeat_with;

use boxwise::Model;
use boxwise::interval::{F64, Interval};

use crate::expressions::Expression::{Call, Number, Variable};
use crate::expressions::{Doubt, Expression, names};
use crate::support::{Oracle, Random, exact, model};

/// Equation `i` is the product, over the planted points `p`, of some `g(x) - g(p)`.
pub struct Planted {
    pub model: Model,
    pub roots: Vec<Vec<Oracle>>,
    /// Per equation, each `g` with its `g(p)`.
    factors: Vec<Vec<(Expression, Oracle)>>,
    text: String,
}

impl Planted {
    pub fn random(random: &mut Random, variables: usize, roots: usize) -> Self {
        Self::new(random, variables, roots, any_row)
    }

    /// Long enough for the solver to add equations by elimination.
    pub fn chain(random: &mut Random) -> Self {
        let variables = 16 + random.below(4);
        Self::new(random, variables, 1, chain_row)
    }

    fn new(
        random: &mut Random,
        variables: usize,
        roots: usize,
        draw: fn(&mut Random, usize, usize) -> Expression,
    ) -> Self {
        let points = points(random, variables, roots);
        let roots: Vec<Vec<Oracle>> =
            points.iter().map(|point| point.iter().map(|text| exact(text)).collect()).collect();
        let names = names(variables);
        let (mut factors, mut equations) = (Vec::new(), Vec::new());
        for row in 0..variables {
            let (mut own, mut texts) = (Vec::new(), Vec::new());
            for (point, root) in points.iter().zip(&roots) {
                let is_modest = |g: &Expression| {
                    roots.iter().all(|root| g.value(root).is_ok_and(|value| value.mag_f64() < 1e6))
                };
                let g = repeat_with(|| draw(random, row, variables)).find(is_modest).unwrap();
                texts.push(format!("({} - {})", g.text(&names), g.text(point)));
                own.push((g.clone(), g.value(root).expect("chosen to be defined")));
            }
            factors.push(own);
            equations.push(texts.join("*") + " = 0");
        }
        let text = equations.join("; ");
        Self { model: model(&names.join("; "), &text), roots, factors, text }
    }

    /// A box around the roots, from a few floats wide to unbounded, which may have them on its edge.
    pub fn surrounding(&self, random: &mut Random, reaches: &[f64]) -> Vec<F64> {
        let reach = random.pick(reaches);
        let side = |variable: usize| {
            let hull = self.roots.iter().fold(Oracle::empty(), |h, root| h.hull(&root[variable]));
            let (lo, hi) = hull.to_f64s();
            let mut margin =
                || if random.below(6) == 0 { 0.0 } else { reach * random.between(0.1, 1.0) };
            F64::new(lo - margin(), hi + margin())
        };
        (0..self.factors.len()).map(side).collect()
    }

    pub fn values(&self, x: &[Oracle]) -> Result<Vec<Oracle>, Doubt> {
        let product = |factors: &Vec<(Expression, Oracle)>| {
            factors.iter().try_fold(exact("1"), |all, (g, level)| Ok(all * (g.value(x)? - *level)))
        };
        self.factors.iter().map(product).collect()
    }
}

impl fmt::Display for Planted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Different points, as decimals. Round ones fall on kinks, jumps and edges of domains, and later
/// ones may lie close to the first.
fn points(random: &mut Random, variables: usize, count: usize) -> Vec<Vec<String>> {
    const UNIT: i64 = 1_000_000;
    let mut points: Vec<Vec<i64>> = Vec::new();
    while points.len() < count {
        let (near, grain) = match points.first() {
            Some(first) if random.below(2) == 0 => (first.clone(), random.pick(&[1, 100, 10_000])),
            _ => (vec![0; variables], random.pick(&[UNIT / 4, UNIT / 8, UNIT / 10, 123_457])),
        };
        let point = near.iter().map(|near| near + grain * (random.below(25) as i64 - 12)).collect();
        if !points.contains(&point) {
            points.push(point);
        }
    }
    points.iter().map(|point| point.iter().map(|count| format!("{count}e-6")).collect()).collect()
}

/// Most have a term in the row's own variable, since few roots would be isolated otherwise.
fn any_row(random: &mut Random, row: usize, variables: usize) -> Expression {
    let depth = 1 + random.below(3) as u32;
    let g = Expression::random(random, variables, depth);
    if random.below(8) == 0 { g } else { Call(random.pick(&["+", "-"]), vec![g, Variable(row)]) }
}

/// Linear in the row's neighbours, plus a function of its own variable.
fn chain_row(random: &mut Random, row: usize, variables: usize) -> Expression {
    let own = Call(random.pick(&["sin", "cos", "exp", "ln", "sqr", "abs"]), vec![Variable(row)]);
    (row.saturating_sub(1)..variables.min(row + 2)).fold(own, |sum, neighbour| {
        let coefficient = Number(random.pick(&["1", "1", "-1", "-2", "0.1", "0.3"]));
        Call("+", vec![sum, Call("*", vec![coefficient, Variable(neighbour)])])
    })
}
