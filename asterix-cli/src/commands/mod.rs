//! One module for each command.

pub mod check;
pub mod decode;
pub mod encode;
pub mod list;
pub mod replay;
pub mod status;
