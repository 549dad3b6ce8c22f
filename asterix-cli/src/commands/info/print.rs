//! What `asterix info` has counted, as a table or as JSON Lines.

use super::{Info, Traffic};
use crate::input::{InputInfo, InputKind};
use crate::output::Printer;

const HEADINGS: [&str; 7] =
    ["SAC/SIC", "category", "edition", "blocks", "records", "records/s", "damaged"];
/// The columns before this one are words, and the others numbers.
const FIRST_NUMBER: usize = 3;

pub(super) fn text(info: &Info, out: &mut Printer) {
    for input in &info.inputs {
        let unread = if input.kind == InputKind::Live { "live feed" } else { "no form found" };
        let packing = if input.is_gzip { ", in gzip" } else { "" };
        writeln!(out, "{}: {}{packing}", input.name, form(input).as_deref().unwrap_or(unread));
    }
    match info.total.times.span() {
        Some(span) => {
            let (first, last, seconds) = (span.first(), span.last(), span.seconds());
            let clock = match info.total.times {
                times if times.has_several_clocks => ", by one of several clocks",
                times if times.of_input.is_none() => ", by the records' times",
                _ => "",
            };
            writeln!(out, "from {first} to {last} ({seconds:.3} s{clock})");
        }
        None => out.push("no times\n"),
    }

    let mut table = vec![HEADINGS.map(str::to_owned)];
    for ((sender, category), traffic) in &info.rows {
        let sender = sender.map_or("-".to_owned(), |it| it.to_string());
        let is_known = !traffic.editions.is_empty();
        let edition = if is_known { traffic.editions().join(", ") } else { "no spec".to_owned() };
        table.push(row(info, [sender, format!("CAT{category:03}"), edition], traffic, is_known));
    }
    table.push(row(info, ["total".to_owned(), String::new(), String::new()], &info.total, true));
    let width = |column: usize| table.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths: [usize; HEADINGS.len()] = std::array::from_fn(width);
    out.push("\n");
    for row in &table {
        for (column, (cell, width)) in row.iter().zip(widths).enumerate() {
            match column {
                ..FIRST_NUMBER => write!(out, "{cell:<width$}  "),
                FIRST_NUMBER => write!(out, "{cell:>width$}"),
                _ => write!(out, "  {cell:>width$}"),
            }
        }
        out.push("\n");
    }
}

fn row(
    info: &Info,
    [sender, category, edition]: [String; 3],
    traffic: &Traffic,
    is_known: bool,
) -> [String; 7] {
    let records = if is_known { traffic.records.to_string() } else { "-".to_owned() };
    let decimals = |rate: f64| if rate < 1.0 { 3 } else { 1 };
    let rate =
        info.rate(traffic).map_or("-".to_owned(), |rate| format!("{rate:.*}", decimals(rate)));
    [
        sender,
        category,
        edition,
        traffic.blocks.to_string(),
        records,
        rate,
        traffic.damage.to_string(),
    ]
}

fn form(input: &InputInfo) -> Option<String> {
    input.form.map(|form| form.to_string())
}

pub(super) fn json(info: &Info, out: &mut Printer) {
    for input in &info.inputs {
        out.push(r#"{"type":"input","input":"#);
        out.json(&input.name);
        out.push(r#","form":"#);
        out.json(&form(input).map(|form| form.to_lowercase()));
        writeln!(out, r#","gzip":{}}}"#, input.is_gzip);
    }
    for ((sender, category), traffic) in &info.rows {
        out.push(r#"{"type":"sender","sac":"#);
        out.json(&sender.map(|it| it.sac));
        out.push(r#","sic":"#);
        out.json(&sender.map(|it| it.sic));
        write!(out, r#","cat":{category},"edition":"#);
        out.json(&traffic.editions().first());
        close_with_counts(info, traffic, out);
    }
    out.push(r#"{"type":"total""#);
    close_with_counts(info, &info.total, out);
}

fn close_with_counts(info: &Info, traffic: &Traffic, out: &mut Printer) {
    let Traffic { blocks, records, damage, .. } = traffic;
    write!(out, r#","blocks":{blocks},"records":{records},"damaged":{damage},"rate":"#);
    out.json(&info.rate(traffic));
    if let Some(span) = traffic.times.span() {
        out.push(r#","first":"#);
        out.seconds(span.first());
        out.push(r#","last":"#);
        out.seconds(span.last());
        out.push(r#","seconds":"#);
        out.json(&span.seconds());
    }
    out.push("}\n");
}
