//! Octets to a reused [`Report`].

use super::{CATEGORY, Configuration, Counter, Fault, Report, Service, Source, Station, Status};

/// Decodes each CAT023 record in `data` into `report`, and shows it to `visit`.
#[inline(always)]
pub fn decode_blocks<'a>(
    mut data: &'a [u8],
    report: &mut Report<'a>,
    mut visit: impl FnMut(&Report<'a>),
) -> Result<(), Fault> {
    while !data.is_empty() {
        let [category, high, low] = take(&mut data)?;
        let len = u16::from_be_bytes([high, low]).checked_sub(3).ok_or(Fault::BadLength)?;
        let mut body = data.split_off(..usize::from(len)).ok_or(Fault::Truncated)?;
        while category == CATEGORY && !body.is_empty() {
            decode_record(&mut body, report)?;
            visit(report);
        }
    }
    Ok(())
}

#[inline(always)]
fn decode_record<'a>(data: &mut &'a [u8], report: &mut Report<'a>) -> Result<(), Fault> {
    let [first] = take(data)?;
    let [second] = if first & 1 != 0 { take(data)? } else { [0] };
    if second & 0x39 != 0 {
        let rest = extents(data, second)?;
        if second & 0x38 != 0 || rest.iter().any(|octet| octet & !1 != 0) {
            return Err(Fault::UndefinedFrn);
        }
    }
    if (first | second) & !1 == 0 {
        return Err(Fault::EmptyRecord);
    }

    // Nearly every report starts with SAC, SIC and its type, which then take one check.
    if first & 0xc0 == 0xc0 {
        let [sac, sic, report_type] = take(data)?;
        (report.source, report.report_type) = (Some(Source { sac, sic }), Some(report_type));
    } else {
        report.source = take_if(first & 0x80, data)?.map(|[sac, sic]| Source { sac, sic });
        report.report_type = take_if(first & 0x40, data)?.map(|[octet]| octet);
    }
    report.service =
        take_if(first & 0x20, data)?.map(|[octet]| Service { sid: octet >> 4, styp: octet & 15 });
    report.time = take_if(first & 0x10, data)?.map(|[a, b, c]| u32::from_be_bytes([0, a, b, c]));
    report.extents = [&[]; 3];
    report.station = match take_if(first & 0x08, data)? {
        Some([octet]) => Some(Station {
            nogo: octet & 0x80 != 0,
            odp: octet & 0x40 != 0,
            oxt: octet & 0x20 != 0,
            msc: octet & 0x10 != 0,
            tsv: octet & 0x08 != 0,
            spo: octet & 0x04 != 0,
            rn: octet & 0x02 != 0,
            gssp: period(data, octet, &mut report.extents[0])?,
        }),
        None => None,
    };
    report.configuration = match take_if(first & 0x04, data)? {
        Some([rp, octet]) => Some(Configuration {
            rp,
            sc: octet >> 5,
            spare: octet >> 1 & 15,
            ssrp: period(data, octet, &mut report.extents[1])?,
        }),
        None => None,
    };
    report.range = take_if(first & 0x02, data)?.map(|[octet]| octet);
    report.status = match take_if(second & 0x80, data)? {
        Some([octet]) => {
            if octet & 1 != 0 {
                report.extents[2] = extents(data, octet)?;
            }
            Some(Status { spare: octet >> 4, stat: octet >> 1 & 7 })
        }
        None => None,
    };
    report.has_counters = second & 0x40 != 0;
    report.counters.clear();
    if let Some([count]) = take_if(second & 0x40, data)? {
        let entries = data.split_off(..6 * usize::from(count)).ok_or(Fault::Truncated)?;
        report.counters.extend(entries.as_chunks().0.iter().map(|&[kind, flags, a, b, c, d]| {
            let cv = u32::from_be_bytes([a, b, c, d]);
            Counter { kind, since_last_report: flags & 0x80 != 0, spare: flags & 0x7f, cv }
        }));
    }
    report.expansion = explicit_if(second & 0x04, data)?;
    report.special = explicit_if(second & 0x02, data)?;
    Ok(())
}

#[inline(always)]
fn take<const N: usize>(data: &mut &[u8]) -> Result<[u8; N], Fault> {
    let (octets, rest) = data.split_first_chunk().ok_or(Fault::Truncated)?;
    *data = rest;
    Ok(*octets)
}

#[inline(always)]
fn take_if<const N: usize>(bit: u8, data: &mut &[u8]) -> Result<Option<[u8; N]>, Fault> {
    if bit == 0 { Ok(None) } else { take(data).map(Some) }
}

#[inline(always)]
fn explicit_if<'a>(bit: u8, data: &mut &'a [u8]) -> Result<Option<&'a [u8]>, Fault> {
    let Some([len]) = take_if(bit, data)? else { return Ok(None) };
    let len = len.checked_sub(1).ok_or(Fault::BadLength)?;
    data.split_off(..usize::from(len)).ok_or(Fault::Truncated).map(Some)
}

/// The reporting period, if the FX bit of the `previous` octet announces it.
#[inline(always)]
fn period<'a>(
    data: &mut &'a [u8],
    previous: u8,
    unknown: &mut &'a [u8],
) -> Result<Option<u8>, Fault> {
    let Some([octet]) = take_if(previous & 1, data)? else { return Ok(None) };
    if octet & 1 != 0 {
        *unknown = extents(data, octet)?;
    }
    Ok(Some(octet >> 1))
}

/// The octets that FX bits chain to the `previous` one.
#[inline(always)]
fn extents<'a>(data: &mut &'a [u8], previous: u8) -> Result<&'a [u8], Fault> {
    if previous & 1 == 0 {
        return Ok(&[]);
    }
    let last = data.iter().position(|octet| octet & 1 == 0);
    last.and_then(|last| data.split_off(..=last)).ok_or(Fault::Truncated)
}
