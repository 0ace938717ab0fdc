//! Families of coupled systems, so that the search is not tuned on the models that it is judged on.

use std::array::from_fn;
use std::f64::consts::PI;

use num_rational::BigRational;

use crate::expand::integer;
use crate::generate::{Model, join};

type Family = fn(usize, &mut Random) -> Model;

/// Each family's name, its sizes, and how much a seed may add to a size. The first four have no
/// free coefficients, so they are the same for every seed.
const FAMILIES: [(&str, &[usize], i64, Family); 18] = [
    ("katsura", &[5, 6, 9], 0, |n, _| katsura(n)),
    ("cyclic", &[5, 7], 0, |n, _| cyclic(n)),
    ("eco", &[8, 9, 11], 0, |n, _| eco(n)),
    ("reimer", &[4, 6], 0, |n, _| reimer(n)),
    ("chebyshev", &[30, 60], 15, |n, _| chebyshev(n)),
    ("wilkinson", &[20, 45], 15, |n, _| wilkinson(n)),
    ("quadratic-wide", &[5, 6, 7], 0, |n, random| dense(n, 2, 100.0, random)),
    ("cubic-wide", &[3, 4, 5], 0, |n, random| dense(n, 3, 100.0, random)),
    ("bivariate", &[14, 20, 26], 0, |degree, random| dense(2, degree, 2.0, random)),
    ("random", &[100, 200, 400], 0, |degree, random| dense(1, degree, 100.0, random)),
    ("stewart", &[5, 10, 20], 0, stewart_by_columns),
    ("stewart-quaternion", &[1, 2, 3], 0, |_, random| stewart_by_quaternion(random)),
    ("ur5", &[1, 2], 0, |_, random| arm(UR5, random)),
    ("ur10", &[1, 2], 0, |_, random| arm(UR10, random)),
    ("puma", &[1, 2], 0, |_, random| arm(PUMA, random)),
    ("kuramoto-angles", &[5, 6, 8], 0, kuramoto),
    ("tanh-network", &[8, 11, 16], 0, tanh_network),
    ("matching-coefficients", &[5, 6, 7], 0, matching_coefficients),
];

pub fn members(seed: u64) -> Vec<(String, Model)> {
    let mut members = Vec::new();
    for (name, sizes, spread, family) in FAMILIES {
        for &size in sizes {
            // A stream for each member, so that a new family or size changes no other.
            let label = format!("{name}-{size}");
            let mut random =
                Random(label.bytes().fold(seed, |s, b| Random(s).bits() ^ u64::from(b)));
            let size = size + random.integer(0, spread) as usize;
            members.push((format!("{name}-{size}"), family(size, &mut random)));
        }
    }
    members
}

/// SplitMix64 (Steele, Lea and Flood 2014).
struct Random(u64);

impl Random {
    fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    fn integer(&mut self, low: i64, high: i64) -> i64 {
        low + (self.bits() % (high - low + 1) as u64) as i64
    }

    /// In [-1, 1], with six decimals.
    fn real(&mut self) -> f64 {
        self.integer(-1_000_000, 1_000_000) as f64 / 1e6
    }

    /// Nearly normal, with variance 1.
    fn normal(&mut self) -> f64 {
        (0..12).map(|_| self.real()).sum::<f64>() / 2.0
    }
}

fn cube(n: usize, radius: f64) -> Vec<[f64; 2]> {
    vec![[-radius, radius]; n]
}

fn katsura(n: usize) -> Model {
    let equation = |m: usize| {
        let mut counts = std::collections::BTreeMap::<_, u32>::new();
        for l in m as i64 - n as i64..=n as i64 {
            let (i, j) = (l.abs() + 1, (m as i64 - l).abs() + 1);
            *counts.entry((i.min(j), i.max(j))).or_default() += 1;
        }
        let products = join(counts, " + ", |((i, j), count)| {
            if i == j { format!("{count}*x{i}^2") } else { format!("{count}*x{i}*x{j}") }
        });
        format!("{products} - x{}", m + 1)
    };
    let linear = format!("x1 + {} - 1", join(2..=n + 1, " + ", |i| format!("2*x{i}")));
    Model::polynomial(&cube(n + 1, 1.0), &(0..n).map(equation).chain([linear]).collect::<Vec<_>>())
}

