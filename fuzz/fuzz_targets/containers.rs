//! Captures, recordings and hex text through the commands, with options from the first octet.
#![no_main]

use asterix_cli::input::InputForm::{self, *};
use asterix_cli::output::Format;
use asterix_cli::{ScanArgs, memory};

const FORMS: [InputForm; 7] = [Auto, Raw, Hex, Pcap, Final, Oradis, Gps];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [options, input @ ..] = data else { return };
    let has = |bit: u8| options >> bit & 1 == 1;
    let mut args = ScanArgs::default();
    args.input.form = FORMS[usize::from(options & 7) % FORMS.len()];
    args.input.ports.extend(has(3).then_some(5000));
    args.input.trailer = if has(4) { 2 } else { 0 };
    args.format = if has(5) { Format::Text } else { Format::Json };
    let (command, is_decode): (fn(_, _) -> _, _) = match options >> 6 {
        0 | 1 => (memory::decode, true),
        2 => (memory::check, false),
        _ => (memory::status, false),
    };

    let Ok(output) = command(input, &args) else { return };
    let text = String::from_utf8(output).unwrap();
    if args.format == Format::Text {
        assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{text:?}");
    } else if !is_decode {
        text.lines().for_each(|line| drop(line.parse::<serde_json::Value>().unwrap()));
    } else {
        // Whatever `decode` prints, damage included, `encode` takes.
        memory::encode(text.as_bytes(), &args.choices, false).unwrap();
    }
});
