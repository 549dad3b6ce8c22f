//! Runtime for generated ASTERIX code.
