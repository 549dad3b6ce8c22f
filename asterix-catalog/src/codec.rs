//! One category under a choice of edition, expansion and UAP.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

#[cfg(feature = "serde")]
use asterix_core::rt::{Hexadecimal, json::Json};

use crate::expansion::ExpansionEntry;
use crate::family::Family;
use crate::record::EditionEntry;
use crate::{Block, Edition, Error, Expanded, Finding, Record, Records, SacSic};

/// Reads one category: in one edition and, if chosen, with one expansion and one UAP.
#[derive(Clone, Copy)]
pub struct Codec {
    pub(crate) entry: &'static EditionEntry,
    pub(crate) expansion: Option<&'static ExpansionEntry>,
    /// An index into the edition's named UAPs.
    uap: Option<usize>,
    family: Family,
}

impl Codec {
    /// The newest edition of a category that is built in.
    ///
    /// # Errors
    ///
    /// If the category is not built in.
    pub fn new(category: u8) -> Result<Self, NotBuiltIn> {
        Self::newest(Family::BuiltIn(category))
            .ok_or_else(|| NotBuiltIn(format!("CAT{category:03} is not built in")))
    }

    pub(crate) fn newest(family: Family) -> Option<Self> {
        Some(Self { entry: family.editions().last()?, expansion: None, uap: None, family })
    }

    /// Another edition of the category, such as `"1.2"`.
    ///
    /// # Errors
    ///
    /// If that edition is not among [`editions`](Self::editions), or lacks the chosen UAP.
    pub fn with_edition(self, number: &str) -> Result<Self, NotBuiltIn> {
        let own = self.family.editions();
        let entry = self.choose("edition", number, own.map(|it| (it.edition.number, it)))?;
        let codec = Self { entry, uap: None, ..self };
        self.uap().map_or(Ok(codec), |uap| codec.with_uap(uap))
    }

    /// Reads the Reserved Expansion Field in this edition of it; see [`expand`](Self::expand).
    ///
    /// # Errors
    ///
    /// If that expansion is not among [`expansions`](Self::expansions).
    pub fn with_expansion(self, number: &str) -> Result<Self, NotBuiltIn> {
        let own = self.family.expansions();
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
        let has_loaded = self.editions().chain(self.expansions()).any(|it| it.file.is_some());
        let origin = if has_loaded { "built in or loaded" } else { "built in" };
        Err(NotBuiltIn(format!("CAT{category:03} has no {what} {wanted:?} ({origin}: {known})")))
    }

    fn uap(&self) -> Option<&'static str> {
        self.entry.uap_name(self.uap?)
    }

    /// Every edition of the category, built in or loaded, oldest first.
    pub fn editions(&self) -> impl Iterator<Item = Edition> + use<> {
        self.family.editions().map(|entry| entry.edition)
    }

    /// Every edition of its Reserved Expansion Field, likewise.
    pub fn expansions(&self) -> impl Iterator<Item = Edition> + use<> {
        self.family.expansions().map(|entry| entry.edition)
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
        let entry = self.entry;
        (0..).map_while(move |index| entry.uap_name(index))
    }

    /// Decodes the records of a block.
    #[inline]
    pub fn records<'a>(&self, block: &Block<'a>) -> Records<'a> {
        Records::new(self.entry, self.uap, block)
    }

    /// The SAC and SIC of the record that `octets` start with, found without decoding it.
    ///
    /// The octets are a block's [`body`](Block::body), or what [`Records::remaining`] gives. It is
    /// `None` if the record leaves them out, or the edition does not have them at FRN 1.
    #[inline]
    pub fn sender(&self, octets: &[u8]) -> Option<SacSic> {
        octets.first().filter(|&&fspec| self.entry.starts_with_sender && fspec & 0x80 != 0)?;
        let last_of_fspec = octets.iter().position(|octet| octet & 1 == 0)?;
        octets[last_of_fspec + 1..].first_chunk().map(|&[sac, sic]| SacSic { sac, sic })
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
        let expansion = chosen.and_then(|entry| Some(entry.decode(record.expansion_content()?)));
        Ok(Expanded::new(record, expansion.transpose()?))
    }

    /// The finding for a block of `count` records, if the category asks for one in each.
    #[must_use]
    pub fn validate_record_count(&self, count: usize) -> Option<Finding> {
        self.entry.validate_record_count(count)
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
        asterix_core::rt::json::deserialize(items, |items| self.parse(items))
    }

    /// The same from a tree that the program has built. This is no public API.
    #[cfg(feature = "serde")]
    #[doc(hidden)]
    #[inline]
    pub fn parse(&self, items: &Json<'_>) -> Result<Record, Error> {
        let (Json::Object(members), Some(expansion)) = (items, self.expansion) else {
            return self.entry.parse(items, self.uap);
        };
        let (mut members, digits) = (members.to_vec(), &mut String::new());
        let field = members.iter_mut().find(|it| Some(it.key) == self.entry.expansion_key);
        if let Some(value @ Json::Object(_)) = field.map(|it| &mut it.value) {
            *digits = format!("{}", Hexadecimal::whole(&expansion.encode(value)?));
            *value = Json::Text(digits);
        }
        self.entry.parse(&Json::Object(&members), self.uap)
    }
}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Codec")
            .field("edition", &self.edition())
            .field("expansion", &self.expansion())
            .field("uap", &self.uap())
            .finish()
    }
}

/// A category, edition, expansion or UAP that is neither built in nor loaded. The message
/// lists those that are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotBuiltIn(String);

impl fmt::Display for NotBuiltIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for NotBuiltIn {}
