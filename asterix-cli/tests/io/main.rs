//! The program's own part of input and output, on files and sockets that the tests make.

mod files;
mod lines;
mod output;

/// CAT023 with I023/010 and I023/000.
const A: &[u8] = &[23, 0, 7, 0xC0, 1, 2, 1];
/// CAT025 with I025/010.
const B: &[u8] = &[25, 0, 6, 0x80, 3, 4];
