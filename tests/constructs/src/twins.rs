//! Each edition as generated code and as a loaded spec. The two must agree on any input.
//!
//! A test gives them made-up records, and the fuzz target `interpreter` whatever it finds.

use std::any::type_name;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use asterix_catalog::{Catalog, Codec, Field, Loader};
use asterix_core::{AsterixRecord, Block, Error, Finding, rt};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::expansion::{ref_v1_0, ref_v1_1};

/// One edition, read both ways. A method panics if the two differ.
pub struct Twins {
    /// Which they are, for messages.
    pub name: String,
    generated: Box<dyn Reader>,
    loaded: Box<dyn Reader>,
}

impl Twins {
    /// Decodes the records of a block, and returns the JSON of the first.
    pub fn read_octets(&self, octets: &[u8]) -> Option<String> {
        let records = self.generated.decode(octets);
        assert_eq!(self.loaded.decode(octets), records, "{}: {octets:02x?}", self.name);
        Some(records.into_iter().next()?.0.ok()?.json)
    }

    /// Parses the items of a record, and tells whether they are accepted.
    pub fn read_json(&self, text: &[u8]) -> bool {
        let (record, shown) = (self.generated.parse(text), String::from_utf8_lossy(text));
        assert_eq!(self.loaded.parse(text), record, "{}: {shown}", self.name);
        record.is_ok()
    }
}

/// Every built-in edition, fixture and fixture expansion.
pub fn all() -> Vec<Twins> {
    let mut all: Vec<_> = Catalog::editions().map(built_in).collect();
    crate::for_each_record!(add_fixture(&mut all));
    all.extend([expansion::<ref_v1_0::Expansion>(), expansion::<ref_v1_1::Expansion>()]);
    all
}

fn load(path: &Path, category: u8, edition: &str) -> Codec {
    let catalog = Loader::new().spec(path).load().unwrap();
    let codec = catalog.get(category).unwrap().with_edition(edition).unwrap();
    assert!(codec.edition().file().is_some(), "{} is not loaded", path.display());
    codec
}

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn built_in(edition: asterix_catalog::Edition) -> Twins {
    let (category, number) = (edition.category(), edition.number());
    let name = format!("../../specs/cat{category:03}/cat-{number}.ast");
    let generated = Codec::new(category).unwrap().with_edition(number).unwrap();
    let loaded = load(&here(&name), category, number);
    assert_eq!(loaded.field_paths(), generated.field_paths());
    let [generated, loaded] = [generated, loaded].map(|codec| Untyped { codec, has_fields: true });
    Twins { name, generated: Box::new(generated), loaded: Box::new(loaded) }
}

fn add_fixture<R: AsterixRecord + Serialize + DeserializeOwned>(all: &mut Vec<Twins>) {
    let name = type_name::<R>().split("::").nth(1).unwrap();
    let codec = load(&here("specs").join(name), R::CATEGORY, R::EDITION);
    let named = R::NAMED_UAPS.iter().enumerate().map(|(index, (uap, _))| {
        (format!("{name} in UAP {uap}"), codec.with_uap(uap).unwrap(), Some(index))
    });
    let unnamed = if R::NAMED_UAPS.is_empty() { "" } else { " in no UAP" };
    all.extend(named.chain([(format!("{name}{unnamed}"), codec, None)]).map(
        |(name, codec, uap)| Twins {
            name,
            generated: Box::new(Typed::<R>(uap, PhantomData)),
            loaded: Box::new(Untyped { codec, has_fields: false }),
        },
    ));
}

fn expansion<E: rt::Expansion + Serialize + DeserializeOwned + 'static>() -> Twins {
    let codec = load(&here("specs/expansion"), E::CATEGORY, "1.0");
    Twins {
        name: type_name::<E>().to_owned(),
        generated: Box::new(TypedExpansion::<E>(PhantomData)),
        loaded: Box::new(UntypedExpansion(codec.with_expansion(E::EDITION).unwrap())),
    }
}

/// All that can be asked of a record.
#[derive(Debug, PartialEq)]
struct Answers {
    json: String,
    block: Result<Vec<u8>, Error>,
    findings: Vec<Finding>,
    uap: Option<&'static str>,
    /// Only the catalog has them, so they are empty beside a fixture.
    fields: Vec<Field>,
}

/// Each record or the error, and how many octets are left after it.
type Decoded = Vec<(Result<Answers, Error>, usize)>;

trait Reader: Send + Sync {
    fn decode(&self, octets: &[u8]) -> Decoded;
    fn parse(&self, text: &[u8]) -> Result<Answers, String>;
}

fn block(category: u8, octets: &[u8]) -> Block<'_> {
    Block::new(category, &octets[..octets.len().min(4096)]).unwrap().with_offset(100)
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>) -> Result<Vec<u8>, Error> {
    let mut out = Vec::new();
    write(&mut out).map(|()| out)
}

/// With an index into the UAPs that the caller can name.
struct Typed<R>(Option<usize>, PhantomData<fn() -> R>);

