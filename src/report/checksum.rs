//! The checksum of a JSON report. It covers all that stands before it, but for white space.

use crate::digest::Digest;

const KEY: &str = "\"checksum\"";

/// Adds the field in front of `stats`, which holds no claim and differs from run to run.
pub(super) fn insert(json: &mut String) {
    let place = json.rfind("\"stats\"").expect("a report ends with its stats");
    let sum = sum(&json.as_bytes()[..place]);
    json.insert_str(place, &format!("{KEY}: \"{sum}\",\n  "));
}

/// What the field must be, if there is one.
pub(super) fn expected(json: &[u8]) -> Option<Digest> {
    let place = json.windows(KEY.len()).rposition(|text| text == KEY.as_bytes())?;
    Some(sum(&json[..place]))
}

fn sum(text: &[u8]) -> Digest {
    Digest::new().bytes(text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()))
}
