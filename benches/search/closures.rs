//! The same systems as closures, as models and prepared.

use boxwise::prelude::*;

use crate::Result;
use crate::support::least_seconds;

/// Solves in each timing.
const REPEATS: usize = 200;

fn circle() -> Formulas {
    system(|[x, y]| [x * x + y * y - 1.0, x * x - y])
}

fn chain() -> Formulas {
    dyn_system(20, |x| {
        let at = |i: usize| x.get(i).copied().unwrap_or_default();
        let link = |i: usize| 1 - at(i.wrapping_sub(1)) + (3 - 2 * x[i]) * x[i] - 2 * at(i + 1);
        (0..x.len()).map(link).collect::<Vec<_>>()
    })
}

pub fn run() -> Result<()> {
    let text = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1; x^2 = y;";
    let link = "1 - left + (3 - 2*own)*own - 2*right";
    println!("| system | model, µs | closure ÷ model | prepared ÷ model |\n|---|--:|--:|--:|");
    for (name, body, model, reach) in [
        ("circle and parabola", circle as fn() -> Formulas, text.parse()?, 2.0),
        ("Broyden tridiagonal, 20 unknowns", chain, crate::chain(20, "[-100, 100]", link)?, 100.0),
    ] {
        let (solver, formulas) = (Solver::new().threads(1), body());
        let (ranges, prepared) =
            (vec![[-reach, reach]; model.variables().len()], formulas.prepared(&solver)?);
        let repeat = |solve: &dyn Fn()
            -> std::result::Result<boxwise::Solutions, boxwise::Error>| {
            (0..REPEATS).for_each(|_| assert_eq!(solve().map(|it| it.roots().len()), Ok(2)));
        };
        let [of_model, of_closure, of_prepared] = least_seconds(
            15,
            [
                &mut || repeat(&|| solver.solve(&model, &ranges)),
                &mut || repeat(&|| solver.solve(&formulas, &ranges)),
                &mut || repeat(&|| prepared.solve(&ranges)),
            ],
        );
        let (each, ratios) =
            (1e6 * of_model / REPEATS as f64, [of_closure, of_prepared].map(|it| it / of_model));
        println!("| {name} | {each:.0} | {:.2} | {:.2} |", ratios[0], ratios[1]);
    }
    Ok(())
}
