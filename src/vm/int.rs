//! The unbounded integer that programs, cells, inputs and outputs are made of.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

pub(crate) const MAX_BITS: u64 = 1 << 20;
/// The decimal digits of 2^[`MAX_BITS`]. Parsing is quadratic, so longer text is refused unread.
const MAX_DIGITS: usize = 315_653;

/// An integer of up to 2^20 bits, which allocates only when it does not fit an `i64`.
///
/// It is serialised as an integer when it fits an `i64`, and as a decimal string otherwise.
///
/// ```
/// use intcade::vm::Int;
///
/// let large: Int = "100000000000000000000".parse()?;
/// assert!(large > Int::from(i64::MAX));
/// assert_eq!(large.to_i64(), None);
/// # Ok::<(), intcade::vm::ParseIntError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// `Big` never holds a value that fits `Small`, so equal values have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
}

impl Int {
    /// The value, if it fits an `i64`.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Big(_) => None,
        }
    }

    pub(crate) fn to_u8(&self) -> Option<u8> {
        self.to_i64()?.try_into().ok()
    }

    /// The size in bits of a value that is too long to spell out in a message.
    pub(crate) fn bits_if_huge(&self) -> Option<u64> {
        const MAX_PRINTED_BITS: u64 = 128;
        match &self.0 {
            Repr::Small(_) => None,
            Repr::Big(big) => Some(big.bits()).filter(|&bits| bits > MAX_PRINTED_BITS),
        }
    }

    /// The nearest `i64`.
    pub(super) fn clamped(&self) -> i64 {
        match &self.0 {
            Repr::Small(small) => *small,
            Repr::Big(big) if big.sign() == Sign::Minus => i64::MIN,
            Repr::Big(_) => i64::MAX,
        }
    }

    pub(crate) fn to_big(&self) -> BigInt {
        match &self.0 {
            Repr::Small(small) => BigInt::from(*small),
            Repr::Big(big) => BigInt::clone(big),
        }
    }

    /// `None` past 2^20 bits.
    pub(crate) fn from_big(big: BigInt) -> Option<Self> {
        match i64::try_from(&big) {
            Ok(small) => Some(small.into()),
            Err(_) => (big.bits() <= MAX_BITS).then(|| Self(Repr::Big(Arc::new(big)))),
        }
    }

    pub(super) fn from_u64(value: u64) -> Self {
        i64::try_from(value).map_or_else(|_| Self(Repr::Big(Arc::new(value.into()))), Self::from)
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    /// The 64-bit words that the value keeps on the heap: none if it fits an `i64`.
    #[inline]
    pub(super) fn limbs(&self) -> u64 {
        match &self.0 {
            Repr::Small(_) => 0,
            Repr::Big(big) => big.bits().div_ceil(64),
        }
    }

    /// The approximate size in bytes.
    pub(crate) fn footprint(&self) -> usize {
        size_of::<Self>() + 8 * self.limbs() as usize
    }

    /// `None` past 2^20 bits.
    #[inline]
    pub(super) fn checked_add(&self, other: &Self) -> Option<Self> {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => match a.checked_add(*b) {
                Some(sum) => Some(sum.into()),
                None => Self::from_big((i128::from(*a) + i128::from(*b)).into()),
            },
            (Repr::Big(big), Repr::Small(small)) | (Repr::Small(small), Repr::Big(big)) => {
                Self::from_big(&**big + *small)
            }
            (Repr::Big(a), Repr::Big(b)) => Self::from_big(&**a + &**b),
        }
    }

    /// `None` past 2^20 bits.
    pub(super) fn checked_mul(&self, other: &Self) -> Option<Self> {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => match a.checked_mul(*b) {
                Some(product) => Some(product.into()),
                None => Self::from_big((i128::from(*a) * i128::from(*b)).into()),
            },
            (Repr::Big(big), Repr::Small(small)) | (Repr::Small(small), Repr::Big(big)) => {
                Self::from_big(&**big * *small)
            }
            (Repr::Big(a), Repr::Big(b)) => Self::from_big(&**a * &**b),
        }
    }

    /// The value for a message. A very long one is replaced by its size in bits.
    pub(super) fn abbreviated(&self) -> String {
        let sign = if self.clamped() < 0 { "-" } else { "" };
        self.bits_if_huge().map_or_else(|| self.to_string(), |bits| format!("{sign}<{bits} bits>"))
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        Self(Repr::Small(value))
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::from(0)
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Big(b)) => a.cmp(b),
            (Repr::Big(big), Repr::Small(_)) => big.sign().cmp(&Sign::NoSign),
            (Repr::Small(_), Repr::Big(big)) => Sign::NoSign.cmp(&big.sign()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => small.fmt(f),
            Repr::Big(big) => big.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Why some text is not an [`Int`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseIntError {
    /// The text is not an optional sign followed by decimal digits.
    #[error("not a whole number")]
    Invalid,
    /// The number has more than 2^20 bits.
    #[error("the number is too large: the limit is {MAX_BITS} bits")]
    TooLarge,
}

impl FromStr for Int {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseIntError::Invalid);
        }
        let digits = digits.trim_start_matches('0');
        if digits.len() > MAX_DIGITS {
            return Err(ParseIntError::TooLarge);
        }
        let magnitude: BigInt = digits.parse().map_err(|_| ParseIntError::Invalid)?;
        let value = if text.starts_with('-') { -magnitude } else { magnitude };
        Self::from_big(value).ok_or(ParseIntError::TooLarge)
    }
}

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_i64() {
            Some(small) => serializer.serialize_i64(small),
            None => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(IntVisitor)
    }
}

struct IntVisitor;

impl de::Visitor<'_> for IntVisitor {
    type Value = Int;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer or a decimal string")
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Int, E> {
        Ok(value.into())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Int, E> {
        Ok(Int::from_u64(value))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Int, E> {
        text.parse().map_err(E::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_int_reads_back_from_its_own_text() {
        for text in ["0", "-9223372036854775808", "9223372036854775808", "-100000000000000000000"] {
            assert_eq!(text.parse::<Int>().unwrap().to_string(), text);
        }
        assert_eq!("+000000000000000000000000000007".parse(), Ok(Int::from(7)));
        for text in ["", "-", "+-1", "1_000", "1 ", "100000000000000000000x"] {
            assert_eq!(text.parse::<Int>(), Err(ParseIntError::Invalid), "{text:?}");
        }
    }
}
