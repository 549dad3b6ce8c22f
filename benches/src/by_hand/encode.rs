//! A [`Report`] to octets, in one pass.

use super::{CATEGORY, Fault, Report};

/// Writes a block of one record to the start of `buffer`, and returns its length.
#[inline(always)]
pub fn encode_block(report: &Report<'_>, buffer: &mut [u8]) -> Result<usize, Fault> {
    let first = bit(report.source.is_some(), 7)
        | bit(report.report_type.is_some(), 6)
        | bit(report.service.is_some(), 5)
        | bit(report.time.is_some(), 4)
        | bit(report.station.is_some(), 3)
        | bit(report.configuration.is_some(), 2)
        | bit(report.range.is_some(), 1);
    let second = bit(report.status.is_some(), 7)
        | bit(report.has_counters, 6)
        | bit(report.expansion.is_some(), 2)
        | bit(report.special.is_some(), 1);
    if first | second == 0 {
        return Err(Fault::EmptyRecord);
    }
    // The first item overwrites a second FSPEC octet that is not needed, which saves a branch.
    let start = buffer.first_chunk_mut().ok_or(Fault::BufferTooSmall)?;
    *start = [CATEGORY, 0, 0, first | bit(second != 0, 0), second];
    let size = buffer.len();
    let mut out = Cursor(&mut buffer[4 + usize::from(second != 0)..]);
    encode_items(report, &mut out)?;
    let len = size - out.0.len();
    let declared = u16::try_from(len).map_err(|_| Fault::BadLength)?;
    buffer[1..3].copy_from_slice(&declared.to_be_bytes());
    Ok(len)
}

#[inline(always)]
fn encode_items(report: &Report<'_>, out: &mut Cursor<'_>) -> Result<(), Fault> {
    if let Some(source) = &report.source {
        out.put(&[source.sac, source.sic])?;
    }
    if let Some(report_type) = report.report_type {
        out.put(&[report_type])?;
    }
    if let Some(service) = &report.service {
        fits(service.sid | service.styp < 16)?;
        out.put(&[service.sid << 4 | service.styp])?;
    }
    if let Some(time) = report.time {
        fits(time < 1 << 24)?;
        out.put(&time.to_be_bytes()[1..])?;
    }
    if let Some(station) = &report.station {
        out.put(&[bit(station.nogo, 7)
            | bit(station.odp, 6)
            | bit(station.oxt, 5)
            | bit(station.msc, 4)
            | bit(station.tsv, 3)
            | bit(station.spo, 2)
            | bit(station.rn, 1)
            | bit(station.gssp.is_some(), 0)])?;
        out.period(station.gssp, report.extents[0])?;
    }
    if let Some(configuration) = &report.configuration {
        fits(configuration.sc < 8 && configuration.spare < 16)?;
        let fx = bit(configuration.ssrp.is_some(), 0);
        out.put(&[configuration.rp, configuration.sc << 5 | configuration.spare << 1 | fx])?;
        out.period(configuration.ssrp, report.extents[1])?;
    }
    if let Some(range) = report.range {
        out.put(&[range])?;
    }
    if let Some(status) = &report.status {
        fits(status.spare < 16 && status.stat < 8)?;
        out.last_part(status.spare << 3 | status.stat, report.extents[2])?;
    }
    if report.has_counters {
        out.put(&[u8::try_from(report.counters.len()).map_err(|_| Fault::DoesNotFit)?])?;
        let entries = out.take(6 * report.counters.len())?.as_chunks_mut().0;
        for (entry, counter) in entries.iter_mut().zip(&report.counters) {
            fits(counter.spare < 128)?;
            let [a, b, c, d] = counter.cv.to_be_bytes();
            *entry = [counter.kind, bit(counter.since_last_report, 7) | counter.spare, a, b, c, d];
        }
    }
    out.explicit(report.expansion)?;
    out.explicit(report.special)
}

#[inline(always)]
fn bit(set: bool, place: u8) -> u8 {
    u8::from(set) << place
}

#[inline(always)]
fn fits(fits: bool) -> Result<(), Fault> {
    if fits { Ok(()) } else { Err(Fault::DoesNotFit) }
}

/// The part of the buffer that is not yet written.
struct Cursor<'a>(&'a mut [u8]);

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn take(&mut self, len: usize) -> Result<&'a mut [u8], Fault> {
        self.0.split_off_mut(..len).ok_or(Fault::BufferTooSmall)
    }

    #[inline(always)]
    fn put(&mut self, octets: &[u8]) -> Result<(), Fault> {
        self.take(octets.len())?.copy_from_slice(octets);
        Ok(())
    }

    #[inline(always)]
    fn period(&mut self, period: Option<u8>, extents: &[u8]) -> Result<(), Fault> {
        let Some(period) = period else { return Ok(()) };
        fits(period < 128)?;
        self.last_part(period, extents)
    }

    #[inline(always)]
    fn last_part(&mut self, seven_bits: u8, extents: &[u8]) -> Result<(), Fault> {
        self.put(&[seven_bits << 1 | bit(!extents.is_empty(), 0)])?;
        if extents.is_empty() { Ok(()) } else { self.put(extents) }
    }

    #[inline(always)]
    fn explicit(&mut self, content: Option<&[u8]>) -> Result<(), Fault> {
        let Some(content) = content else { return Ok(()) };
        self.put(&[u8::try_from(content.len() + 1).map_err(|_| Fault::DoesNotFit)?])?;
        self.put(content)
    }
}
