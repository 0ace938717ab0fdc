//! The doctests of release 0.1.0, with their hidden lines shown. Each is named after its file and
//! line there. They are never edited: if one fails, the library must change.

use std::fmt::Debug;

#[test]
fn readme_67() -> Result<(), impl Debug> {
    use boxwise::{Real, System};

    struct CircleParabola;

    impl System<2, 2> for CircleParabola {
        fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
            [x.sqr() + y.sqr() - 1, x.sqr() - y]
        }
    }

    fn main() -> Result<(), boxwise::Error> {
        let found = boxwise::solve(&CircleParabola, [[-2.0, 2.0]; 2])?;
        println!("{:?}: {} roots", found.status(), found.roots().len());
        for root in found.roots() {
            println!("exactly one root in {:?}", root.enclosure());
        }
        Ok(())
    }
    main()
}

#[test]
fn docs_cover_35() -> Result<(), impl Debug> {
    use std::ops::ControlFlow;

    use boxwise::interval::F64;
    use boxwise::{CoverOptions, Model, Solver};

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let model: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1;".parse()?;
        let cover = boxwise::cover(&model, model.domain(), &[0.01])?;
        println!("{} proved", cover.boxes().iter().filter(|cell| cell.is_proved()).count());

        // Or box by box, here until one is proved:
        let options = CoverOptions::new([0.02, 0.05]).residual(1e-6);
        let rest = Solver::<F64>::new().cover_each(&model, model.domain(), options, |cell| {
            if cell.is_proved() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        println!("{} left to search", rest.pending().len());
        Ok(())
    }
    main()
}

#[test]
fn docs_curves_13() -> Result<(), impl Debug> {
    use boxwise::Model;

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let model: Model = std::fs::read_to_string("examples/models/curves/snyder.mbx")?.parse()?;
        let found = boxwise::curves(&model, model.domain())?;
        assert_eq!(found.curves().iter().filter(|curve| curve.is_closed()).count(), 2);
        Ok(())
    }
    main()
}

#[test]
fn docs_plots_40() -> Result<(), impl Debug> {
    use boxwise::Model;
    use boxwise::report::{Axes, Mark, Report, Style};

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let model: Model = std::fs::read_to_string("examples/models/curves/tunnel-diode-transfer.mbx")?.parse()?;
        let cover = boxwise::cover(&model, model.domain(), 0.05)?;
        let axes = Axes::of_model(&model, &["vin", "v1"])?;
        let mut plot = Report::of_cover(model.variables(), &cover).plot(&axes);
        plot.title("Tunnel diode").marks("measured", Style::Ink, Mark::Triangle, [[8.9, 1.2]]);
        println!("{plot}");
        Ok(())
    }
    main()
}

#[cfg(feature = "mpfr")]
#[test]
fn docs_precision_23() -> Result<(), impl Debug> {
    use boxwise::interval::{Mp, U256};
    use boxwise::{Model, Solver};

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let model: Model = "Variables x in [0, 2]; Constraints x^2 - 2*x + 1 = 1e-40;".parse()?;
        let rough = boxwise::solve(&model, model.domain())?;
        if rough.may_need_precision() {
            let found = Solver::<Mp<U256>>::new().refine_solve(&model, model.domain(), &rough)?;
            println!("{} roots", found.roots().len());
        }
        Ok(())
    }
    main()
}

#[test]
fn docs_regions_13() -> Result<(), impl Debug> {
    use boxwise::Model;

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let model: Model = std::fs::read_to_string("examples/models/regions/two-link-arm.mbx")?.parse()?;
        // The parameters' places among the variables, then the resolution.
        let paving = boxwise::pave(&model, model.domain(), &[2, 3], 0.2)?;
        println!("at least {} is reachable", paving.feasible_share());
        Ok(())
    }
    main()
}

