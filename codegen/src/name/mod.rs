//! From a layout to Rust names and types. `docs/generated-code.md` states the rules.

mod chosen;
mod inherit;
mod namespace;
mod scheme;
mod types;
mod values;
mod words;

use asterix_spec::layout::{Layout, Member, Shape};
use asterix_spec::rules::Names;

pub use self::chosen::check;
pub use self::inherit::Ancestor;
use self::inherit::Inherited;
pub use self::namespace::Namespace;
pub use self::scheme::Scheme;
pub use self::types::RESERVED_TYPES;
use self::types::TypeNamer;
pub use self::words::Words;
use crate::module::{Field, Module, RandomVariant, Root, Uap, module_name};

pub fn name<'a>(
    layout: &Layout<'a>,
    chosen: &Names<'_>,
    scheme: Scheme,
    ancestor: Option<Ancestor<'_>>,
) -> Module<'a> {
    let spec = layout.spec;
    let inherited = Inherited::new(layout, chosen, ancestor.filter(|_| scheme == Scheme::Two));
    let mut namer = TypeNamer::new(layout, chosen, &inherited, scheme);
    let mut fields = Namespace::with((layout.uaps.len() > 1).then_some("uap"))
        .reserving(layout.items.iter().filter_map(|item| inherited.field(item)));

    // Items choose before fields do, so that an item's name never depends on what is inside another.
    let given = |item: &Member<'_>| inherited.field(item).or(chosen.field(&item.value.path));
    let words = item_words(layout, given, scheme);
    let stems: Vec<_> = (layout.items.iter().zip(&words))
        .map(|(item, words)| namer.claim_item(item, words))
        .collect();
    let items: Vec<Field> = (layout.items.iter().zip(&words).zip(&stems))
        .map(|((item, words), stem)| {
            let name = fields.take_reserved(inherited.field(item)).unwrap_or_else(|| {
                fields.claim(&given(item).map_or_else(|| words.snake(), str::to_owned))
            });
            namer.field(item, name, stem)
        })
        .collect();

    let random_variants = (layout.items.iter().zip(stems))
        .filter(|(item, _)| !matches!(*item.value.shape, Shape::RandomFields))
        .filter(|_| layout.has_random_fields())
        .map(|(item, variant)| RandomVariant { key: item.name.clone(), variant })
        .collect();

    let TypeNamer { types, members, tables, .. } = namer;
    let mut selectors: Vec<_> =
        types.iter().flat_map(|def| def.body.outside_selectors()).cloned().collect();
    selectors.sort();
    selectors.dedup();

    Module {
        spec,
        name: module_name(spec),
        root: Root { items, uaps: uaps(layout), selectors, random_variants },
        type_indices: types.iter().map(|def| def.id.clone()).zip(0..).collect(),
        types,
        members,
        tables,
    }
}

/// An item is named after its title. Items with the same title all gain their number.
fn item_words<'n>(
    layout: &Layout<'_>,
    given: impl Fn(&Member<'_>) -> Option<&'n str>,
    scheme: Scheme,
) -> Vec<Words> {
    let candidate = |item: &Member<'_>| match (given(item), &*item.value.shape) {
        (Some(name), _) => Words::of_mnemonic(name),
        (None, Shape::RandomFields) => Words::of_mnemonic(&item.name),
        (None, _) => scheme.title(item.title),
    };
    let candidates: Vec<_> = layout.items.iter().map(candidate).collect();
    let settle = |((item, candidate), unique): ((&Member<'_>, &Words), bool)| {
        let words = candidate.clone();
        if unique { words } else { words.then(&Words::of_mnemonic(&item.name)) }.or_after("item")
    };
    layout.items.iter().zip(&candidates).zip(words::are_unique(&candidates)).map(settle).collect()
}

fn uaps(layout: &Layout<'_>) -> Vec<Uap> {
    let mut variants = Namespace::default();
    let uaps = layout.uaps.iter().map(|uap| Uap {
        name: uap.name.to_owned(),
        variant: variants.claim(&Words::of(uap.name).or_after("uap").camel()),
        slots: uap.slots.clone(),
    });
    uaps.collect()
}
