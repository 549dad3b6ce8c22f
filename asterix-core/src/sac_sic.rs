//! The code by which ASTERIX names a system.

use alloc::format;
use core::fmt;
use core::str::FromStr;

use crate::{Error, ErrorKind};

/// A System Area Code and a System Identification Code, which together name a system.
///
/// Each category has its own types for this pair. They all convert to and from this one, so one map
/// can hold the stations of every category. It reads and shows as two decimal numbers.
///
/// ```
/// # use asterix_core::SacSic;
/// let station: SacSic = "25/201".parse()?;
/// assert_eq!(station, SacSic { sac: 25, sic: 201 });
/// assert_eq!(station.to_string(), "25/201");
/// # Ok::<(), asterix_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SacSic {
    /// The country or region.
    pub sac: u8,
    /// The system within that area.
    pub sic: u8,
}

impl fmt::Display for SacSic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.width() {
            Some(_) => f.pad(&format!("{}/{}", self.sac, self.sic)),
            None => write!(f, "{}/{}", self.sac, self.sic),
        }
    }
}

impl FromStr for SacSic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parse = |(sac, sic): (&str, &str)| {
            Some(Self { sac: sac.parse().ok()?, sic: sic.parse().ok()? })
        };
        text.split_once('/').and_then(parse).ok_or_else(|| {
            let why = format!("{text:?} is not a SAC/SIC: two numbers up to 255, as in 25/201");
            Error::new(ErrorKind::Malformed(why))
        })
    }
}