#[test]
fn docs_regions_65() -> Result<(), impl Debug> {
    use boxwise::Model;

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let model: Model = std::fs::read_to_string("examples/models/regions/circle-hyperbola.mbx")?.parse()?;
        let region = boxwise::region(&model, model.domain(), &[2], &[3.0, 4.0, 1.0])?.into_proof()?;
        println!("{:?}", region.solution_at(&[1.25])); // None outside the region
        Ok(())
    }
    main()
}

#[test]
fn docs_trace_10() -> Result<(), impl Debug> {
    use boxwise::{Model, Solver, interval::F64};

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let model: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1;".parse()?;
        let trace = boxwise::trace(&model, model.domain(), &[0.8, 0.6])?;
        assert_eq!(trace.curve().folds().len(), 2);

        // Or one way, each step proved when it is asked for:
        for step in Solver::<F64>::new().steps(&model, model.domain(), &[0.8, 0.6])?.take(10) {
            println!("{:?}", step.point());
        }
        Ok(())
    }
    main()
}

#[test]
fn docs_verify_9() -> Result<(), impl Debug> {
    use boxwise::Model;

    fn main() -> Result<(), Box<dyn std::error::Error>> {
        let model: Model = "Variables x; y; Constraints x^2 + y^2 = 1; y = x^2;".parse()?;
        let verified = boxwise::verify(&model, model.domain(), &[0.786, 0.618])?.into_proof()?;
        println!("{:?}", verified.root().enclosure());
        Ok(())
    }
    main()
}

#[cfg(feature = "proptest")]
#[test]
fn conformance_4() {
    use boxwise::conformance::check_interval;
    use boxwise::interval::F64;

    check_interval::<F64>().unwrap();
}

#[test]
fn contract_componentwise_22() -> Result<(), impl Debug> {
    use boxwise::contract::{Componentwise, IndexLists, Outcome};
    use boxwise::function::{Real, System};
    use boxwise::interval::{F64, Interval};

    struct Square;

    impl System<1, 1> for Square {
        fn eval<T: Real>(&self, [x]: [T; 1]) -> [T; 1] {
            [x.sqr() - 4]
        }
    }

    let function = Square.compile::<F64>()?;
    let mut x = [F64::new(-4.0, 4.0)];
    let mut step = Componentwise::new(&function, IndexLists::new(&function, &x, 1));
    let mut parts = Vec::new();
    assert_eq!(step.split(&mut x, |part| parts.push(part[0])), Outcome::Unknown);
    assert_eq!((x[0], parts), (F64::new(-4.0, -0.5), vec![F64::new(0.5, 4.0)]));
    Ok::<(), boxwise::Error>(())
}

#[test]
fn contract_homogeneous_28() -> Result<(), impl Debug> {
    use boxwise::contract::{Contractor, Homogeneous, Outcome};
    use boxwise::function::{Real, System};
    use boxwise::interval::{F64, Interval};

    struct ParallelPlanes;

    impl System<3, 2> for ParallelPlanes {
        fn eval<T: Real>(&self, [x, y, z]: [T; 3]) -> [T; 2] {
            [x + y + z, x + y + z - 0.001]
        }
    }

    let function = ParallelPlanes.compile::<F64>()?;
    let mut x = [F64::new(-9.0, 9.0); 3];
    assert_eq!(Homogeneous::new(&function)?.contract(&mut x), Outcome::Empty);
    Ok::<(), boxwise::Error>(())
}

#[test]
fn contract_3() -> Result<(), impl Debug> {
    use boxwise::contract::{Contractor, Hc4, Outcome};
    use boxwise::function::{Function, Real, System};
    use boxwise::interval::{F64, Interval};

    struct Circle;

    impl System<2, 1> for Circle {
        fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 1] {
            [x.sqr() + y.sqr() - 25]
        }
    }

    let function = Circle.compile::<F64>()?;
    let mut x = [F64::new(3.0, 9.0), F64::new(0.0, 9.0)];
    assert_eq!(Hc4::new(function.tape().unwrap()).contract(&mut x), Outcome::Unknown);
    assert_eq!(x, [F64::new(3.0, 5.0), F64::new(0.0, 4.0)]);
    Ok::<(), boxwise::Error>(())
}

