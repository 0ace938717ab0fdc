//! A square system with the solutions of one that has more equations.
//!
//! Its equations are combinations of the given ones. Those stay as conditions on a root, and need no
//! proof where exact algebra shows that the others imply them.

use std::sync::Arc;

use super::expansion::Expansion;
use super::ideal::complete;
use super::polynomial::Polynomial;
use crate::function::graph::{Constraints, Inequality, NodeId, Relation};
use crate::function::operation::Binary;
use crate::interval::Decimal;

/// For a `source` with more equations than variables.
pub(crate) fn squared(source: &Arc<Constraints>) -> Constraints {
    let (expansion, count) = (Expansion::new(source), source.variables);
    if let Some(system) = expansion.as_ref().and_then(by_common_factor) {
        return system;
    }
    let is_dependent = expansion.map(|it| it.dependent_equations(count)).unwrap_or_default();
    let (mut system, mut rows) = (Constraints::clone(source), Vec::new());
    for (row, &node) in source.equations.iter().enumerate() {
        match is_dependent.get(row) {
            Some(true) => system.inequalities.push(condition(node, Relation::Implied)),
            _ => rows.push(node),
        }
    }
    let surplus = rows.split_off(count);
    system.inequalities.extend(surplus.iter().map(|&node| condition(node, Relation::Zero)));
    // Any choice of equations alone may be singular at a root where all together are not.
    let mut weights = (1i64..)
        .map(|k| Decimal::from_digits(k % 3 == 0, &(k * 6181 % 9973 + 2000).to_string(), -4));
    for row in rows.iter_mut().filter(|_| !surplus.is_empty()) {
        system.inequalities.push(condition(*row, Relation::Implied));
        for (&extra, weight) in surplus.iter().zip(&mut weights) {
            let weight = system.graph.number(weight);
            let term = system.graph.binary(Binary::Mul, weight, extra);
            *row = system.graph.binary(Binary::Add, *row, term);
        }
    }
    Constraints { equations: rows, ..system }
}

/// Polynomials in one variable have the roots of their greatest common divisor.
fn by_common_factor(expansion: &Expansion) -> Option<Constraints> {
    let (source, mut basis) = (expansion.source(), expansion.equations.clone());
    (source.variables == 1 && expansion.is_polynomial()).then_some(())?;
    let fuel = &mut expansion.fuel();
    complete(&mut basis, u32::MAX, |_| true, fuel)?;
    let divisor = basis.into_iter().min_by_key(Polynomial::degree)?;
    expansion.equations.iter().all(|row| row.over(&divisor, fuel).is_some()).then_some(())?;
    let mut expansion = expansion.clone();
    let (equations, mut inequalities) =
        (vec![expansion.write(&divisor)], source.inequalities.clone());
    inequalities.extend(source.equations.iter().map(|&node| condition(node, Relation::Implied)));
    Some(Constraints { graph: expansion.graph, variables: 1, equations, inequalities })
}

fn condition(expression: NodeId, relation: Relation) -> Inequality {
    Inequality { expression, relation }
}
