//! `boxwise solve`: every root of a square system.

use boxwise::interval::Elementary;
use boxwise::report::{ReadError, Report, Saved};
use boxwise::{Method, Model, Solutions};
use clap::{Args, ValueEnum};

use crate::climb::{Ceiling, Climber};
use crate::console;
use crate::failure::Failure;
use crate::flags::{Limits, Shared};
use crate::precision::Question;
use crate::resume::{Resumable, Resume};
use crate::shards::Sharding;

/// So many roots on an unbounded box look periodic.
const MANY_ROOTS: usize = 100;

const EXAMPLES: &str = "\
Examples:
  boxwise solve robot.mbx
  boxwise solve robot.mbx --timeout 60 --output robot.json
  boxwise solve robot.mbx --method componentwise --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Solve {
    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    ceiling: Ceiling,

    /// How boxes are narrowed
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: MethodName,

    #[command(flatten)]
    limits: Limits,

    #[command(flatten)]
    resume: Resume,

    #[command(flatten)]
    sharding: Sharding,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    Auto,
    Componentwise,
    GaussSeidel,
    Krawczyk,
}

impl Question for Solve {
    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn answer<I: Elementary>(&self, model: &Model) -> Result<Report, Failure> {
        self.ceiling.climb(self, model)
    }
}

impl Climber for Solve {
    type Found<I: Elementary> = Solutions<I>;

    fn search<I: Elementary, Lower: Elementary>(
        &self,
        model: &Model,
        earlier: Option<Solutions<Lower>>,
    ) -> Result<Solutions<I>, Failure> {
        let solver = self.sharding.apply(self.limits.solver::<I>()).method(match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Componentwise => Method::Componentwise,
            MethodName::GaussSeidel => Method::GaussSeidel,
            MethodName::Krawczyk => Method::Krawczyk,
        });
        let found = match earlier {
            None => match self.shared.earlier(Saved::solutions)? {
                None => solver.solve(model, model.domain()),
                Some(saved) => solver.resume_solve(model, model.domain(), saved),
            },
            Some(earlier) => solver.refine_solve(model, model.domain(), &earlier),
        };
        found.map_err(|error| Failure::of_model(&self.shared.model, &error))
    }

    fn may_need_precision<I: Elementary>(found: &Solutions<I>) -> bool {
        found.may_need_precision()
    }

    fn report<I: Elementary>(&self, model: &Model, found: &Solutions<I>) -> Report {
        hints(model, found).for_each(|hint| console::note(format_args!("hint: {hint}")));
        Report::of_solutions(model.variables(), found)
    }
}

/// What to try if the search is not complete.
fn hints<I: Elementary>(model: &Model, found: &Solutions<I>) -> impl Iterator<Item = &'static str> {
    let is_unbounded = found.pending().iter().flatten().any(|side| !side.is_bounded());
    let hints = [
        (
            found.suggests_continuum(),
            "the solutions seem to form a curve or a surface, so they cannot be listed one by one; \
             `boxwise cover` encloses them in boxes",
        ),
        (
            found.suggests_continuum() && model.inequalities() > 0,
            "an inequality that is to rule them out needs a margin, as in `x >= y + 0.01`",
        ),
        (
            !found.undecided().is_empty() && model.has_interval_constants(),
            "an interval constant can blur a root too much for a proof; narrow it, or declare it in \
             `Variables` and use `boxwise pave`",
        ),
        (
            is_unbounded && found.roots().len() >= MANY_ROOTS,
            "a variable has no bounds, so there may be no end to the roots; give it a range",
        ),
    ];
    hints.into_iter().filter_map(|(applies, hint)| applies.then_some(hint))
}

impl Resumable for Solve {
    const COMMAND: &str = "solve";

    fn flags(&mut self) -> (&mut Shared, &mut Limits, &Resume) {
        (&mut self.shared, &mut self.limits, &self.resume)
    }

    fn check(&self, earlier: &Saved) -> Result<(), ReadError> {
        self.sharding.check(earlier)
    }
}
