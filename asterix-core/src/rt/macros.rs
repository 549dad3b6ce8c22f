//! The methods that all tables, quantities, records and expansions have.
//!
//! They are inherent, not a trait's, so that users import nothing and rustdoc shows them in place.

/// `enum_table!(Name, u8, BITS, [(Variant, "text") for every variant])`
#[doc(hidden)]
#[macro_export]
macro_rules! __enum_table {
    ($name:ident, $raw:ty, $bits:literal, [$(($variant:ident, $text:literal)),+ $(,)?] $(,)?) => {
        impl $name {
            /// The value on the wire.
            #[inline]
            pub const fn raw(self) -> $raw {
                self as $raw
            }

            /// The variant with this value on the wire, unless it is too wide for the field.
            #[inline]
            pub const fn from_raw(raw: $raw) -> Option<Self> {
                match raw {
                    $(raw if raw == Self::$variant as $raw => Some(Self::$variant),)+
                    _ => None,
                }
            }

            /// What the spec says of this value. Every variant has a text.
            pub const fn meaning(self) -> Option<&'static str> {
                match self {
                    $(Self::$variant => Some($text),)+
                }
            }
        }

        /// Shows the value's meaning.
        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::rt::show_code(self.raw().into(), self.meaning(), true, f)
            }
        }

        impl ::core::convert::TryFrom<$raw> for $name {
            type Error = $crate::Error;

            #[inline]
            fn try_from(raw: $raw) -> $crate::rt::Result<Self> {
                $crate::rt::convert::number::<Self>(raw)
            }
        }

        $crate::__table!($name: $raw, $bits, |raw| {
            Self::from_raw(raw).unwrap_or_default()
        });
    };
}

/// `open_table!(Name, u8, BITS, [(CONSTANT, "text") for every constant])`, and then
/// `(FIRST, LAST, "text")` for each run of values that share a text.
#[doc(hidden)]
#[macro_export]
macro_rules! __open_table {
    (
        $name:ident, $raw:ty, $bits:literal, [$(($constant:ident, $text:literal)),* $(,)?]
        $(, ($first:literal, $last:literal, $shared:literal))* $(,)?
    ) => {
        impl $name {
            /// The value on the wire.
            #[inline]
            pub const fn raw(self) -> $raw {
                self.0
            }

            /// What the spec says of this value, if it lists it.
            pub const fn meaning(self) -> Option<&'static str> {
                $(if self.0 == Self::$constant.0 {
                    return Some($text);
                })*
                match self.0 {
                    $($first..=$last => Some($shared),)*
                    _ => None,
                }
            }
        }

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $(if *self == Self::$constant {
                    return f.pad(::core::stringify!($constant));
                })*
                f.debug_tuple(::core::stringify!($name)).field(&self.0).finish()
            }
        }

        /// Encoding refuses a number that is too wide for the field.
        impl ::core::convert::From<$raw> for $name {
            #[inline]
            fn from(raw: $raw) -> Self {
                Self(raw)
            }
        }

        /// Shows the value's meaning, and its number unless it has a constant.
        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let has_constant = [$(Self::$constant),*].contains(self);
                $crate::rt::show_code(self.0.into(), self.meaning(), has_constant, f)
            }
        }

        $crate::__table!($name: $raw, $bits, |raw| Self(raw));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __table {
    ($name:ident: $raw:ty, $bits:literal, |$argument:ident| $wrap:expr) => {
        impl ::core::convert::From<$name> for $raw {
            #[inline]
            fn from(value: $name) -> Self {
                value.raw()
            }
        }

        $crate::__scalar!($name: $raw, $bits, $crate::rt::Notation::Integer, |$argument| $wrap);
    };
}

/// `sac_sic!(Name, sac, sic)` with the names of its two fields, and `one_way` if it has others.
#[doc(hidden)]
#[macro_export]
macro_rules! __sac_sic {
    ($name:ident, $sac:ident, $sic:ident, one_way $(,)?) => {
        impl ::core::convert::From<$name> for $crate::SacSic {
            #[inline]
            fn from(system: $name) -> Self {
                Self { sac: system.$sac, sic: system.$sic }
            }
        }
    };
    ($name:ident, $sac:ident, $sic:ident $(,)?) => {
        $crate::__sac_sic!($name, $sac, $sic, one_way);

        impl ::core::convert::From<$crate::SacSic> for $name {
            #[inline]
            fn from(system: $crate::SacSic) -> Self {
                Self { $sac: system.sac, $sic: system.sic }
            }
        }
    };
}

