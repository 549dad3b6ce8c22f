//! The forms whose only framing is the blocks' own LEN: raw and GPS.

use std::time::Duration;

use super::error::Step;
use super::outlet::{Cursor, Outlet};
use super::window::Window;
use super::{Cause, Time, Unit, blocks};

pub(super) const GPS_HEADER: usize = 2200;
pub(super) const GPS_FOOTER: usize = 10;

pub(super) fn read_raw(window: &mut Window, out: &mut Outlet) -> Step {
    let mut at = Cursor::default();
    loop {
        let data = fill_block(window, 0, out)?;
        let delivered = data.len() - out.blocks(data, &mut at)?.len();
        if data.is_empty() {
            return Ok(());
        } else if delivered == 0 {
            return out.abandon(blocks::fault(data), window, None);
        }
        window.consume(delivered);
    }
}

pub(super) fn read_gps(window: &mut Window, out: &mut Outlet) -> Step {
    if window.fill(GPS_HEADER, out)?.len() < GPS_HEADER {
        return out.abandon(Cause::FileHeaderCut, window, None);
    }
    window.consume(GPS_HEADER);
    for number in 1.. {
        let mut at = Cursor::new(Some(Unit::Frame(number)), window.offset());
        let data = fill_block(window, GPS_FOOTER, out)?;
        if data.is_empty() {
            break;
        }
        let Some(block) = blocks::first(data) else {
            return out.abandon(blocks::fault(data), window, at.unit);
        };
        let (length, footer) = (block.len() + GPS_FOOTER, &data[block.len()..]);
        at.origin.time = gps_time(footer).map(Time::OfDay);
        out.block(block, &mut at)?;
        if footer.len() < GPS_FOOTER {
            return out.damage(Cause::FrameCut, footer, &mut at);
        }
        window.consume(length);
    }
    Ok(())
}

/// The time of day in the octets that follow a block.
pub(super) fn gps_time(footer: &[u8]) -> Option<Duration> {
    let &[.., high, middle, low, _] = footer.first_chunk::<GPS_FOOTER>()?;
    Some(Duration::from_secs(u32::from_be_bytes([0, high, middle, low]).into()) / 128)
}

/// Reads the next block and `extra` octets after it, as far as the input has them.
fn fill_block<'w>(window: &'w mut Window, extra: usize, out: &mut Outlet) -> Step<&'w [u8]> {
    let length = blocks::declared_length(window.fill(blocks::HEADER, out)?).unwrap_or(0);
    window.fill(length + extra, out)
}
