//! Gathers the records of adjacent lines into data blocks.

use asterix_catalog::{Block, Codec, Finding, Record, Severity};
use bumpalo::Bump;

use super::codecs::Codecs;
use super::compact;
use super::line::{Content, Line};
use super::record;
use crate::Failure;
use crate::choices::Choices;
use crate::errata::Errata;
use crate::input::{Console, Origin};
use crate::output::{OutputError, OutputProblem, Sink};
use crate::repeats::{MessageKind, Throttle};
use crate::words::count;

/// Where finished blocks go.
pub trait Destination {
    fn write(&mut self, block: &[u8], origin: &Origin) -> Result<(), OutputError>;
}

impl Destination for Sink {
    fn write(&mut self, block: &[u8], origin: &Origin) -> Result<(), OutputError> {
        Sink::write(self, block, origin)
    }
}

impl Destination for Vec<u8> {
    fn write(&mut self, block: &[u8], _: &Origin) -> Result<(), OutputError> {
        self.extend_from_slice(block);
        Ok(())
    }
}

pub struct Encoder<'a, D> {
    pub destination: D,
    codecs: Codecs<'a>,
    errata: Errata,
    is_strict: bool,
    input: String,
    /// Holds the items of a line while they are read.
    arena: Bump,
    open: Option<OpenBlock>,
    /// The records of the open block.
    body: Vec<u8>,
    /// Room for a block with its header.
    framed: Vec<u8>,
    /// The category and number of a block that left because its input had paused.
    released: Option<(u8, u64)>,
    unframed_lines: u64,
    warnings: Throttle,
}

struct OpenBlock {
    category: u8,
    number: Option<u64>,
    first_line: u64,
    origin: Origin,
    /// Both are known only under `--strict`.
    records: usize,
    codec: Option<Codec>,
}

impl<'a, D: Destination> Encoder<'a, D> {
    pub fn new(destination: D, choices: Choices<'a>, is_strict: bool, console: Console) -> Self {
        Self {
            destination,
            errata: choices.errata(),
            codecs: Codecs::new(choices),
            is_strict,
            input: String::new(),
            arena: Bump::new(),
            open: None,
            body: Vec::new(),
            framed: Vec::new(),
            released: None,
            unframed_lines: 0,
            warnings: Throttle::new(console),
        }
    }

    pub fn line(&mut self, input: &str, number: u64, text: &str) -> Result<(), Failure> {
        input.clone_into(&mut self.input);
        self.arena.reset();
        if let Some((category, line, items)) = &Line::parse_compact(text)
            && let Ok(codec) = self.codecs.of(*category, line)
            && let Some((items, "}")) = &compact::tree(items, &self.arena)
            && let Ok(record) = &codec.parse(items)
        {
            return self.take(number, line, &Content::Record(record, codec));
        }
        let (line, content) = Line::parse(text).map_err(|cause| self.refusal(number, cause))?;
        self.take(number, &line, &content)
    }

    fn take(&mut self, number: u64, line: &Line<'_>, content: &Content<'_>) -> Result<(), Failure> {
        let category = match content {
            Content::Items(category, _) | Content::Raw(category, _) => *category,
            Content::Record(_, codec) => codec.edition().category(),
            Content::Unframed(octets) => return self.unframed(number, octets, &line.origin),
        };
        if self
            .open
            .as_ref()
            .is_some_and(|open| (open.category, open.number) != (category, line.block))
        {
            self.close()?;
        }
        if self
            .released
            .take()
            .is_some_and(|(own, block)| (own, Some(block)) == (category, line.block))
        {
            self.warn(number, None, "the input paused within this block, so it leaves in two");
        }
        let mut block = self.open.take().unwrap_or(OpenBlock {
            category,
            number: line.block,
            first_line: number,
            origin: line.origin,
            records: 0,
            codec: None,
        });
        let findings =
            self.append(line, content, &mut block).map_err(|cause| self.refusal(number, cause))?;
        self.judge(number, &findings)?;
        self.open = Some(block);
        if line.block.is_none() { self.close() } else { Ok(()) }
    }

    /// Writes the open block. Call it at the end of each input.
    pub fn close(&mut self) -> Result<(), Failure> {
        self.released = None;
        let Some(open) = self.open.take() else {
            return Ok(());
        };
        let finding = open.codec.and_then(|codec| codec.validate_record_count(open.records));
        self.judge(open.first_line, finding.as_slice())?;
        let mut block = std::mem::take(&mut self.framed);
        Block::new(open.category, &self.body).expect("each line was checked").write_to(&mut block);
        self.body.clear();
        self.write(open.first_line, &block, &open.origin)?;
        block.clear();
        self.framed = block;
        Ok(())
    }