/// `quantity!(Name, u32, BITS, NUMERATOR / DENOMINATOR, "unit")`
///
/// Where an erratum changed the sign or the size, the raw type is like `u16 as i64`: the one that
/// the published spec gives, and one with the right sign. `Scalar` has the right number of LSBs.
#[doc(hidden)]
#[macro_export]
macro_rules! __quantity {
    ($name:ident, $raw:ty, $bits:literal, $($scale:tt)*) => {
        $crate::__quantity!(
            @impl $name, $raw, $raw, |raw| raw, |lsbs| lsbs,
            "This many LSBs. Encoding refuses a number that is too wide for the field.",
            "The number of LSBs, as on the wire.",
            $bits, $($scale)*
        );
    };
    ($name:ident, $raw:ty as $lsbs:ty, $bits:literal, $($scale:tt)*) => {
        const _: () = {
            const RAW: $crate::rt::PublishedRaw = $crate::rt::PublishedRaw {
                limits: (<$raw>::MIN as i128, <$raw>::MAX as i128),
                bits: $bits,
                signed: <$lsbs>::MIN != 0,
            };
            $crate::__quantity!(
                @impl $name, $raw, $lsbs,
                |raw| RAW.lsbs(raw as i128), |lsbs| RAW.raw(lsbs as i128) as $raw,
                "The reverse of [`raw`](Self::raw). Encoding refuses what is too wide for the field.",
                "The number of LSBs if this type can hold it, and else the field's bits. The type is \
                the published spec's, and does not suit the corrected field: calculate with \
                [`value`](Self::value).",
                $bits, $($scale)*
            );
        };
    };
    (
        @impl $name:ident, $raw:ty, $lsbs:ty,
        |$held:ident| $to_lsbs:expr, |$count:ident| $to_raw:expr,
        $from_raw_doc:literal, $raw_doc:literal,
        $bits:literal, $numerator:literal / $denominator:literal, $unit:literal $(,)?
    ) => {
        impl $name {
            /// The unit of [`value`](Self::value).
            pub const UNIT: &'static str = $unit;
            /// The value of the least significant bit.
            pub const LSB: f64 = $crate::rt::Lsb($numerator, $denominator).times(1.0);

            /// The quantity nearest to `value`, which is in [`UNIT`](Self::UNIT).
            ///
            /// # Errors
            ///
            /// If the field's bits cannot hold it.
            #[inline]
            pub fn new(value: f64) -> ::core::result::Result<Self, $crate::Error> {
                $crate::rt::Lsb($numerator, $denominator).quantize::<Self>(value).map(|$count| Self($to_raw))
            }

            /// The value in [`UNIT`](Self::UNIT).
            #[inline]
            pub const fn value(self) -> f64 {
                let $held = self.0;
                $crate::rt::Lsb($numerator, $denominator).times($to_lsbs as f64)
            }

            #[doc = $from_raw_doc]
            #[inline]
            pub const fn from_raw(raw: $raw) -> Self {
                Self(raw)
            }

            #[doc = $raw_doc]
            #[inline]
            pub const fn raw(self) -> $raw {
                self.0
            }
        }

        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::rt::show_quantity(self.value(), $unit, f)
            }
        }

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(self, f)
            }
        }

        impl ::core::cmp::Ord for $name {
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                let [one, other] = [self.0, other.0].map(|$held| $to_lsbs);
                if Self::LSB < 0.0 { other.cmp(&one) } else { one.cmp(&other) }
            }
        }

        impl ::core::cmp::PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<::core::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        $crate::__scalar!(
            $name: $lsbs,
            $bits,
            $crate::rt::Notation::Scaled($crate::rt::Lsb($numerator, $denominator)),
            |$count| Self($to_raw),
            |$held| $to_lsbs as $lsbs
        );
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __scalar {
    ($name:ident: $raw:ty, $bits:literal, $notation:expr, |$argument:ident| $wrap:expr) => {
        $crate::__scalar!($name: $raw, $bits, $notation, |$argument| $wrap, |raw| raw);
    };
    (
        $name:ident: $raw:ty, $bits:literal, $notation:expr,
        |$argument:ident| $wrap:expr, |$held:ident| $unwrap:expr
    ) => {
        #[doc(hidden)]
        impl $crate::rt::Scalar for $name {
            type Value = Self;
            type Raw = $raw;
            const WIDTH: usize = $bits;
            const NOTATION: $crate::rt::Notation = $notation;

            #[inline]
            fn wrap($argument: $raw) -> Self {
                $wrap
            }

            #[inline]
            fn unwrap(value: &Self) -> $raw {
                let $held = value.raw();
                $unwrap
            }
        }
    };
}