fn cyclic(n: usize) -> Model {
    let product = |first, length| join(first..first + length, "*", |i| format!("x{}", i % n + 1));
    let sums = (1..n).map(|length| join(0..n, " + ", |first| product(first, length)));
    Model::polynomial(&cube(n, 10.0), &sums.chain([product(0, n) + " - 1"]).collect::<Vec<_>>())
}

fn eco(n: usize) -> Model {
    let equation =
        |k| format!("(x{k}{})*x{n} - {k}", join(1..n - k, "", |i| format!(" + x{i}*x{}", i + k)));
    let linear = join(1..n, " + ", |i| format!("x{i}")) + " + 1";
    Model::polynomial(&cube(n, 100.0), &(1..n).map(equation).chain([linear]).collect::<Vec<_>>())
}

fn reimer(n: usize) -> Model {
    let equation =
        |k| format!("-1{}", join(1..=n, "", |i| format!(" {} 2*x{i}^{k}", ["-", "+"][i % 2])));
    Model::polynomial(&cube(n, 1.0), &(2..=n + 1).map(equation).collect::<Vec<_>>())
}

/// `n` polynomials in `n` variables, with every monomial up to `degree`.
fn dense(n: usize, degree: usize, radius: f64, random: &mut Random) -> Model {
    let mut monomials = vec![(0, String::new())];
    for i in 1..=n {
        let extended = monomials.iter().flat_map(|(used, factors)| {
            (0..=degree - used).map(move |power| match power {
                0 => (*used, factors.clone()),
                1 => (used + 1, format!("{factors}*x{i}")),
                _ => (used + power, format!("{factors}*x{i}^{power}")),
            })
        });
        monomials = extended.collect();
    }
    let equation = |_| join(&monomials, " ", |(_, m)| format!("{:+}{m}", random.integer(-99, 99)));
    Model::polynomial(&cube(n, radius), &(0..n).map(equation).collect::<Vec<_>>())
}

/// The product of two polynomials in one variable, lowest coefficient first.
fn times(left: &[BigRational], right: &[i64]) -> Vec<BigRational> {
    let mut product = vec![integer(0); left.len() + right.len() - 1];
    for (i, a) in left.iter().enumerate() {
        product[i..].iter_mut().zip(right).for_each(|(sum, &b)| *sum += a * integer(b));
    }
    product
}

fn univariate(side: [f64; 2], coefficients: &[BigRational]) -> Model {
    let terms = coefficients.iter().enumerate().filter(|(_, c)| **c != integer(0));
    let text =
        join(terms, " +", |(k, c)| if k == 0 { c.to_string() } else { format!("{c}*x1^{k}") });
    Model::polynomial(&[side], &[text.replace("+-", "-")])
}

fn chebyshev(degree: usize) -> Model {
    let (mut before, mut last) = (vec![integer(1)], vec![integer(0), integer(1)]);
    for _ in 1..degree {
        let mut next = times(&last, &[0, 2]);
        next.iter_mut().zip(before).for_each(|(c, earlier)| *c -= earlier);
        (before, last) = (last, next);
    }
    univariate([-1.0, 1.0], &last)
}

fn wilkinson(degree: usize) -> Model {
    let product = (1..=degree as i64).fold(vec![integer(1)], |p, root| times(&p, &[-root, 1]));
    univariate([0.0, degree as f64 + 1.0], &product)
}

/// The rotation of a quaternion, times the square of its norm.
fn scaled_rotation([w, x, y, z]: [f64; 4]) -> [[f64; 3]; 3] {
    [
        [w * w + x * x - y * y - z * z, 2.0 * (x * y - w * z), 2.0 * (x * z + w * y)],
        [2.0 * (x * y + w * z), w * w - x * x + y * y - z * z, 2.0 * (y * z - w * x)],
        [2.0 * (x * z - w * y), 2.0 * (y * z + w * x), w * w - x * x - y * y + z * z],
    ]
}

fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The squared length of the leg from `a` on the base to `b` on a platform at `p`, turned by `q`,
/// times the square of the norm of `q`. It is an integer if they all are.
fn scaled_leg(p: [f64; 3], q: [f64; 4], a: [f64; 3], b: [f64; 3]) -> f64 {
    let offset: [f64; 3] = from_fn(|i| p[i] - a[i]);
    let turned = scaled_rotation(q).map(|row| dot(row, b));
    dot(q, q) * (dot(offset, offset) + dot(b, b)) + 2.0 * dot(offset, turned)
}

