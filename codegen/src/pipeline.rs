//! From the checked specs of a category to all that `emit` prints.

use asterix_spec::category::Category;
use asterix_spec::layout::Layout;
use asterix_spec::rules::{Coverage, Resolved, Rules};
use asterix_spec::{Diagnostic, Error};

use crate::module::Module;
use crate::{name, share};

/// The editions of one category, oldest first.
pub struct Compiled<'a> {
    pub layouts: Vec<Layout<'a>>,
    pub modules: Vec<Module<'a>>,
    pub rules: Vec<Rules>,
    pub warnings: Vec<Diagnostic>,
}

pub fn compile(category: &Category, coverage: Coverage) -> Result<Compiled<'_>, Error> {
    let (layouts, Resolved { editions, warnings }) = category.resolve(coverage)?;
    let (names, rules): (Vec<_>, _) = editions.into_iter().unzip();
    if let Some(file) = &category.rules {
        names.iter().try_for_each(|names| name::check(file, names))?;
    }
    let mut modules: Vec<_> =
        layouts.iter().zip(&names).map(|(it, names)| name::name(it, names)).collect();
    share::share(&mut modules);
    Ok(Compiled { layouts, modules, rules, warnings })
}
