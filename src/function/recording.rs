//! The graph that a system written in Rust leaves behind when it runs.
//!
//! Each thread has a stack of recordings. The lowest holds the constants that are made outside any
//! system. A [`Handle`] names its recording, so a node is never read in the wrong graph: a constant
//! is copied over, and anything else is a fault.

use std::any::Any;
use std::cell::RefCell;
use std::marker::PhantomData;

use hashbrown::HashMap;

use super::expr::Expr;
use super::graph::{Constraints, Graph, Inequality, NodeId, Relation};
use crate::error::Error;

/// A node of a recording of this thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handle {
    node: NodeId,
    recording: u64,
    not_send: PhantomData<*const ()>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Style {
    /// Every operation is kept, as the fingerprints of saved reports expect of a `System`.
    AsWritten,
    /// The zeros and ones that matrices are full of leave no operation behind.
    #[default]
    Lean,
}

#[derive(Default)]
pub(crate) struct Recording {
    pub(crate) graph: Graph,
    pub(crate) style: Style,
    /// What derivatives and choices remember of the graph, in a type of a later layer.
    pub(crate) notes: Option<Box<dyn Any>>,
    serial: u64,
    unknowns: usize,
    /// They are the variables after the unknowns.
    parameters: Vec<(String, Constant)>,
    /// For each lower recording, the nodes that were copied from it.
    imports: Vec<HashMap<NodeId, NodeId>>,
    fault: Option<Error>,
}

/// A constant expression: the one equation of these constraints.
pub(crate) type Constant = Constraints;

/// What a body has made.
#[derive(Clone, Debug)]
pub(crate) struct Recorded {
    /// Its last variables are the parameters.
    pub(crate) constraints: Constraints,
    pub(crate) parameters: Vec<(String, Constant)>,
}

/// An expression, and how it compares with zero if it is no equation.
pub(crate) type Row = (Expr, Option<Relation>);

#[derive(Default)]
struct Stack {
    current: Recording,
    lower: Vec<Recording>,
    serials: u64,
}

thread_local! {
    static STACK: RefCell<Stack> = RefCell::default();
}

/// Ends a recording, also after a panic.
struct Ending;

impl Drop for Ending {
    fn drop(&mut self) {
        STACK.with_borrow_mut(|stack| stack.current = stack.lower.pop().unwrap_or_default());
    }
}

/// Records the rows that `body` makes of so many unknowns.
pub(crate) fn record(
    unknowns: usize,
    style: Style,
    body: impl FnOnce(&[Expr]) -> Vec<Row>,
) -> Result<Recorded, Error> {
    let (_ending, x) = begin(unknowns, style);
    finish(&body(&x))
}

/// Records a constant by itself, so that it outlives every recording.
pub(crate) fn constant(value: impl Into<Expr>) -> Result<Constant, Error> {
    let recorded = record(0, Style::Lean, |_| vec![(value.into(), None)])?;
    let cause = "the value of a parameter must be a constant".to_owned();
    recorded.parameters.is_empty().then_some(recorded.constraints).ok_or(Error::Closure { cause })
}

fn begin(unknowns: usize, style: Style) -> (Ending, Vec<Expr>) {
    STACK.with_borrow_mut(|stack| {
        stack.serials += 1;
        let imports = vec![HashMap::new(); stack.lower.len() + 1];
        let new = Recording { serial: stack.serials, unknowns, style, imports, ..<_>::default() };
        stack.lower.push(std::mem::replace(&mut stack.current, new));
    });
    (Ending, (0..unknowns).map(|index| make([], |it, []| it.graph.variable(index))).collect())
}

fn finish(rows: &[Row]) -> Result<Recorded, Error> {
    let mut constraints = Constraints::default();
    for &(row, relation) in rows {
        let expression = read([row], |_, [node]| node);
        match relation {
            Some(relation) => constraints.inequalities.push(Inequality { expression, relation }),
            None => constraints.equations.push(expression),
        }
    }
    let Recording { graph, unknowns, parameters, fault, .. } =
        STACK.with_borrow_mut(|stack| std::mem::take(&mut stack.current));
    let constraints = Constraints { graph, variables: unknowns + parameters.len(), ..constraints };
    fault.map_or(Ok(Recorded { constraints, parameters }), Err)
}

/// Gives the current recording, and the nodes of the `operands` in it, to `look`.
pub(crate) fn read<const N: usize, R>(
    operands: [Expr; N],
    look: impl FnOnce(&mut Recording, [NodeId; N]) -> R,
) -> R {
    STACK.with_borrow_mut(|stack| {
        let nodes = operands.map(|operand| stack.node_of(operand.0));
        look(&mut stack.current, nodes)
    })
}

/// As [`read`], for what gives a node.
pub(crate) fn make<const N: usize>(
    operands: [Expr; N],
    build: impl FnOnce(&mut Recording, [NodeId; N]) -> NodeId,
) -> Expr {
    read(operands, |it, nodes| {
        Expr(Handle { node: build(it, nodes), recording: it.serial, not_send: PhantomData })
    })
}

impl Stack {
    fn node_of(&mut self, handle: Handle) -> NodeId {
        let Self { current, lower, .. } = self;
        if handle.recording == current.serial {
            return handle.node;
        }
        let mut sources = lower.iter().zip(&mut current.imports);
        let copy = sources.find(|it| it.0.serial == handle.recording).and_then(|(from, copies)| {
            current.graph.import_constant((&from.graph, handle.node), copies)
        });
        copy.unwrap_or_else(|| {
            current.refuse(
                "an `Expr` from outside the closure is not a constant real number; \
                 unknowns and parameters belong to the closure that made them",
            )
        })
    }
}

impl Recording {
    /// Fails the recording. The node that it gives is no constant, so it fails any other as well.
    pub(crate) fn fail(&mut self, error: Error) -> NodeId {
        self.fault.get_or_insert(error);
        self.graph.variable(0)
    }

    pub(crate) fn refuse(&mut self, cause: impl Into<String>) -> NodeId {
        self.fail(Error::Closure { cause: cause.into() })
    }

    /// The variable of the parameter with this name, which may be new.
    pub(crate) fn parameter(&mut self, name: &str, value: Constant) -> NodeId {
        let place = self.parameters.iter().position(|it| it.0 == name);
        match place {
            Some(place) if self.parameters[place].1.fingerprint() != value.fingerprint() => {
                return self.refuse(format!("the parameter `{name}` is given two values"));
            }
            Some(_) => {}
            None => self.parameters.push((name.to_owned(), value)),
        }
        self.graph.variable(self.unknowns + place.unwrap_or(self.parameters.len() - 1))
    }
}
