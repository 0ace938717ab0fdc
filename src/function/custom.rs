//! A user's own function of one variable.

use std::collections::BTreeMap;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, PoisonError, RwLock, Weak};

use super::operation::Unary;
use super::real::{Real, Record};
use super::traits::Regularity;
use crate::interval::convert::outward;
use crate::interval::{F64, Interval};

/// A function of one variable, given by an enclosure of it and one of its derivative.
///
/// **The proofs trust what you give.** Each enclosure must hold the values over all of its
/// argument, which is not empty but may be wide or unbounded. The function must be continuous, and
/// at a kink the derivative's enclosure must hold the slopes on both sides. It is never taken to be
/// smooth. Other number types call it on [`F64`] too, so they gain no digits of it.
#[derive(Clone)]
pub struct Custom(Arc<Registered>);

#[derive(Clone)]
struct Definition {
    name: String,
    /// Of the function, its derivative, and so on.
    enclosures: Vec<Arc<dyn Fn(F64) -> F64 + Send + Sync>>,
    domain: F64,
    may_break: Arc<dyn Fn(F64) -> bool + Send + Sync>,
}

impl Custom {
    /// A saved report knows the function by `name` alone, so change that when you change it.
    pub fn new(
        name: impl Into<String>,
        enclosure: impl Fn(F64) -> F64 + Send + Sync + 'static,
        derivative: impl Fn(F64) -> F64 + Send + Sync + 'static,
    ) -> Self {
        Self::register(Definition {
            name: name.into(),
            enclosures: vec![Arc::new(enclosure), Arc::new(derivative)],
            domain: F64::entire(),
            may_break: Arc::new(|_| false),
        })
    }

    /// Adds the derivative of the last one given, which must then be continuous. A root of a system
    /// that itself holds a derivative of the function can be proved only with the next one.
    #[must_use]
    pub fn with_next_derivative(self, next: impl Fn(F64) -> F64 + Send + Sync + 'static) -> Self {
        self.changed(|definition| definition.enclosures.push(Arc::new(next)))
    }

    /// Leaves it undefined outside `domain`. The enclosures see only arguments within.
    #[must_use]
    pub fn defined_on(self, domain: F64) -> Self {
        self.changed(|definition| definition.domain = definition.domain.intersect(&domain))
    }

    /// `may_break` must be true of each interval that holds a hole, a pole or a jump. No root is
    /// proved on such an interval. A second call adds to the first.
    #[must_use]
    pub fn with_breaks(self, may_break: impl Fn(F64) -> bool + Send + Sync + 'static) -> Self {
        self.changed(|definition| {
            let earlier = definition.may_break.clone();
            definition.may_break = Arc::new(move |x| earlier(x) || may_break(x));
        })
    }

    /// The function at `x`, in the body of a system.
    pub fn of<T: Real>(&self, x: T) -> T {
        <T as Record>::record_unary(self.operation(), x)
    }

    pub(crate) fn operation(&self) -> Unary {
        Unary::Custom(Handle(self.0.first))
    }

    fn changed(self, change: impl FnOnce(&mut Definition)) -> Self {
        let mut definition = self.0.definition.clone();
        change(&mut definition);
        Self::register(definition)
    }

    fn register(definition: Definition) -> Self {
        let mut registry = REGISTRY.write().unwrap_or_else(PoisonError::into_inner);
        // The handle after the last derivative stands for nothing.
        let (first, count) = (registry.next, definition.enclosures.len() as u32 + 1);
        registry.next = first.checked_add(count).expect("a process makes under a billion");
        let registered = Arc::new(Registered { first, definition });
        registry.living.insert(first, Arc::downgrade(&registered));
        Self(registered)
    }
}

impl fmt::Debug for Custom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Custom").field(&self.0.definition.name).finish()
    }
}

/// An operation is small and `Copy`, so it holds a number that is looked up here. None is reused.
static REGISTRY: RwLock<Registry> = RwLock::new(Registry { next: 0, living: BTreeMap::new() });

struct Registry {
    next: u32,
    living: BTreeMap<u32, Weak<Registered>>,
}

struct Registered {
    /// The handle of the function. Those of its derivatives follow.
    first: u32,
    definition: Definition,
}

// Models and tapes hold these, and must stay unwind safe. Nothing here changes once it is made.
impl UnwindSafe for Registered {}
impl RefUnwindSafe for Registered {}

impl Drop for Registered {
    fn drop(&mut self) {
        REGISTRY.write().unwrap_or_else(PoisonError::into_inner).living.remove(&self.first);
    }
}

/// Keeps alive the functions that a graph or a tape calls.
#[derive(Clone, Debug, Default)]
pub(crate) struct Kept(BTreeMap<u32, Custom>);

impl Kept {
    pub(crate) fn add(&mut self, handle: Handle) {
        self.0.extend(handle.find().map(|(custom, _)| (custom.0.first, custom)));
    }
}

/// A [`Custom`] function or one of its derivatives; or else a function of which nothing is known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Handle(u32);

impl Handle {
    /// The function, and the order of the derivative.
    fn find(self) -> Option<(Custom, usize)> {
        let registry = REGISTRY.read().unwrap_or_else(PoisonError::into_inner);
        let registered = registry.living.range(..=self.0).next_back()?.1.upgrade()?;
        // Dropping the function may take the lock.
        drop(registry);
        let order = (self.0 - registered.first) as usize;
        (order < registered.definition.enclosures.len()).then_some((Custom(registered), order))
    }

    pub(super) fn derivative(self) -> Self {
        Self(self.0 + u32::from(self.find().is_some()))
    }

    pub(super) fn domain(self) -> F64 {
        self.find().map_or_else(F64::entire, |(custom, _)| custom.0.definition.domain)
    }

    pub(super) fn value(self, u: F64) -> F64 {
        let Some((custom, order)) = self.find() else { return u + F64::entire() };
        let Definition { enclosures, domain, .. } = &custom.0.definition;
        let u = u.intersect(domain);
        if u.is_empty() {
            return u;
        }
        // A bound that is NaN makes an interval empty, and that must discard no box.
        Some(enclosures[order](u)).filter(|w| !w.is_empty()).unwrap_or_else(F64::entire)
    }

    /// The last derivative may have no value at a kink.
    pub(super) fn regularity<I: Interval>(self, u: &I) -> Regularity {
        let is_continuous = self.find().is_some_and(|(custom, order)| {
            let (Definition { enclosures, domain, may_break, .. }, u) =
                (&custom.0.definition, outward::<I, F64>(u));
            order + 1 < enclosures.len() && u.is_subset(domain) && !may_break(u)
        });
        if is_continuous { Regularity::Continuous } else { Regularity::Partial }
    }
}

/// Fingerprints hold this, so it is the same in every process.
impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.find() {
            Some((custom, order)) => write!(f, "{:?}, {order}", custom.0.definition.name),
            None => f.write_str("unknown"),
        }
    }
}