impl<R: AsterixRecord + Serialize> Typed<R> {
    fn uap(&self) -> Option<R::NamedUap> {
        self.0.map(|index| R::NAMED_UAPS[index].1)
    }

    fn answers(record: R) -> Answers {
        Answers {
            json: serde_json::to_string(&record).unwrap(),
            block: written(|out| record.encode_block(out)),
            findings: record.validate(),
            uap: record.uap_name(),
            fields: Vec::new(),
        }
    }
}

impl<R: AsterixRecord + Serialize + DeserializeOwned> Reader for Typed<R> {
    fn decode(&self, octets: &[u8]) -> Decoded {
        let records = block(R::CATEGORY, octets).records::<R>();
        let mut records = self.uap().into_iter().fold(records, |it, uap| it.in_uap(uap));
        std::iter::from_fn(|| Some((records.next()?.map(Self::answers), records.remaining().len())))
            .collect()
    }

    fn parse(&self, text: &[u8]) -> Result<Answers, String> {
        let mut record = R::deserialize(&mut deserializer(text)).map_err(|it| it.to_string())?;
        record.set_uap(self.uap());
        Ok(Self::answers(record))
    }
}

fn deserializer(text: &[u8]) -> serde_json::Deserializer<serde_json::de::SliceRead<'_>> {
    serde_json::Deserializer::from_slice(text)
}

struct Untyped {
    codec: Codec,
    has_fields: bool,
}

impl Untyped {
    fn answers(&self, record: asterix_catalog::Record) -> Answers {
        Answers {
            json: serde_json::to_string(&record).unwrap(),
            block: written(|out| record.encode_block(out)),
            findings: record.validate(),
            uap: record.uap(),
            fields: Some(record.fields()).filter(|_| self.has_fields).unwrap_or_default(),
        }
    }
}

impl Reader for Untyped {
    fn decode(&self, octets: &[u8]) -> Decoded {
        let mut records = self.codec.records(&block(self.codec.edition().category(), octets));
        let answers = |record| self.answers(record);
        std::iter::from_fn(|| Some((records.next()?.map(answers), records.remaining().len())))
            .collect()
    }

    fn parse(&self, text: &[u8]) -> Result<Answers, String> {
        let record = self.codec.deserialize(&mut deserializer(text));
        record.map(|it| self.answers(it)).map_err(|it| it.to_string())
    }
}

/// The most that a Reserved Expansion Field holds.
fn content(octets: &[u8]) -> &[u8] {
    &octets[..octets.len().min(254)]
}

/// The text, if it is an object. Anything else would be read as the field's octets.
fn object(text: &[u8]) -> Result<serde_json::Value, String> {
    serde_json::from_slice(text).ok().filter(serde_json::Value::is_object).ok_or_else(String::new)
}

struct TypedExpansion<E>(PhantomData<fn() -> E>);

impl<E: rt::Expansion + Serialize> TypedExpansion<E> {
    fn answers(expansion: E) -> Result<Answers, Error> {
        Ok(Answers {
            json: serde_json::to_string(&expansion).unwrap(),
            block: Ok(expansion.encode()?.to_vec()),
            findings: expansion.validate(),
            uap: None,
            fields: Vec::new(),
        })
    }
}

impl<E: rt::Expansion + Serialize + DeserializeOwned> Reader for TypedExpansion<E> {
    fn decode(&self, octets: &[u8]) -> Decoded {
        vec![(E::decode(content(octets)).and_then(Self::answers), 0)]
    }

    fn parse(&self, text: &[u8]) -> Result<Answers, String> {
        let expansion = E::deserialize(object(text)?).map_err(|it| it.to_string())?;
        Self::answers(expansion).map_err(|it| it.to_string())
    }
}

/// Reads an expansion in a record that has no other item.
struct UntypedExpansion(Codec);

impl UntypedExpansion {
    fn answers(&self, record: &asterix_catalog::Record) -> Result<Answers, Error> {
        let expanded = self.0.expand(record)?;
        let mut json = String::new();
        expanded.for_each_field(|field| json = serde_json::to_string(&field).unwrap());
        let again = self.0.deserialize(serde_json::to_value(&expanded).unwrap()).unwrap();
        // After the FSPEC and the length octet.
        let block = written(|out| again.encode(out)).map(|octets| octets[2..].to_vec());
        Ok(Answers { json, block, findings: expanded.validate(), uap: None, fields: Vec::new() })
    }
}

impl Reader for UntypedExpansion {
    fn decode(&self, octets: &[u8]) -> Decoded {
        let octets = [&[0x80, content(octets).len() as u8 + 1], content(octets)].concat();
        let record = self.0.records(&block(self.0.edition().category(), &octets)).next();
        vec![(self.answers(&record.unwrap().unwrap()), 0)]
    }

    fn parse(&self, text: &[u8]) -> Result<Answers, String> {
        let record = self.0.deserialize(serde_json::json!({"RE": object(text)?}));
        self.answers(&record.map_err(|it| it.to_string())?).map_err(|it| it.to_string())
    }
}
