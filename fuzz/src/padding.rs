//! The one difference that decoding and encoding may make.

/// Asserts that `written` is `read`, less any zero padding at the end of an FSPEC.
#[track_caller]
pub fn assert_same_but_for_padding(read: &[u8], written: &[u8]) {
    assert!(is_unpadded(read, written), "{read:02x?} came back as {written:02x?}");
}

fn is_unpadded(mut read: &[u8], written: &[u8]) -> bool {
    for &octet in written {
        read = match read {
            [same, rest @ ..] if *same == octet => rest,
            // An FX bit that leads only to empty octets.
            [extended, rest @ ..] if *extended == octet | 1 => {
                match &rest[rest.iter().take_while(|&&it| it == 1).count()..] {
                    [0, rest @ ..] => rest,
                    _ => return false,
                }
            }
            _ => return false,
        };
    }
    read.is_empty()
}