/// `record!(Record)`, which implements `AsterixRecord`.
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ($name:ident) => {
        impl $name {
            /// The category number.
            pub const CATEGORY: u8 = <Self as $crate::AsterixRecord>::CATEGORY;
            /// The edition.
            pub const EDITION: &'static str = <Self as $crate::AsterixRecord>::EDITION;

            /// Every encoding rule and declared range that the record breaks.
            ///
            /// Neither decoding nor encoding enforces these.
            #[must_use]
            #[inline]
            pub fn validate(&self) -> $crate::rt::Vec<$crate::Finding> {
                $crate::AsterixRecord::validate(self)
            }

            /// Appends a data block that holds this record.
            ///
            /// # Errors
            ///
            /// If a value does not fit its field, or the record has no items. `out` is then as it
            /// was.
            #[inline]
            pub fn encode_block(
                &self,
                out: &mut $crate::rt::Vec<u8>,
            ) -> ::core::result::Result<(), $crate::Error> {
                $crate::AsterixRecord::encode_block(self, out)
            }

            /// Writes a data block that holds this record to the start of `buffer`, without
            /// allocating, and returns its length.
            ///
            /// # Errors
            ///
            /// As [`encode_block`](Self::encode_block), or if the buffer is too small. `buffer` is
            /// then as it was.
            #[inline]
            pub fn encode_block_into(
                &self,
                buffer: &mut [u8],
            ) -> ::core::result::Result<usize, $crate::Error> {
                $crate::AsterixRecord::encode_block_into(self, buffer)
            }

            /// Appends the FSPEC and the items, with no block header.
            ///
            /// # Errors
            ///
            /// As [`encode_block`](Self::encode_block).
            #[inline]
            pub fn encode(
                &self,
                out: &mut $crate::rt::Vec<u8>,
            ) -> ::core::result::Result<(), $crate::Error> {
                $crate::AsterixRecord::encode(self, out)
            }

            /// How many octets [`encode`](Self::encode) appends. A block has three more, for its
            /// header.
            ///
            /// # Errors
            ///
            /// As [`encode_block`](Self::encode_block).
            #[inline]
            pub fn encoded_len(&self) -> ::core::result::Result<usize, $crate::Error> {
                $crate::AsterixRecord::encoded_len(self)
            }
        }
    };
}

/// `expansion!(Expansion)`, which implements `rt::Expansion`.
#[doc(hidden)]
#[macro_export]
macro_rules! __expansion {
    ($name:ident) => {
        impl $name {
            /// The category number.
            pub const CATEGORY: u8 = <Self as $crate::rt::Expansion>::CATEGORY;
            /// The edition of the expansion.
            pub const EDITION: &'static str = <Self as $crate::rt::Expansion>::EDITION;

            /// Decodes the content of a record's Reserved Expansion Field.
            ///
            /// # Errors
            ///
            /// If `content` is not exactly one expansion. The offset counts from its start.
            #[inline]
            pub fn decode(content: &[u8]) -> ::core::result::Result<Self, $crate::Error> {
                $crate::rt::Expansion::decode(content)
            }

            /// The content for a record's Reserved Expansion Field.
            ///
            /// # Errors
            ///
            /// If a value does not fit its field, or the whole passes 254 octets.
            #[inline]
            pub fn encode(&self) -> ::core::result::Result<$crate::Octets, $crate::Error> {
                $crate::rt::Expansion::encode(self)
            }

            /// Every declared range that the expansion breaks.
            #[must_use]
            #[inline]
            pub fn validate(&self) -> $crate::rt::Vec<$crate::Finding> {
                $crate::rt::Expansion::validate(self)
            }
        }
    };
}

/// `serde!(record, Record)`, `serde!(groups, [A, B])` and so on.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    (record, $name:ident) => {
        $crate::__serde!(@impl $name, $crate::rt::Compound<$name>, $crate::rt::json::parse_record);
    };
    (expansion, $name:ident) => {
        $crate::__serde!(@impl $name, $crate::rt::Compound<$name>, $crate::rt::json::parse_expansion);
    };
    (scalars, [$($name:ident),* $(,)?] $(,)?) => {
        $($crate::__serde!(@part $name, $name);)*
    };
    (groups, [$($name:ident),* $(,)?] $(,)?) => {
        $($crate::__serde!(@part $name, $crate::rt::Group<$name>);)*
    };
    (compounds, [$($name:ident),* $(,)?] $(,)?) => {
        $($crate::__serde!(@part $name, $crate::rt::Compound<$name>);)*
    };
    (@part $name:ident, $format:ty) => {
        $crate::__serde!(@impl $name, $format, $crate::rt::json::parse_part::<$format>);
    };
    (@impl $name:ident, $format:ty, $parse:expr) => {
        impl $crate::rt::json::Serialize for $name {
            fn serialize<__S: $crate::rt::json::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::rt::json::serialize::<$format, __S>(self, serializer)
            }
        }

        impl<'de> $crate::rt::json::Deserialize<'de> for $name {
            fn deserialize<__D: $crate::rt::json::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::rt::json::deserialize(deserializer, $parse)
            }
        }
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    (scalars, $($ignored:tt)*) => {};
    (groups, $($ignored:tt)*) => {};
    (compounds, $($ignored:tt)*) => {};
    ($($root:tt)*) => {
        ::core::compile_error!(
            "this code was generated with serde: turn on the `serde` feature of asterix-core"
        );
    };
}

/// With the feature, this is in `rt::arbitrary`.
#[cfg(not(feature = "arbitrary"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __arbitrary {
    ($kind:ident, [$($ignored:tt)*] $(,)?) => {};
    ($($root:tt)*) => {
        ::core::compile_error!(
            "this code was generated with arbitrary: turn on the `arbitrary` feature of asterix-core"
        );
    };
}

/// `require_version!("0.1.0")`, with the generator's version.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_version {
    ($version:literal) => {
        const _: () = ::core::assert!(
            $crate::rt::is_version($version),
            ::core::concat!(
                "this code was generated by asterix-codegen ",
                $version,
                " and needs the same version of asterix-core: update both, and generate again"
            )
        );
    };
}