#[test]
fn cover_44() -> Result<(), impl Debug> {
    use boxwise::{Real, Solver, System};
    use boxwise::interval::F64;

    struct Circle;

    impl System<2, 1> for Circle {
        fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 1] {
            [x.sqr() + y.sqr() - 1]
        }
    }

    let cover = Solver::<F64>::new().cover(&Circle, [-2.0..=2.0, -2.0..=2.0], 0.01)?;
    assert!(cover.boxes().iter().filter(|cell| cell.is_proved()).count() > 500);
    Ok::<(), boxwise::Error>(())
}

#[test]
fn cover_resume_17() -> Result<(), impl Debug> {
    use boxwise::{Model, Solver, Status, interval::F64};

    let disc: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 <= 1;".parse()?;
    let begun = Solver::<F64>::new().max_boxes(10).cover(&disc, disc.domain(), 0.1)?;
    let cover = Solver::new().resume_cover(&disc, disc.domain(), 0.1, begun)?;
    assert_eq!(cover.status(), Status::Complete);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn curve_refine_32() -> Result<(), impl Debug> {
    #[cfg(feature = "mpfr")] {
    use boxwise::interval::{Mp, U256};
    use boxwise::{Model, Solver, Status};

    let model: Model =
        "Variables x in [-1, 1]; t in [0, 1]; Constraints x^2 - (t - 0.5)^2 = 1e-80;".parse()?;
    let rough = boxwise::trace(&model, model.domain(), &[0.4, 0.1])?;
    assert!(rough.may_need_precision());
    let found = Solver::<Mp<U256>>::new().refine_trace(&model, model.domain(), &rough)?;
    assert_eq!(found.status(), Status::Complete);
    }
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn curve_resume_16() -> Result<(), impl Debug> {
    use boxwise::{Model, Solver, interval::F64};

    let circle: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1;".parse()?;
    let begun = Solver::<F64>::new().max_boxes(3).trace(&circle, circle.domain(), &[0.9, 0.3])?;
    assert!(Solver::new().resume_trace(&circle, circle.domain(), begun)?.curve().is_closed());
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn curve_survey_98() -> Result<(), impl Debug> {
    let model: boxwise::Model =
        "Variables x in [-2, 2]; y in [-2, 2]; Constraints y^2 = x^3 - x;".parse()?;
    let found = boxwise::curves(&model, model.domain())?;
    assert_eq!(found.status(), boxwise::Status::Complete);
    assert_eq!(found.curves().len(), 2);
    assert_eq!(found.curves().iter().filter(|curve| curve.is_closed()).count(), 1);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn curve_survey_resume_19() -> Result<(), impl Debug> {
    use boxwise::{Model, Solver, interval::F64};

    let model: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints y^2 = x^3 - x;".parse()?;
    let begun = Solver::<F64>::new().max_boxes(10).curves(&model, model.domain())?;
    assert_eq!(Solver::new().resume_curves(&model, model.domain(), begun)?.curves().len(), 2);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn curve_trace_34() -> Result<(), impl Debug> {
    let circle: boxwise::Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1;".parse()?;
    let found = boxwise::trace(&circle, circle.domain(), &[0.9, 0.3])?;
    assert!(found.curve().is_closed());
    assert_eq!(found.curve().folds().len(), 2);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn function_system_10() -> Result<(), impl Debug> {
    use boxwise::function::{Function, Real, System};
    use boxwise::interval::{F64, Interval};

    struct CircleParabola;

    impl System<2, 2> for CircleParabola {
        fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
            [x.sqr() + y.sqr() - 1, x.sqr() - y]
        }
    }

    let function = CircleParabola.compile::<F64>()?;
    let jacobian = function.jacobian(&[F64::new(1.0, 2.0), F64::new(3.0, 4.0)]).unwrap();
    assert_eq!(jacobian[(0, 1)], F64::new(6.0, 8.0));
    Ok::<(), boxwise::Error>(())
}

#[test]
fn interval_float_17() {
    use boxwise::interval::{F64, Interval};

    let third = F64::from_f64(1.0) / F64::from_f64(3.0);
    assert_eq!(third.lo().next_up(), third.hi());
}

#[cfg(feature = "mpfr")]
#[test]
fn interval_mp_28() {
    use boxwise::interval::{Elementary, Interval, Mp, U256};

    let root = Mp::<U256>::from_f64(2.0).sqrt();
    assert!(root.width_f64() < 1e-76);
}

#[test]
fn lib_5() -> Result<(), impl Debug> {
    use boxwise::{Real, Status, System};

    struct CircleParabola;

    impl System<2, 2> for CircleParabola {
        fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
            [x.sqr() + y.sqr() - 1, x.sqr() - y]
        }
    }

    let found = boxwise::solve(&CircleParabola, [[-2.0, 2.0]; 2])?;
    // Two roots, each proved to exist and to be unique, and nothing else in the box.
    assert_eq!((found.status(), found.roots().len()), (Status::Complete, 2));
    Ok::<(), boxwise::Error>(())
}

#[test]
fn model_3() -> Result<(), impl Debug> {
    use boxwise::model::Model;

    let model: Model = "
        Variables
          x[2] in [-2, 2];
        Constraints
          x'*x = 1;
          x(1)^2 = x(2);
        end"
        .parse()?;
    assert_eq!(model.variables(), ["x(1)", "x(2)"]);
    assert_eq!(model.equations(), 2);
    Ok::<(), boxwise::model::ModelError>(())
}

#[test]
fn region_around_19() -> Result<(), impl Debug> {
    use boxwise::{Real, System, interval::Interval};

    struct SquareRoot;

    impl System<2, 1> for SquareRoot {
        fn eval<T: Real>(&self, [x, s]: [T; 2]) -> [T; 1] {
            [x.sqr() - s]
        }
    }

    let region = boxwise::region(&SquareRoot, [[0.0, 9.0]; 2], &[1], &[2.0, 4.0])?.into_proof()?;
    assert!(region.mu() > 2.0);
    let x = region.solution_at(&[2.25]).unwrap()[0];
    assert!(x.lo() <= 1.5 && 1.5 <= x.hi());
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn region_pave_29() -> Result<(), impl Debug> {
    use boxwise::{Real, System};

    struct Sphere;

    impl System<3, 1> for Sphere {
        fn eval<T: Real>(&self, [x, y, z]: [T; 3]) -> [T; 1] {
            [x.sqr() + y.sqr() + z.sqr() - 1]
        }
    }

    // There is a z for each (x, y) in the unit disc, which is π/16 of the square.
    let paving = boxwise::pave(&Sphere, [[-2.0, 2.0]; 3], &[0, 1], 0.02)?;
    assert!(paving.feasible_share() > 0.18 && paving.infeasible_share() > 0.79);
    Ok::<(), boxwise::Error>(())
}

#[test]
fn region_pave_resume_16() -> Result<(), impl Debug> {
    use boxwise::{Model, Solver, interval::F64};

    let model: Model = "Variables x in [-2, 2]; s in [-1, 1]; Constraints x^2 = s;".parse()?;
    let begun = Solver::<F64>::new().max_boxes(3).pave(&model, model.domain(), &[1], 0.01)?;
    let paving = Solver::new().resume_pave(&model, model.domain(), 0.01, begun)?;
    assert!(paving.feasible_share() > 0.45 && paving.infeasible_share() > 0.45);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn report_plot_24() {
    use boxwise::report::{Mark, Plot, Style};

    let mut plot = Plot::new("x", "y");
    plot.boxes("proved", Style::Proved, [[[0.0, 1.0], [0.0, 0.5]]])
        .line("guess", Style::Series(1), [[0.0, 0.0], [1.0, 0.4], [2.0, 2.0]])
        .marks("fold", Style::Ink, Mark::Triangle, [[1.0, 0.4]]);
    assert!(plot.to_string().starts_with("<svg"));
}

#[test]
fn report_saved_37() -> Result<(), impl Debug> {
    use boxwise::report::{Origin, Report, Saved};
    use boxwise::{Model, Solver, interval::F64};

    let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
    let begun = Solver::<F64>::new().max_boxes(10).solve(&model, model.domain())?;
    let report = Report::of_solutions(model.variables(), &begun);
    let json = report.with_origin(Origin::new(&model)).to_json();

    let saved = Saved::from_json(json.as_bytes())?;
    saved.check_origin(&Origin::new(&model))?;
    let found = Solver::<F64>::new().resume_solve(&model, model.domain(), saved.solutions()?)?;
    assert_eq!(found.roots().len(), 32);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn search_shard_82() -> Result<(), impl Debug> {
    use boxwise::{Model, Shard, Solutions, Solver, interval::F64};

    let model: Model = "Variables x in [0, 1000]; Constraints sin(x) = 0.5;".parse()?;
    let part = |k| Solver::<F64>::new().shard(Shard::new(k, 3)?).solve(&model, model.domain());
    let found = Solutions::merge([part(1)?, part(2)?, part(3)?])?;
    assert_eq!(found.roots().len(), 319);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn search_watch_14() -> Result<(), impl Debug> {
    use boxwise::{Cancel, Model, Solver, Stop, interval::F64};

    let model: Model = "Variables x in [0, 2]; Constraints x^2 = 2;".parse()?;
    let handle = Cancel::new();
    let solver = Solver::<F64>::new().cancelled_by(&handle);
    handle.cancel();
    assert_eq!(solver.solve(&model, model.domain())?.stop(), Some(Stop::Cancelled));
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn search_watch_76() -> Result<(), impl Debug> {
    use std::time::Duration;
    use boxwise::{Model, Solver, interval::F64};

    let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
    let solver = Solver::<F64>::new().observe(Duration::from_secs(1), |progress| {
        eprintln!("{} results in {} boxes", progress.results, progress.boxes);
    });
    assert_eq!(solver.solve(&model, model.domain())?.roots().len(), 32);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn solve_31() -> Result<(), impl Debug> {
    use boxwise::{Model, Status};

    let model: Model = "Variables x in [-10, 10]; Constraints sin(x) = x/4;".parse()?;
    let found = boxwise::solve(&model, model.domain())?;
    assert_eq!((found.status(), found.roots().len()), (Status::Complete, 3));
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn solve_refine_27() -> Result<(), impl Debug> {
    #[cfg(feature = "mpfr")] {
    use boxwise::interval::{Mp, U256};
    use boxwise::{Model, Solver};

    let model: Model = "Variables x in [0, 2]; Constraints x^2 - 2*x + 1 = 1e-40;".parse()?;
    let rough = boxwise::solve(&model, model.domain())?;
    assert!(rough.may_need_precision());
    let found = Solver::<Mp<U256>>::new().refine_solve(&model, model.domain(), &rough)?;
    assert_eq!(found.roots().len(), 2);
    }
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn solve_resume_15() -> Result<(), impl Debug> {
    use boxwise::{Model, Solver, Status, interval::F64};

    let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
    let solver = Solver::<F64>::new().max_boxes(10);
    let mut found = solver.solve(&model, model.domain())?;
    while found.status() == Status::Stopped {
        found = solver.resume_solve(&model, model.domain(), found)?;
    }
    assert_eq!(found.roots().len(), 32);
    Ok::<(), Box<dyn std::error::Error>>(())
}

#[test]
fn solve_verify_20() -> Result<(), impl Debug> {
    use boxwise::{Real, System, interval::Interval};
    struct CircleParabola;
    impl System<2, 2> for CircleParabola {
        fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
            [x.sqr() + y.sqr() - 1, x.sqr() - y]
        }
    }
    let guess = [0.786, 0.618];
    let verified = boxwise::verify(&CircleParabola, [[-2.0, 2.0]; 2], &guess)?.into_proof()?;
    assert!(verified.root().enclosure()[0].width_f64() < 1e-15);
    Ok::<(), Box<dyn std::error::Error>>(())
}
