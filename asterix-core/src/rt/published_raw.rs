//! The raw value of a quantity whose sign or size an erratum has corrected.

/// Programs were written for the integer type of the published spec, so `raw` keeps that type.
///
/// It has the number of LSBs if it can, and else the field's bits: -4 in 14 bits is `0x3ffc_u16`.
pub struct PublishedRaw {
    /// Of the published type.
    pub limits: (i128, i128),
    /// Of the corrected field.
    pub bits: u32,
    pub signed: bool,
}

impl PublishedRaw {
    #[inline]
    pub const fn raw(&self, lsbs: i128) -> i128 {
        self.wrap_into(self.limits, lsbs)
    }

    /// A number that is no value of the field stays as it is, and encoding then refuses it.
    #[inline]
    pub const fn lsbs(&self, raw: i128) -> i128 {
        let min = if self.signed { -(1 << (self.bits - 1)) } else { 0 };
        let lsbs = self.wrap_into((min, min + (1 << self.bits) - 1), raw);
        if self.raw(lsbs) == raw { lsbs } else { raw }
    }

    /// The next number with the same low bits, in the direction of the limits.
    #[inline]
    const fn wrap_into(&self, (min, max): (i128, i128), number: i128) -> i128 {
        if number < min {
            number + (1 << self.bits)
        } else if number > max {
            number - (1 << self.bits)
        } else {
            number
        }
    }
}
