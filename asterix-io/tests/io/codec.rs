use asterix_io::{Block, BlockCodec};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::{Decoder, Encoder};

use crate::make::*;

#[test]
fn blocks_are_given_once_whole_and_encode_to_the_same_octets() {
    let (mut codec, mut buffer, mut sent) = (BlockCodec::new(), BytesMut::new(), BytesMut::new());
    for octet in [A, B].concat() {
        buffer.extend([octet]);
        if let Some(block) = codec.decode(&mut buffer).unwrap() {
            assert!([A, B].contains(&block.octets()));
            codec.encode(block, &mut sent).unwrap();
        }
    }
    codec.encode(Block::new(25, &B[3..]).unwrap(), &mut sent).unwrap();
    assert_eq!(sent, [A, B, B].concat());
}

#[test]
fn damage_is_an_error_and_leaves_nothing_for_the_next_datagram() {
    for (octets, expected) in [(&[23, 0, 2, 0][..], "LEN is 2"), (&A[..5], "cut short")] {
        let mut buffer = BytesMut::from(octets);
        let error = BlockCodec::new().decode_eof(&mut buffer).unwrap_err();
        assert!(error.to_string().contains(expected) && buffer.is_empty(), "{error}");
    }
}