    /// Writes the open block although more of its lines may yet come.
    pub fn release(&mut self) -> Result<(), Failure> {
        if let Some(OpenBlock { category, number: Some(number), .. }) = self.open {
            self.close()?;
            self.released = Some((category, number));
        }
        Ok(())
    }

    /// The closing lines for standard error.
    pub fn notes(&self) -> impl Iterator<Item = String> + use<D> {
        let unframed = (self.unframed_lines > 0).then(|| {
            let lines = count(self.unframed_lines, "\"unframed\" line");
            format!("warning: the output is damaged as the input was, by the octets of {lines}")
        });
        self.warnings.note("warning").into_iter().chain(unframed)
    }

    fn append(
        &mut self,
        line: &Line<'_>,
        content: &Content<'_>,
        block: &mut OpenBlock,
    ) -> Result<Vec<Finding>, String> {
        let mut findings = Vec::new();
        let is_strict = self.is_strict;
        let category = block.category;
        let mut validate = |record: &Record, codec| {
            if is_strict {
                findings.extend(record::findings(record, codec)?);
                (block.records, block.codec) = (block.records + 1, Some(codec));
            }
            Ok::<_, String>(())
        };
        match *content {
            Content::Items(_, items) => {
                let codec = self.codecs.of(category, line)?;
                let (record, codec) =
                    record::read(items, codec).map_err(|cause| Errata::explain(cause, codec))?;
                return self.append(line, &Content::Record(&record, codec), block);
            }
            Content::Record(record, codec) => {
                record::encode(line, record, codec, &mut self.body)
                    .map_err(|cause| Errata::explain(cause, codec))?;
                if let Ok(record) = &codec.expand(record)
                    && Errata::may_concern(record, &codec)
                {
                    self.errata.news(record, codec).iter().for_each(|it| self.warnings.say(it));
                }
                validate(record, codec)?;
            }
            Content::Raw(_, ref octets) | Content::Unframed(ref octets) => {
                if is_strict && self.codecs.has(category) {
                    let codec = self.codecs.of(category, line)?;
                    record::decode(octets, codec)?.iter().try_for_each(|it| validate(it, codec))?;
                }
                self.body.extend_from_slice(octets);
            }
        }
        Block::new(block.category, &self.body).map_err(|error| error.to_string())?;
        Ok(findings)
    }

    fn unframed(&mut self, line: u64, octets: &[u8], origin: &Origin) -> Result<(), Failure> {
        self.close()?;
        if self.is_strict {
            return Err(self.refusal(line, "--strict refuses octets that are no block".to_owned()));
        } else if octets.is_empty() {
            return Ok(());
        }
        self.unframed_lines += 1;
        self.write(line, octets, origin)
    }

    fn write(&mut self, line: u64, octets: &[u8], origin: &Origin) -> Result<(), Failure> {
        self.destination.write(octets, origin).map_err(|error| match error.problem {
            OutputProblem::Unfit(_) => self.refusal(line, error.problem.to_string()),
            _ => error.into(),
        })
    }

    /// Prints the warnings, and refuses the line with all its errors.
    #[inline]
    fn judge(&mut self, line: u64, findings: &[Finding]) -> Result<(), Failure> {
        if findings.is_empty() {
            return Ok(());
        }
        let mut errors = Vec::new();
        for finding in findings {
            match finding.severity() {
                Severity::Warning => self.warn(line, finding.item(), finding.message()),
                Severity::Error => errors.push(with_item(finding.item(), finding.message())),
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(self.refusal(line, errors.join("\n  and "))) }
    }

    fn warn(&mut self, line: u64, item: Option<&str>, message: &str) {
        if self.warnings.admits(MessageKind::of(item, message)) {
            let message = with_item(item, message);
            self.warnings.say(format_args!("warning: {}, line {line}: {message}", self.input));
        }
    }

    fn refusal(&self, line: u64, cause: String) -> Failure {
        Failure::Refused { input: self.input.clone(), line, cause }
    }
}

fn with_item(item: Option<&str>, message: &str) -> String {
    item.map_or_else(|| message.to_owned(), |item| format!("{item}: {message}"))
}
