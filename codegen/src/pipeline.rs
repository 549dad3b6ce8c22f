//! From the checked specs of a category to all that `emit` prints.

use std::collections::BTreeMap;

use asterix_spec::category::Category;
use asterix_spec::layout::Layout;
use asterix_spec::rules::{Coverage, Resolved, Rules};
use asterix_spec::{Diagnostic, Error};

use crate::convert::{self, Conversion};
use crate::emit::Edition;
use crate::module::Module;
use crate::name::{Ancestor, Scheme};
use crate::order::Order;
use crate::{conveniences, name, reports, share};

/// The editions of one category, oldest first.
pub struct Compiled<'a> {
    pub category: &'a Category,
    pub layouts: Vec<Layout<'a>>,
    pub modules: Vec<Module<'a>>,
    pub rules: Vec<Rules>,
    pub order: Order,
    pub scheme: Scheme,
    pub warnings: Vec<Diagnostic>,
}

impl Compiled<'_> {
    /// Each module, with all that is built on its types.
    pub fn editions(&self) -> Vec<Edition<'_>> {
        let Self { layouts, modules, rules, order, .. } = self;
        let edition = |(index, conversions): (usize, Vec<Conversion>)| Edition {
            module: &modules[index],
            rules: &rules[index],
            conveniences: conveniences::find(&layouts[index], &modules[index]),
            reports: reports::reports(&modules[index], &rules[index]),
            conversions,
            modules,
        };
        convert::conversions(layouts, modules, rules, order)
            .into_iter()
            .enumerate()
            .map(edition)
            .collect()
    }
}

pub fn compile(category: &Category, coverage: Coverage) -> Result<Compiled<'_>, Error> {
    let (layouts, Resolved { editions, warnings }) = category.resolve(coverage)?;
    let (names, rules): (Vec<_>, _) = editions.into_iter().unzip();
    if let Some(file) = &category.rules {
        names.iter().try_for_each(|names| name::check(file, names))?;
    }
    let (order, scheme) = (Order::of(category, coverage)?, Scheme::of(category)?);

    let mut modules = BTreeMap::new();
    for index in order.all() {
        let ancestor = order.neighbours(index).next().map(|it| Ancestor {
            layout: &layouts[it],
            module: &modules[&it],
            chosen: &names[it],
        });
        let mut module = name::name(&layouts[index], &names[index], scheme, ancestor);
        let earlier: Vec<_> = order.earlier(index).iter().map(|it| &modules[it]).collect();
        share::share(&mut module, &earlier, scheme);
        modules.insert(index, module);
    }
    let modules = modules.into_values().collect();
    Ok(Compiled { category, layouts, modules, rules, order, scheme, warnings })
}
