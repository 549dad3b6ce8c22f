//! Whether a program that was written for one API compiles with another.

use asterix_codegen::tooling::Api;

use super::Outcome;

/// Notes each name of `released` that `today` lacks or has with another type.
pub fn compare(released: &Api, today: &Api, origin: &str, outcome: &mut Outcome) {
    for (path, home) in released.homes.iter().filter(|(path, home)| path != home) {
        outcome.note(match today.homes.get(path) {
            None => Some(format!("{origin}{path} is gone")),
            now if now == today.homes.get(home) => None,
            _ => Some(format!("{origin}{path} is no longer the same type as {home}")),
        });
    }
    for (path, declaration) in &released.names {
        let was = rehome(&declaration.signature, today);
        outcome.note(match today.names.get(&rehome(path, today)).map(|it| &it.signature) {
            None => Some(format!("{origin}{path} is gone")),
            Some(now) if *now == was || now.strip_prefix("const ") == Some(&was) => None,
            Some(now) => Some(format!("{origin}{path} was `{was}`, and is `{now}`")),
        });
    }
}

/// Notes each variant or constant that has another number, with errata and without.
pub fn compare_values(released: &Api, today: [&Api; 2], origin: &str, outcome: &mut Outcome) {
    for (path, declaration) in &released.names {
        let Some(was) = &declaration.value else { continue };
        let now =
            today.map(|api| api.names.get(&rehome(path, api)).and_then(|it| it.value.as_ref()));
        if let [Some(is), Some(_)] = now {
            let is_kept = now.contains(&Some(was));
            outcome.note((!is_kept).then(|| format!("{origin}{path} was {was}, and is {is}")));
        }
    }
}

/// Spells the types in `text` as `api` does, since a type may move if its old path still names it.
fn rehome(text: &str, api: &Api) -> String {
    let ends_a_path = |c: char| !(c.is_alphanumeric() || c == '_' || c == ':');
    let rehome_word = |word: &str| {
        let ends = word.rmatch_indices(|c| c == ':' || ends_a_path(c)).map(|(end, _)| end);
        let mut ends = [word.len()].into_iter().chain(ends);
        let moved = ends.find_map(|end| Some(api.homes.get(&word[..end])?.clone() + &word[end..]));
        moved.unwrap_or_else(|| word.to_owned())
    };
    text.split_inclusive(ends_a_path).map(rehome_word).collect()
}

#[cfg(test)]
mod tests {
    use asterix_codegen::tooling::list_api;

    use super::*;

    const RELEASED: &str = "
        pub mod v1 {
            #[derive(Copy)] pub struct Fl(u16);
            pub enum Rg { Periodic = 0, Event = 1 }
            pub struct Record { pub fl: Option<Fl> }
            impl Record { pub fn new(fl: Fl) -> Self {} }
        }
        pub mod v2 { pub use super::v1::Fl; }";

    fn breaks(from: &str, to: &str) -> Vec<String> {
        assert!(RELEASED.contains(from));
        let [released, today] =
            [RELEASED, &RELEASED.replace(from, to)].map(|code| list_api(code).unwrap());
        let mut outcome = Outcome::default();
        compare(&released, &today, "", &mut outcome);
        outcome.breaks
    }

    #[test]
    fn additions_moves_and_corrected_values_are_no_breaks() {
        for (from, to) in [
            ("pub fn new(fl", "pub fn other() {} pub const fn new(level"),
            ("Periodic = 0, Event = 1", "Event = 0, Periodic = 1"),
            ("pub struct Fl(u16);", "pub struct Level(u16); pub type Fl = Level;"),
        ] {
            assert_eq!(breaks(from, to), [""; 0]);
        }
    }

    #[test]
    fn only_an_erratum_may_change_a_number() {
        let swapped = RELEASED.replace("Periodic = 0, Event = 1", "Event = 0, Periodic = 1");
        let [released, swapped] = [RELEASED, &swapped].map(|code| list_api(code).unwrap());
        let mut outcome = Outcome::default();
        compare_values(&released, [&swapped, &released], "", &mut outcome);
        assert_eq!(outcome.breaks, [""; 0]);
        compare_values(&released, [&swapped, &swapped], "", &mut outcome);
        assert_eq!(outcome.breaks[0], "v1::Rg::Event was 1, and is 0");
    }

    #[test]
    fn what_would_stop_a_program_from_compiling_is_a_break() {
        for (from, to, expected) in [
            ("fn new", "fn with", "v1::Record::new is gone"),
            ("#[derive(Copy)]", "", "v1::Fl: Copy is gone"),
            ("pub use super::v1::Fl;", "", "v2::Fl is gone"),
            ("pub use super::v1::Fl", "pub struct Fl(u16)", "v2::Fl is no longer the same type"),
            ("u16", "i16", "v1::Fl::raw was `const fn(self) -> u16`, and is"),
            ("Option<Fl>", "Fl", "v1::Record.fl was `Option<v1::Fl>`, and is `v1::Fl`"),
            ("Event = 1", "Event = 1, Test = 2", "v1::Rg was `enum { Event, Periodic }`"),
            ("Option<Fl>", "Option<Fl>, pub more: u8", "v1::Record was `struct { fl }`"),
        ] {
            let found = breaks(from, to);
            assert!(matches!(&found[..], [only] if only.starts_with(expected)), "{found:?}");
        }
    }
}
