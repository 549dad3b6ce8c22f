//! One category under a choice of edition, expansion and UAP.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::expansion::ExpansionEntry;
use crate::generated::{EDITIONS, EXPANSIONS};
use crate::record::EditionEntry;
use crate::{Block, Edition, Error, Expanded, Finding, Record, Records};

/// Reads one category: in one edition and, if chosen, with one expansion and one UAP.
#[derive(Clone, Copy)]
pub struct Codec {
    entry: &'static EditionEntry,
    expansion: Option<&'static ExpansionEntry>,
    /// An index into the edition's named UAPs.
    uap: Option<usize>,
}

impl Codec {
    /// The newest edition of a category.
    ///
    /// # Errors
    ///
    /// If the category is not built in.
    pub fn new(category: u8) -> Result<Self, NotBuiltIn> {
        match EDITIONS.iter().rfind(|entry| entry.edition.category == category) {
            Some(entry) => Ok(Self { entry, expansion: None, uap: None }),
            None => Err(NotBuiltIn(format!("CAT{category:03} is not built in"))),
        }
    }

    /// Another edition of the category, such as `"1.2"`.
    ///
    /// # Errors
    ///
    /// If that edition is not built in, or lacks the chosen UAP.
    pub fn with_edition(self, number: &str) -> Result<Self, NotBuiltIn> {
        let own = EDITIONS.iter().filter(|it| it.edition.category == self.edition().category);
        let entry = self.choose("edition", number, own.map(|it| (it.edition.number, it)))?;
        let codec = Self { entry, uap: None, ..self };
        self.uap.and_then(self.entry.uap_name).map_or(Ok(codec), |uap| codec.with_uap(uap))
    }

    /// Reads the Reserved Expansion Field in this edition of it; see [`expand`](Self::expand).
    ///
    /// # Errors
    ///
    /// If that expansion is not built in.
    pub fn with_expansion(self, number: &str) -> Result<Self, NotBuiltIn> {
        let own = EXPANSIONS.iter().filter(|it| it.edition.category == self.edition().category);
        let expansion = self.choose("expansion", number, own.map(|it| (it.edition.number, it)))?;
        Ok(Self { expansion: Some(expansion), ..self })
    }

    /// Names the UAP, for a category that has several and no item that picks one.
    ///
    /// # Errors
    ///
    /// If `name` is not among [`uaps`](Self::uaps).
    pub fn with_uap(self, name: &str) -> Result<Self, NotBuiltIn> {
        if self.uaps().next().is_none() {
            let Edition { category, number, .. } = self.edition();
            return Err(NotBuiltIn(format!("CAT{category:03} {number} leaves no UAP to choose")));
        }
        Ok(Self { uap: Some(self.choose("UAP", name, self.uaps().zip(0..))?), ..self })
    }

    fn choose<T>(
        &self,
        what: &str,
        wanted: &str,
        choices: impl Iterator<Item = (&'static str, T)>,
    ) -> Result<T, NotBuiltIn> {
        let mut names = Vec::new();
        for (name, choice) in choices {
            if name == wanted {
                return Ok(choice);
            }
            names.push(name);
        }
        let (category, names) = (self.edition().category, names.join(", "));
        let known = if names.is_empty() { "none" } else { &names };
        Err(NotBuiltIn(format!("CAT{category:03} has no {what} {wanted:?} (built in: {known})")))
    }

    /// The chosen edition.
    #[inline]
    pub fn edition(&self) -> Edition {
        self.entry.edition
    }

    /// The chosen expansion.
    #[inline]
    pub fn expansion(&self) -> Option<Edition> {
        self.expansion.map(|entry| entry.edition)
    }

    /// The UAPs among which the caller must choose. Most categories have none.
    pub fn uaps(&self) -> impl Iterator<Item = &'static str> + use<> {
        (0..).map_while(self.entry.uap_name)
    }

    /// Decodes the records of a block.
    #[inline]
    pub fn records<'a>(&self, block: &Block<'a>) -> Records<'a> {
        Records::new(self.entry, self.uap, block)
    }

    /// The record together with its Reserved Expansion Field, if it has one and an expansion of its
    /// category is chosen.
    ///
    /// # Errors
    ///
    /// If the field is not one whole expansion. The offset counts from the start of its content.
    #[inline]
    pub fn expand<'r>(&self, record: &'r Record) -> Result<Expanded<'r>, Error> {
        let chosen = self.expansion.filter(|it| it.edition.category == record.edition().category);
        let expansion = chosen.and_then(|entry| Some((entry.decode)(record.expansion_content()?)));
        Ok(Expanded::new(record, expansion.transpose()?))
    }

    /// The finding for a block of `count` records, if the category asks for one in each.
    #[must_use]
    pub fn validate_record_count(&self, count: usize) -> Option<Finding> {
        (self.entry.validate_record_count)(count)
    }

    /// Reads a record from its `items` object. With an expansion chosen, the Reserved Expansion
    /// Field may be an object.
    ///
    /// # Errors
    ///
    /// For an unknown or repeated key, a missing field, or a value that does not fit.
    #[cfg(feature = "serde")]
    pub fn deserialize<'de, D: serde::Deserializer<'de>>(
        &self,
        items: D,
    ) -> Result<Record, D::Error> {
        use alloc::string::ToString;

        use asterix_core::rt::Hexadecimal;
        use asterix_core::rt::json::{Deserialize, Json};
        use serde::de::Error;

        let mut items = Json::deserialize(items)?;
        if let (Json::Object(members), Some(expansion)) = (&mut items, self.expansion) {
            for (key, value) in members {
                if Some(key.as_str()) == self.entry.expansion_key
                    && matches!(value, Json::Object(_))
                {
                    let content = (expansion.encode)(value).map_err(D::Error::custom)?;
                    *value = Json::Text(Hexadecimal::whole(&content).to_string());
                }
            }
        }
        (self.entry.parse)(&items, self.uap).map_err(D::Error::custom)
    }
}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec")
            .field("edition", &self.edition())
            .field("expansion", &self.expansion())
            .field("uap", &self.uap.and_then(self.entry.uap_name))
            .finish()
    }
}

/// A category, edition, expansion or UAP that this build lacks. The message lists what it has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotBuiltIn(String);

impl fmt::Display for NotBuiltIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for NotBuiltIn {}
