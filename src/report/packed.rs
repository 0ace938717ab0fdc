//! Long lists of decimal boxes, in one buffer each. A bound of 17 digits takes 11 bytes.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::bounds::{Bound, DecimalBox, Side};
use crate::interval::Decimal;

/// A value that comes back from bytes exactly as it was.
pub(super) trait Compress: Sized {
    fn pack(&self, bytes: &mut Vec<u8>);

    /// Takes what [`pack`](Self::pack) wrote from the start of `bytes`.
    fn unpack(bytes: &mut &[u8]) -> Self;
}

/// Packs a struct field by field.
macro_rules! pack_fields {
    ($name:ident: $($field:tt),+) => {
        impl $crate::report::packed::Compress for $name {
            fn pack(&self, bytes: &mut Vec<u8>) {
                $($crate::report::packed::Compress::pack(&self.$field, bytes);)+
            }

            fn unpack(bytes: &mut &[u8]) -> Self {
                Self { $($field: $crate::report::packed::Compress::unpack(bytes)),+ }
            }
        }
    };
}
pub(super) use pack_fields;

/// A list whose entries are unpacked one at a time.
#[derive(Clone, Debug)]
pub(super) struct Compressed<T> {
    bytes: Vec<u8>,
    len: usize,
    entries: PhantomData<T>,
}

impl<T: Compress> Compressed<T> {
    pub fn push(&mut self, entry: &T) {
        entry.pack(&mut self.bytes);
        self.len += 1;
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn iter(&self) -> impl Iterator<Item = T> {
        let mut rest = &self.bytes[..];
        (0..self.len).map(move |_| T::unpack(&mut rest))
    }
}

impl<T> Default for Compressed<T> {
    fn default() -> Self {
        Self { bytes: Vec::new(), len: 0, entries: PhantomData }
    }
}

impl<T: Compress> FromIterator<T> for Compressed<T> {
    fn from_iter<Entries: IntoIterator<Item = T>>(entries: Entries) -> Self {
        let mut list = Self::default();
        entries.into_iter().for_each(|entry| list.push(&entry));
        list.bytes.shrink_to_fit();
        list
    }
}

impl<T: Compress + Serialize> Serialize for Compressed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Compress + Deserialize<'de>> Deserialize<'de> for Compressed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de, T: Compress + Deserialize<'de>> Visitor<'de> for Compressed<T> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| entries.next_element().transpose()).collect()
    }
}

/// Seven bits a byte, the lowest first. The eighth says that more follow.
impl Compress for u64 {
    fn pack(&self, bytes: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        bytes.push(rest as u8);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        let own;
        (own, *bytes) = bytes.split_at(bytes.iter().take_while(|&&byte| byte >= 0x80).count() + 1);
        own.iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f))
    }
}

impl Compress for bool {
    fn pack(&self, bytes: &mut Vec<u8>) {
        u64::from(*self).pack(bytes);
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        u64::unpack(bytes) != 0
    }
}

impl Compress for Option<usize> {
    fn pack(&self, bytes: &mut Vec<u8>) {
        self.is_some().pack(bytes);
        self.iter().for_each(|&it| (it as u64).pack(bytes));
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        bool::unpack(bytes).then(|| u64::unpack(bytes) as usize)
    }
}

impl Compress for String {
    fn pack(&self, bytes: &mut Vec<u8>) {
        (self.len() as u64).pack(bytes);
        bytes.extend(self.bytes());
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        let length = u64::unpack(bytes) as usize;
        let own;
        (own, *bytes) = bytes.split_at(length);
        Self::from_utf8_lossy(own).into_owned()
    }
}

/// 0 and 1 are the infinities. Else the length and sign, the exponent, and two digits a byte.
impl Compress for Bound {
    fn pack(&self, bytes: &mut Vec<u8>) {
        let Self::Finite(decimal) = self else { return (*self == Self::Infinity).pack(bytes) };
        let (digits, exponent) = (decimal.digits().as_bytes(), decimal.exponent());
        (2 * (digits.len() as u64 + 1) + u64::from(decimal.is_negative())).pack(bytes);
        (2 * exponent.unsigned_abs() + u64::from(exponent < 0)).pack(bytes);
        bytes.extend(digits.chunks(2).map(|pair| pair[0] << 4 | pair[pair.len() - 1] & 0xf));
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        let (length, is_negative) = match u64::unpack(bytes) {
            0 => return Self::MinusInfinity,
            1 => return Self::Infinity,
            head => (head as usize / 2 - 1, head % 2 == 1),
        };
        let (exponent, pairs) = (u64::unpack(bytes) as i64, *bytes);
        *bytes = &pairs[length.div_ceil(2)..];
        let digit = |place: usize| b'0' + (pairs[place / 2] >> (4 - place % 2 * 4) & 0xf);
        let digits = String::from_utf8((0..length).map(digit).collect()).expect("digits are ASCII");
        let exponent = if exponent % 2 == 1 { -(exponent / 2) } else { exponent / 2 };
        Self::Finite(Decimal::from_digits(is_negative, &digits, exponent))
    }
}

pack_fields!(Side: 0, 1);

impl Compress for DecimalBox {
    fn pack(&self, bytes: &mut Vec<u8>) {
        (self.0.len() as u64).pack(bytes);
        self.0.iter().for_each(|side| side.pack(bytes));
    }

    fn unpack(bytes: &mut &[u8]) -> Self {
        Self((0..u64::unpack(bytes)).map(|_| Side::unpack(bytes)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_come_back_as_they_were_and_take_little_room() {
        let long = format!("-0.{}", "1234567".repeat(99));
        let texts = ["-inf", "inf", "0", "-7", "10", "0.25", "1e-999999999", "9e64", &long];
        let json = serde_json::to_string(&texts).unwrap();
        let list: Compressed<Bound> = serde_json::from_str(&json).unwrap();
        assert_eq!(serde_json::to_string(&list).unwrap(), json);
        let list: Compressed<Bound> = serde_json::from_str(r#"["-3141592.6535897932"]"#).unwrap();
        assert_eq!(list.bytes.len(), 11);
    }
}
