//! Writes the key `"order"` into a `rules.json`.

use std::path::PathBuf;

use super::file::RulesFile;
use crate::diagnostic::Diagnostic;
use crate::source::Source;

impl RulesFile {
    /// The file with this order and all else as it was written, or a new file at `path`.
    pub fn with_order(
        file: Option<&Self>,
        path: PathBuf,
        labels: &[String],
    ) -> Result<Self, Diagnostic> {
        let array = format!("{labels:?}");
        let mut source = file.map_or_else(
            || Source { path, text: "{\n  \"format\": 1\n}\n".to_owned() },
            |file| file.source.clone(),
        );
        match file.and_then(|file| file.order.as_ref()) {
            Some(order) => source.text.replace_range(order.span.start..order.span.end, &array),
            None => {
                let members = source.text.trim_end().strip_suffix('}').unwrap_or_default();
                source
                    .text
                    .insert_str(members.trim_end().len(), &format!(",\n  \"order\": {array}"));
            }
        }
        Self::parse(source)
    }
}
