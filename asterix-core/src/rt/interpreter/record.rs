//! A whole record or expansion: what `AsterixRecord` and `rt::Expansion` do for a generated one.

use alloc::vec::Vec;

use super::view::Viewer;
use super::{Program, UapChoice, decode, encode, tape};
use crate::block::HEADER_LEN;
use crate::record::{append_block, count_finding, undo_on_error};
use crate::rt::format::{MAX_EXPLICIT, length_octet};
#[cfg(feature = "serde")]
use crate::rt::json::Json;
use crate::rt::root::in_expansion;
use crate::rt::selectors::{FoundSelectors, each_item};
use crate::rt::{Members, Result, Selectors, Visit};
use crate::{Block, Error, ErrorKind, Finding, Octets};

/// The values of a record or an expansion. They mean something only to the program that made them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Record {
    pub(super) tape: Vec<u8>,
    /// An index into the program's UAPs.
    pub(super) uap: Option<usize>,
    pub(super) selectors: Vec<(&'static str, u64)>,
}

/// Room for nearly any record, on the tape or on the wire.
const ROOM: usize = 384;

impl Program {
    /// Overwrites `record` with the first of a block, and returns what follows it. `uap` is the
    /// caller's choice. After an error `record` is incomplete.
    #[inline]
    pub fn decode<'a>(
        &self,
        record: &mut Record,
        block: &Block<'a>,
        uap: Option<usize>,
    ) -> Result<&'a [u8]> {
        let body = block.body();
        if block.category() == self.category {
            self.settle(record, body, uap, false)
        } else {
            Err(Error::before_end(ErrorKind::WrongCategory(block.category()), body.len()))
        }
        .map_err(|error| {
            let end = block.offset().wrapping_add(HEADER_LEN + body.len());
            error.in_category(self.category).ending_at(end)
        })
    }

    pub fn decode_expansion(&self, content: &[u8]) -> Result<Record> {
        let mut expansion = Record::default();
        self.settle(&mut expansion, content, None, true)
            .and_then(|rest| match rest.len() {
                0 => Ok(expansion),
                left => Err(Error::before_end(ErrorKind::TrailingOctets(left), left)),
            })
            .map_err(|error| in_expansion(error, self.category).ending_at(content.len()))
    }

    /// Decodes until the selectors that a pass assumed are the ones that it found, as `rt::root` does.
    #[inline]
    fn settle<'a>(
        &self,
        record: &mut Record,
        data: &'a [u8],
        uap: Option<usize>,
        may_be_empty: bool,
    ) -> Result<&'a [u8]> {
        record.selectors.clear();
        for _ in 0..=self.selectors.len() {
            self.clear(record, uap);
            let outcome = decode::decode(self, record, data, may_be_empty);
            if self.selectors.is_empty() {
                return outcome;
            }
            let found = self.found_in(record);
            if found.values[..] == record.selectors {
                return found.check(|kind| Error::before_end(kind, data.len())).and(outcome);
            }
            record.selectors = found.values.to_vec();
        }
        Err(Error::before_end(ErrorKind::ConflictingSelector, data.len()))
    }

    /// Leaves a record with only its selectors, and the UAP that is known beforehand.
    #[inline]
    fn clear(&self, record: &mut Record, uap: Option<usize>) {
        record.tape.clear();
        record.tape.reserve(ROOM);
        record.uap = if let UapChoice::OnlyOne = self.uap_choice { Some(0) } else { uap };
    }

    fn found_in(&self, record: &Record) -> FoundSelectors {
        FoundSelectors::among(&|visit| self.view(record, visit), &self.selectors)
    }

    #[cfg(feature = "serde")]
    pub fn parse(&self, json: &Json, uap: Option<usize>) -> Result<Record> {
        self.parse_root(json, uap).map_err(|error| error.in_category(self.category))
    }

    #[cfg(feature = "serde")]
    pub fn parse_expansion(&self, json: &Json) -> Result<Record> {
        self.parse_root(json, None).map_err(|error| in_expansion(error, self.category))
    }

    #[cfg(feature = "serde")]
    fn parse_root(&self, json: &Json, uap: Option<usize>) -> Result<Record> {
        let selectors = self.selectors.iter().filter_map(|&it| Some((it, json.selector(it)?)));
        let mut record = Record { selectors: selectors.collect(), ..Record::default() };
        self.clear(&mut record, uap);
        super::parse::parse(self, &mut record, json)?;
        self.found_in(&record).check(Error::new).map(|()| record)
    }

    /// Appends the FSPEC and the items. After an error `out` is as it was.
    pub fn encode(&self, record: &Record, out: &mut Vec<u8>) -> Result {
        let mut draft = [0; ROOM];
        let write = |buffer: &mut [u8]| {
            encode::encode(self, record, buffer, false).map_err(|it| it.in_category(self.category))
        };
        let (start, len) = (out.len(), write(&mut draft)?);
        if let Some(whole) = draft.get(..len) {
            out.extend_from_slice(whole);
            return Ok(());
        }
        out.resize(start + len, 0);
        write(&mut out[start..]).map(drop)
    }

    pub fn encode_block(&self, record: &Record, out: &mut Vec<u8>) -> Result {
        undo_on_error(out, |out| append_block(self.category, out, |out| self.encode(record, out)))
    }

    pub fn encode_expansion(&self, expansion: &Record) -> Result<Octets> {
        let mut content = [0; MAX_EXPLICIT];
        let len = encode::encode(self, expansion, &mut content, true);
        len.and_then(|len| length_octet(len).map(|_| content[..len].into()))
            .map_err(|error| in_expansion(error, self.category))
    }

    pub fn view(&self, record: &Record, visit: &mut Visit<'_>) {
        let viewer = Viewer { items: &self.items, selectors: Selectors(&record.selectors) };
        viewer.frames(&self.items, &record.tape, visit);
    }

    pub fn validate(&self, record: &Record) -> Vec<Finding> {
        self.findings(record, "", self.encode(record, &mut Vec::new()).err())
    }

    pub fn validate_expansion(&self, expansion: &Record) -> Vec<Finding> {
        self.findings(expansion, "/RE", self.encode_expansion(expansion).err())
    }

    fn findings(&self, record: &Record, parent: &str, refusal: Option<Error>) -> Vec<Finding> {
        let items: Members<'_> = &|visit| self.view(record, visit);
        let mut findings = self.rules.apply(items, self.category, parent);
        findings.extend(refusal.map(Finding::unencodable));
        findings
    }

    pub fn validate_record_count(&self, count: usize) -> Option<Finding> {
        count_finding(self.one_per_block, count)
    }

    /// The name of the record's UAP, if the category has several.
    pub fn uap_name(&self, record: &Record) -> Option<&'static str> {
        record.uap.filter(|_| self.uaps.len() > 1).map(|index| self.uaps[index].name)
    }

    /// The content of the explicit item with this name.
    pub fn content<'r>(&self, record: &'r Record, name: &str) -> Option<&'r [u8]> {
        let mut items = tape::frames(&record.tape);
        items.find_map(|(index, value)| (self.items[index].key.name == name).then_some(value))
    }

    /// The UAP that the first items of a record pick.
    pub(super) fn selected_uap(&self, tape: &[u8], selectors: Selectors<'_>) -> Option<usize> {
        let UapChoice::Selector { path, cases, .. } = &self.uap_choice else { return None };
        let (viewer, mut selected) = (Viewer { items: &self.items, selectors }, None);
        each_item(&|visit| viewer.frames(&self.items, tape, visit), path, &mut |it| selected = it);
        cases.iter().find(|(value, _)| Some(*value) == selected).map(|(_, uap)| *uap)
    }

    /// The slots of a record's UAP, which it must have.
    #[inline]
    pub(super) fn slots(
        &self,
        uap: Option<usize>,
        error: impl FnOnce(ErrorKind) -> Error,
    ) -> Result<&[Option<usize>]> {
        match (uap, &self.uap_choice) {
            (Some(index), _) => Ok(&self.uaps[index].slots),
            (None, UapChoice::Selector { path, .. }) => Err(error(ErrorKind::NoUap).within(path)),
            (None, _) => Err(error(ErrorKind::NoUap)),
        }
    }
}
