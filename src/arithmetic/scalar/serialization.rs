//! The scalars for `serde`, exactly.

use super::{BigFloat, DoubleDouble, Scalar};
use num_bigint::BigInt;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The most bits that a number is read with: twice the limit on precision.
const MAX_BITS: u32 = 1 << 25;

/// The pair of its high and its low part.
impl Serialize for DoubleDouble {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.high(), self.low()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for DoubleDouble {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Deserialize::deserialize(deserializer).map(|(high, low)| Self::from_sum(high, low))
    }
}

#[derive(Serialize, Deserialize)]
struct Parts {
    /// In hexadecimal; none for NaN.
    mantissa: Option<String>,
    exponent: i64,
    bits: u32,
}

/// A hexadecimal `mantissa`, the `exponent` of two, and the precision in `bits`.
impl Serialize for BigFloat {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mantissa, exponent) = self.to_parts().unzip();
        let mantissa = mantissa.map(|mantissa| mantissa.to_str_radix(16));
        Parts { mantissa, exponent: exponent.unwrap_or(0), bits: self.precision() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for BigFloat {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Parts { mantissa, exponent, bits } = Parts::deserialize(deserializer)?;
        if bits > MAX_BITS || i32::try_from(exponent).is_err() {
            return Err(Error::custom(
                "a number is out of range; keep to 2^25 bits and an exponent of 32",
            ));
        }
        let Some(mantissa) = mantissa else { return Ok(Self::from_f64(f64::NAN, bits)) };
        let mantissa = BigInt::parse_bytes(mantissa.as_bytes(), 16);
        let mantissa = mantissa
            .ok_or_else(|| Error::custom("a mantissa is no integer; write it in hexadecimal"))?;
        Ok(Self::from_parts(mantissa, exponent, bits))
    }
}
