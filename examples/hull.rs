//! A question of your own: the range of one variable over a solution set, to within a given width.
//!
//! It only says which boxes to keep and where to cut the others. Threads, limits, resuming and the
//! report come from the driver, and the types see to it that no solution is lost.

use boxwise::ask::{Contraction, Driver, Ended, Live, Problem, Question, Strategy, Visit};
use boxwise::function::Function;
use boxwise::interval::{F64, Interval};
use boxwise::report::Saved;
use boxwise::{Error, Model, Run, Status};

/// How far the solutions reach in the first variable.
#[derive(Clone, Copy)]
struct Hull {
    width: f64,
}

impl Question for Hull {
    fn start<I: Interval, F: Function<I>>(&self, driver: Driver<'_, I, F>) -> Result<(), Error> {
        let strategy = Halving { problem: driver.problem(), width: self.width };
        driver.run(&strategy)
    }

    fn settings(&self, _: &[String]) -> Vec<(&'static str, String)> {
        vec![("hull", self.width.to_string())]
    }
}

struct Halving<'a, I, F> {
    problem: Problem<'a, I, F>,
    width: f64,
}

impl<'a, I: Interval, F: Function<I>> Strategy<I, F> for Halving<'a, I, F> {
    /// The number of cuts so far, which names the next variable to cut.
    type State = usize;
    type Worker = Contraction<'a, I, F>;

    fn worker(&self) -> Self::Worker {
        Contraction::new(self.problem)
    }

    fn advance<'b>(
        &self,
        contraction: &mut Self::Worker,
        live: Live<'b, I, F>,
        visit: &mut Visit<'_, usize>,
    ) -> Ended<'b> {
        let live = match contraction.narrow(live, visit) {
            Ok(live) => live,
            Err(empty) => return empty.into(),
        };
        if live.sides()[0].width_f64() <= self.width {
            return live.keep();
        }
        let variable = visit.state % live.sides().len();
        visit.state += 1;
        live.bisect(variable)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ellipse: Model =
        "Variables x in [-9, 9]; y in [-9, 9]; Constraints x^2 - x*y + y^2 = 3;".parse()?;
    let hull = Hull { width: 1e-3 };

    let begun = Run::new(&ellipse, hull).max_boxes(500).finish()?;
    assert_eq!(begun.status(), Status::Stopped);
    let saved = Saved::from_json(begun.report().to_json().as_bytes())?;

    let answer = Run::new(&ellipse, hull).threads(2).resume(saved).finish()?;
    assert_eq!(answer.status(), Status::Complete);
    let boxes = answer.found::<F64>().expect("53 bits are enough").boxes();
    let reach = boxes.iter().fold(F64::empty(), |reach, cell| reach.hull(&cell.enclosure()[0]));
    println!("every solution has x in {reach:?}");
    assert!(F64::new(-2.0, 2.0).is_subset(&reach) && reach.width_f64() < 4.01);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
