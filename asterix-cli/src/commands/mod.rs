//! One module for each command.

pub mod check;
pub mod decode;
pub mod encode;
pub mod info;
pub mod list;
pub mod replay;
pub mod spec;
pub mod status;
