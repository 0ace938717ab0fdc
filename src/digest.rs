//! A hash that is the same on every machine and in every version. It finds accidents, not forgeries.

use std::fmt::{self, Write};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// FNV-1a of 64 bits. Each step is a bijection, so one changed byte always changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Digest(u64);

impl Digest {
    pub(crate) fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    pub(crate) fn bytes(self, bytes: impl IntoIterator<Item = u8>) -> Self {
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Self(bytes.into_iter().fold(self.0, step))
    }

    pub(crate) fn number(self, number: u64) -> Self {
        self.bytes(number.to_le_bytes())
    }

    pub(crate) fn join(self, other: Self) -> Self {
        self.number(other.0)
    }

    /// Adds the text, and a byte that no text has to mark its end.
    pub(crate) fn text(self, text: &str) -> Self {
        self.bytes(text.bytes().chain([0xff]))
    }

    /// As [`text`](Self::text), with no memory for the text.
    pub(crate) fn display(mut self, text: impl fmt::Display) -> Self {
        write!(self, "{text}").expect("hashing cannot fail");
        self.text("")
    }
}

impl fmt::Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        *self = self.bytes(text.bytes());
        Ok(())
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl Serialize for Digest {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Digest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let hash = u64::from_str_radix(&String::deserialize(deserializer)?, 16);
        hash.map(Self).map_err(|_| de::Error::custom("expected 16 hexadecimal digits"))
    }
}
