//! A random model around points that solve its equations, and what the oracle knows of it.

use boxwise::interval::{Elementary, Interval};

use crate::expressions::Expression::Variable;
use crate::expressions::{Doubt, Expression, names};
use crate::language::{call, enriched, meaning, text, value};
use crate::support::{Oracle, Random, exact};

/// The named interval constants. Claims are tested at the ends and the middle of each.
const CONSTANTS: usize = 2;

pub struct Problem {
    points: Vec<Vec<Oracle>>,
    /// The text of each slot of an expression: the variables, the constants, then other numbers.
    symbols: Vec<String>,
    /// Per choice of the constants, the values of the slots after the variables. The roots are
    /// planted for the first.
    choices: Vec<Vec<Oracle>>,
    /// Each is zero at a root.
    residuals: Vec<Expression>,
    /// Each is positive at a solution, or zero unless it is marked as strict.
    slacks: Vec<(Expression, bool)>,
    declarations: String,
    constraints: Vec<String>,
}

impl Problem {
    pub fn random(random: &mut Random) -> Self {
        let (variables, roots) = (1 + random.below(3), 1 + random.below(2));
        // In thousandths. Round ones fall on kinks, jumps and the edges of domains.
        let mut coordinate =
            || random.pick(&[0, 250, 250, 100, 123]) * (random.below(17) as i64 - 8);
        let points: Vec<Vec<i64>> =
            (0..roots).map(|_| (0..variables).map(|_| coordinate()).collect()).collect();
        let mut problem = Self::declaring(random, &points);
        for row in 0..variables {
            problem.add_equation(random, row, &points);
        }
        for _ in 0..random.below(3) {
            problem.add_inequality(random, &points[0]);
        }
        problem
    }

    fn declaring(random: &mut Random, points: &[Vec<i64>]) -> Self {
        let variables = points[0].len();
        let (mut symbols, mut declarations) = (names(variables), "Constants".to_owned());
        let mut choices = vec![Vec::new()];
        for index in 0..CONSTANTS {
            let (lo, width) = (random.pick(&[-600, 0, 200, 1000]), random.pick(&[2, 2, 50, 400]));
            declarations += &format!(" c{index} in [{lo}e-3, {}e-3];", lo + width);
            symbols.push(format!("c{index}"));
            let mut values = [lo, lo + width / 2, lo + width].map(thousandths);
            values.rotate_left(random.below(3));
            let extended = |choice: &Vec<Oracle>| values.map(|c| [&choice[..], &[c]].concat());
            choices = choices.iter().flat_map(extended).collect();
        }
        declarations += "\nVariables";
        for (index, name) in symbols[..variables].iter().enumerate() {
            let coordinates = || points.iter().map(|point| point[index]);
            let [lo, hi] = [("-oo", coordinates().min(), -1), ("oo", coordinates().max(), 1)].map(
                |(unbounded, last, sign)| match random.pick(&[0, 10, 300, 700, 1100, 3000, -1]) {
                    -1 => unbounded.to_owned(),
                    margin => format!("{}e-3", last.unwrap() + sign * margin),
                },
            );
            declarations += &format!(" {name} in [{lo}, {hi}];");
        }
        let points = points.iter().map(|x| x.iter().copied().map(thousandths).collect()).collect();
        let (residuals, slacks, constraints) = Default::default();
        Self { points, symbols, choices, residuals, slacks, declarations, constraints }
    }

    fn slot(&mut self, text: String, value: Oracle) -> Expression {
        self.symbols.push(text);
        self.choices.iter_mut().for_each(|choice| choice.push(value));
        Variable(self.symbols.len() - 1)
    }

    fn number(&mut self, decimal: String) -> Expression {
        let value = exact(&decimal);
        self.slot(decimal, value)
    }

    /// A number if it is a short one, and otherwise an interval constant that holds it.
    fn level(&mut self, value: Oracle) -> Expression {
        let (lo, hi) = value.to_f64s();
        if lo == hi && (lo * 1024.0).fract() == 0.0 {
            return self.number(format!("{lo:.10}"));
        }
        self.slot(format!("[{:e}, {:e}]", lo.next_down(), hi.next_up()), value)
    }

    fn as_planted(&self, e: &Expression, point: &[Oracle]) -> Result<Oracle, Doubt> {
        value(e, &[point, &self.choices[0]].concat())
    }

    /// An expression that is modest at every planted point, with its quotients' holes at `point`.
    fn draw(&mut self, random: &mut Random, point: &[i64], depth: u32) -> Expression {
        let mut zero = |(i, p)| call("-", [Variable(i), self.number(format!("{p}e-3"))]);
        let zeros: Vec<Expression> = point.iter().enumerate().map(&mut zero).collect();
        let slots = point.len() + random.pick(&[0, 0, 0, 1, CONSTANTS]);
        loop {
            let e = enriched(&Expression::random(random, slots, depth), &zeros, random);
            let is_modest = |value: Oracle| value.mag_f64() < 1e4 && value.width_f64() < 1e-9;
            let fits = |e| self.points.iter().all(|x| self.as_planted(&e, x).is_ok_and(is_modest));
            if meaning(&e).is_some_and(fits) {
                return e;
            }
        }
    }