/// The unknowns are the position and two columns of the rotation. The joints have integer
/// coordinates up to `reach`, and one rational pose is planted.
fn stewart_by_columns(reach: usize, random: &mut Random) -> Model {
    let q = [1, -3, -3, -3].map(|low| random.integer(low, 3) as f64);
    let mut point = || from_fn(|_| random.integer(-(reach as i64), reach as i64) as f64);
    let p: [f64; 3] = point();
    let mut equations = vec![
        "x4*x4 + x5*x5 + x6*x6 - 1".to_owned(),
        "x7*x7 + x8*x8 + x9*x9 - 1".to_owned(),
        "x4*x7 + x5*x8 + x6*x9".to_owned(),
        format!("x1^2 + x2^2 + x3^2 - {}", dot(p, p)),
    ];
    for _ in 0..5 {
        let (a, b @ [u, v, w]) = (point(), point());
        let third_column = ["x5*x9 - x6*x8", "x6*x7 - x4*x9", "x4*x8 - x5*x7"];
        let squares = join(third_column.iter().enumerate(), " + ", |(i, cross)| {
            format!("(x{} {u:+}*x{} {v:+}*x{} {w:+}*({cross}) {:+})^2", i + 1, i + 4, i + 7, -a[i])
        });
        equations.push(format!("{squares} - {}/{}", scaled_leg(p, q, a, b), dot(q, q)));
    }
    let sides = [cube(3, dot(p, p).sqrt().floor() + 1.0), cube(6, 1.0)].concat();
    Model::polynomial(&sides, &equations)
}

fn matrix<const N: usize>(rows: &[[f64; N]]) -> String {
    format!("({})", join(rows, ";", |row| format!("({})", join(row, ",", f64::to_string))))
}

fn twelve_decimals(x: f64) -> f64 {
    (x * 1e12).round() / 1e12
}

/// In the frames of Dietmaier (1998): the first joint at the origin, the second on an axis, the
/// third in a plane, and the first leg of length 1. One pose is planted, to twelve decimals.
fn stewart_by_quaternion(random: &mut Random) -> Model {
    let [a, b]: [[[f64; 3]; 6]; 2] =
        from_fn(|_| from_fn(|joint| from_fn(|i| if i < joint { random.real() } else { 0.0 })));
    let (direction, q): ([f64; 3], _) =
        (from_fn(|_| random.normal()), from_fn(|_| random.normal()));
    let p = direction.map(|x| x / dot(direction, direction).sqrt());
    let length = |i: usize| twelve_decimals((scaled_leg(p, q, a[i], b[i]) / dot(q, q)).sqrt());
    let (l, a, b) = (join(0..6, ";", |i| length(i).to_string()), matrix(&a), matrix(&b));
    Model::text(format!(
        "Constants a[6][3]={a};\n b[6][3]={b};\n l[6]=({l});
Variables p[3] in [-1,1]; w in [0,1]; x in [-1,1]; y in [-1,1]; z in [-1,1];
Constraints
 R=((1-2*(y^2+z^2),2*(x*y-w*z),2*(x*z+w*y));(2*(x*y+w*z),1-2*(x^2+z^2),2*(y*z-w*x));(2*(x*z-w*y),2*(y*z+w*x),1-2*(x^2+y^2)));
 w^2+x^2+y^2+z^2=1;
 for i=1:6; v=p+R*b(i)'-a(i)'; v(1)^2+v(2)^2+v(3)^2=l(i)^2; end
end\n"
    ))
}

/// A Denavit-Hartenberg table: the offsets, the lengths, and the sines of the twists, which are
/// zero or right angles.
type Arm = [[f64; 6]; 3];

const UR5: Arm = [
    [0.089159, 0.0, 0.0, 0.10915, 0.09465, 0.0823],
    [0.0, -0.425, -0.39225, 0.0, 0.0, 0.0],
    [1.0, 0.0, 0.0, 1.0, -1.0, 0.0],
];
const UR10: Arm =
    [[0.1273, 0.0, 0.0, 0.163941, 0.1157, 0.0922], [0.0, -0.612, -0.5723, 0.0, 0.0, 0.0], UR5[2]];
const PUMA: Arm = [
    [0.0, 0.0, 0.15005, 0.4318, 0.0, 0.0],
    [0.0, 0.4318, 0.0203, 0.0, 0.0, 0.0],
    [1.0, 0.0, -1.0, 1.0, -1.0, 0.0],
];

