//! A resolution, as every question that has one takes it.

/// Converts a number or a list of numbers to options whose `new` takes the widths.
macro_rules! from_widths {
    ($options:ty) => {
        impl From<f64> for $options {
            fn from(width: f64) -> Self {
                Self::new([width])
            }
        }

        impl<const N: usize> From<[f64; N]> for $options {
            fn from(widths: [f64; N]) -> Self {
                Self::new(widths)
            }
        }

        impl<const N: usize> From<&[f64; N]> for $options {
            fn from(widths: &[f64; N]) -> Self {
                Self::new(*widths)
            }
        }

        impl From<&[f64]> for $options {
            fn from(widths: &[f64]) -> Self {
                Self::new(widths)
            }
        }

        impl From<Vec<f64>> for $options {
            fn from(widths: Vec<f64>) -> Self {
                Self::new(widths)
            }
        }
    };
}

pub(crate) use from_widths;

/// A list as the settings of a report have it.
pub(super) fn listed(values: impl IntoIterator<Item: ToString>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(",")
}
