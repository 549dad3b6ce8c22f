//! How large a spec can be. Each limit is well above what published specs need.

/// The size of a file, in bytes.
pub const FILE_BYTES: usize = 8 << 20;

/// The size of a `rules.json`, in bytes.
pub const RULES_BYTES: usize = 128 << 10;

/// Structures inside one another. Every stage recurses this deep.
pub const NESTING: usize = 16;

/// Arrays and objects inside one another. A level of structure takes up to nine.
pub const JSON_NESTING: usize = 9 * NESTING + 32;

/// Values of any kind in a JSON spec.
pub const JSON_VALUES: usize = 500_000;

/// The bits of a numerator or a denominator, which keeps both finite as `f64`.
pub const NUMBER_BITS: u64 = 256;

/// Integers, powers and parentheses in one number.
pub const NUMBER_TERMS: usize = 16;

/// The terms of all numbers in an `.ast` spec. In JSON, [`JSON_VALUES`] bounds them.
pub const ALL_NUMBER_TERMS: usize = 20_000;

/// The characters of a name.
pub const NAME_LENGTH: usize = 64;

/// The characters of a title, a unit or a rule's note, which generated code repeats.
pub const LABEL_LENGTH: usize = 256;

/// The lines of all prose in a spec.
pub const PROSE_LINES: usize = 20_000;

/// The bits of an element or a spare.
pub const ELEMENT_BITS: usize = 2048;

/// The bits of a table, an integer, a quantity or a selector.
pub const NUMERIC_BITS: usize = 64;

/// The octets of an item of fixed size: a full data block less its header and a one-octet FSPEC.
pub const ITEM_OCTETS: usize = 65_531;

/// The octets that a record has room for without allocating. It must fit on a thread's stack.
pub const RECORD_OCTETS: usize = 128 << 10;

/// The parts of an extended item. Each type holds the next, and rustc limits that depth.
pub const PARTS: usize = 32;

/// The octets of a REP field.
pub const REP_OCTETS: usize = 8;

/// The slots of a UAP or a compound. Random field sequencing gives an FRN one octet.
pub const SLOTS: usize = 255;

/// The octets of an expansion's FSPEC of fixed size.
pub const FSPEC_OCTETS: usize = SLOTS.div_ceil(8);

/// The items of a category.
pub const ITEMS: usize = 512;

/// The UAPs of a category.
pub const UAPS: usize = 32;

/// The members of a group or of an extended item.
pub const MEMBERS: usize = 512;

/// The structures of a whole spec: one for each item, field, list entry and form of an item.
pub const STRUCTURES: usize = 10_000;

/// The entries of a table.
pub const TABLE_ENTRIES: usize = 4096;

/// The entries of all tables in a spec.
pub const ALL_TABLE_ENTRIES: usize = 20_000;

/// The forms of all cases in a spec. Every UAP repeats those of its items.
pub const ALL_FORMS: usize = 512;

/// The arms of a case.
pub const ARMS: usize = 256;

/// The selectors of a case.
pub const SELECTORS: usize = 8;

/// The constraints on one element.
pub const BOUNDS: usize = 32;

/// The paths of an `exactly_one` rule.
pub const ALTERNATIVES: usize = 16;

/// The errors, or the warnings, that are shown for one file.
pub const DIAGNOSTICS: usize = 100;