/// The inverse kinematics of the pose that random angles give.
fn arm(table: Arm, random: &mut Random) -> Model {
    let mut pose: [[f64; 4]; 4] = from_fn(|i| from_fn(|j| f64::from(i == j)));
    let chain = join(0..6, "*", |joint| {
        let [d, a, sa] = table.map(|column| column[joint]);
        let (ca, (s, c)) = (1.0 - sa.abs(), (PI * random.real()).sin_cos());
        let columns = [
            [c, s, 0.0, 0.0],
            [-s * ca, c * ca, sa, 0.0],
            [s * sa, -c * sa, ca, 0.0],
            [a * c, a * s, d, 1.0],
        ];
        pose = pose.map(|row| columns.map(|column| dot(row, column)));
        format!("A(q({}),{d},{a},{ca},{sa})", joint + 1)
    });
    let pose = matrix(&pose.map(|row| row.map(twelve_decimals)));
    Model::text(format!(
        "Constants T[4][4]={pose};
Variables q[6] in [-pi,pi];
function A(t,d,a,ca,sa)
 return ((cos(t),-sin(t)*ca,sin(t)*sa,a*cos(t));(sin(t),cos(t)*ca,-cos(t)*sa,a*sin(t));(0,sa,ca,d);(0,0,0,1));
end
Constraints
 M={chain};
 M(1:3,4)=T(1:3,4);
 E=T(1:3,1:3)'*M(1:3,1:3);
 E(3,2)=E(2,3); E(1,3)=E(3,1); E(2,1)=E(1,2); trace(E)>=1;
end\n"
    ))
}

/// The equilibria of `n` oscillators, each coupled to every other. The last has the angle zero.
fn kuramoto(n: usize, random: &mut Random) -> Model {
    let couplings: Vec<_> = (0..n * n).map(|_| random.integer(50, 150)).collect();
    let equation = |i: usize| {
        let pulls = join((1..=n).filter(|&j| j != i), " + ", |j| {
            let coupling = couplings[(i.min(j) - 1) * n + i.max(j) - 1];
            if j == n {
                format!("{coupling}*sin(x{i})")
            } else {
                format!("{coupling}*sin(x{i} - x{j})")
            }
        });
        format!("{pulls} {:+}", random.integer(-20, 20))
    };
    Model::system(&cube(n - 1, (PI * 1e5).floor() / 1e5), &(1..n).map(equation).collect::<Vec<_>>())
}

/// The fixed points of a recurrent network. Each unit excites itself, so there are many.
fn tanh_network(n: usize, random: &mut Random) -> Model {
    let equation = |i| {
        let inputs = join(1..=n, " ", |j| {
            let weight = 3.0 * random.normal() / (n as f64).sqrt() + if i == j { 1.2 } else { 0.0 };
            format!("{weight:+.2}*x{j}")
        });
        format!("tanh({inputs} {:+.2}) - x{i}", 0.1 * random.real())
    };
    Model::system(&cube(n, 1.0), &(1..=n).map(equation).collect::<Vec<_>>())
}

/// Splits a polynomial with two real roots and no repeated one into two monic factors of degree
/// `n`, which is at most 12.
fn matching_coefficients(n: usize, random: &mut Random) -> Model {
    let all = (1..=3).flat_map(|q| (-2..=2).map(move |p| [1, p, q]));
    let mut quadratics: Vec<_> = all.filter(|[_, p, q]| p * p < 4 * q).collect();
    let mut target =
        times(&[integer(1), integer(random.integer(1, 2))], &[1, random.integer(-2, -1)]);
    for _ in 1..n {
        let chosen = random.integer(0, quadratics.len() as i64 - 1) as usize;
        target = times(&target, &quadratics.swap_remove(chosen));
    }
    let equations = join(1..=2 * n, "", |k| {
        let terms = join(k.saturating_sub(n)..=k.min(n), " + ", |i| match (i, k - i) {
            (0, j) => format!("b({j})"),
            (i, 0) => format!("a({i})"),
            (i, j) => format!("a({i})*b({j})"),
        });
        format!("  {terms} = {};\n", target[k])
    });
    let variables = format!("a[{n}] in [-50, 50]; b[{n}] in [-50, 50];");
    Model::text(format!("Variables\n  {variables}\nConstraints\n{equations}end\n"))
}