    /// The product, over the planted points `p`, of some `g(x) - g(p)`. It is the oracle that
    /// computes `g(p)`, so that a wrong `g` does not cancel.
    fn add_equation(&mut self, random: &mut Random, row: usize, points: &[Vec<i64>]) {
        let mut factors = Vec::new();
        for (index, point) in points.iter().enumerate() {
            let depth = random.below(3) as u32;
            let g = self.draw(random, point, depth);
            // Few roots would be isolated without the row's own variable.
            let g = match random.below(8) {
                0 => g,
                1 | 2 => Variable(row),
                _ => call(random.pick(&["+", "-"]), [g, Variable(row)]),
            };
            let level = self.as_planted(&meaning(&g).unwrap(), &self.points[index]).unwrap();
            factors.push(call("-", [g, self.level(level)]));
        }
        let product = factors.into_iter().reduce(|a, b| call("*", [a, b])).unwrap();
        let (written, mut residual) = (text(&product, &self.symbols), meaning(&product).unwrap());
        if random.below(20) == 0 {
            residual = call("sin", [call("*", [self.slot("pi".into(), Oracle::pi()), residual])]);
            self.constraints.push(format!("integer({written})"));
        } else {
            self.constraints.push(format!("{written} = 0"));
        }
        self.residuals.push(residual);
    }

    /// One that the first planted point meets or breaks, often narrowly.
    fn add_inequality(&mut self, random: &mut Random, point: &[i64]) {
        let depth = random.below(2) as u32;
        let h = self.draw(random, point, depth);
        let (written, h) = (text(&h, &self.symbols), meaning(&h).unwrap());
        let middle = self.as_planted(&h, &self.points[0]).unwrap().mid_f64();
        let [(lo_text, lo), (hi_text, hi)] = [-1.0, 1.0].map(|side| {
            let end = middle + side * random.pick(&[1.0, 0.1, 1e-3, 1e-6, 0.0, -1e-6, -1e-2]);
            let end = if random.below(3) == 0 {
                let index = random.below(CONSTANTS);
                let rest = self.number(format!("{:.9}", end - self.choices[0][index].mid_f64()));
                call("+", [Variable(point.len() + index), rest])
            } else {
                self.number(format!("{end:.9}"))
            };
            (text(&end, &self.symbols), end)
        });
        // An empty range is refused, and one of a single number is an equation.
        let length = call("-", [hi.clone(), lo.clone()]);
        let is_range = self.values(&length, &self.points[0]).all(|it| it.unwrap().is_positive());
        let (above, below) = (call("-", [h.clone(), lo]), call("-", [hi, h]));
        let (relation, slacks) = match random.below(if is_range { 8 } else { 4 }) {
            0 => (format!(">= {lo_text}"), vec![(above, false)]),
            1 => (format!("> {lo_text}"), vec![(above, true)]),
            2 => (format!("<= {hi_text}"), vec![(below, false)]),
            3 => (format!("< {hi_text}"), vec![(below, true)]),
            _ => (format!("in [{lo_text}, {hi_text}]"), vec![(above, false), (below, false)]),
        };
        self.constraints.push(format!("{written} {relation}"));
        self.slacks.extend(slacks);
    }

    pub fn text(&self) -> String {
        format!("{}\nConstraints\n{};\nend", self.declarations, self.constraints.join(";\n"))
    }

    /// Points of the search box that solve the equations for one choice of the constants.
    pub fn planted(&self) -> &[Vec<Oracle>] {
        &self.points
    }

    /// Whether the inequalities hold for that choice, if the oracle can tell.
    pub fn is_feasible_as_planted(&self, point: &[Oracle]) -> Option<bool> {
        let verdict = |(slack, is_strict): &_| holds(self.as_planted(slack, point), *is_strict);
        let verdicts: Vec<Option<bool>> = self.slacks.iter().map(verdict).collect();
        if verdicts.contains(&Some(false)) {
            return Some(false);
        }
        (!verdicts.contains(&None)).then_some(true)
    }

    /// Whether for some choice of the constants `x` holds no root, or none that is a solution.
    pub fn refutes(&self, x: &[Oracle], as_solution: bool) -> bool {
        let misses_zero = |value: Result<Oracle, Doubt>| match value {
            Ok(value) => !value.contains_zero(),
            Err(doubt) => doubt == Doubt::Undefined,
        };
        let is_broken = |(slack, is_strict): &(Expression, bool)| {
            self.values(slack, x).any(|value| holds(value, *is_strict) == Some(false))
        };
        self.residuals.iter().any(|residual| self.values(residual, x).any(misses_zero))
            || (as_solution && self.slacks.iter().any(is_broken))
    }

    fn values(&self, e: &Expression, x: &[Oracle]) -> impl Iterator<Item = Result<Oracle, Doubt>> {
        self.choices.iter().map(move |choice| value(e, &[x, choice].concat()))
    }
}

fn thousandths(count: i64) -> Oracle {
    exact(&format!("{count}e-3"))
}

/// Whether an inequality with this slack holds everywhere or nowhere.
fn holds(slack: Result<Oracle, Doubt>, is_strict: bool) -> Option<bool> {
    let is_nonnegative = |slack: Oracle| slack.is_subset(&Oracle::nonnegative());
    match slack {
        Ok(slack) if slack.is_positive() || (!is_strict && is_nonnegative(slack)) => Some(true),
        Ok(slack) if slack.is_negative() || (is_strict && is_nonnegative(-slack)) => Some(false),
        Err(Doubt::Undefined) => Some(false),
        _ => None,
    }
}
