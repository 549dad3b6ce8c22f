//! The one difference that decoding and encoding may make.

use category_tests::same_but_for_padding;

/// Asserts that `written` is `read`, less any zero padding at the end of an FSPEC.
#[track_caller]
pub fn assert_same_but_for_padding(read: &[u8], written: &[u8]) {
    assert!(same_but_for_padding(read, written), "{read:02x?} came back as {written:02x?}");
}
