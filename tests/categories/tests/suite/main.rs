//! The category crates and the catalog, as their users see them.

#[macro_use]
mod support;

mod cat023;
mod cat025;
mod cat032;
mod catalog;
mod conveniences;
mod conversions;
mod decoding;
mod encoding;
mod json;
mod lossless;
mod presence;
mod properties;
mod random;
mod reports;
mod rules;
mod typed_reports;
