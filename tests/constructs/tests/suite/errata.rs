//! The specs in `errata/` have faults that are on the list.

use construct_tests::errata::{cat011, cat020, cat048};

use crate::{encode, same};

#[test]
fn a_field_that_becomes_signed_keeps_its_raw_type() {
    use cat048::v1_31::{Fl, Level, Record};

    let record: Record = same("80 3ffc", r#"{"090":{"FL":-1.0}}"#);
    let below = record.level.unwrap().fl;
    assert_eq!((below.value(), below.raw()), (-1.0, 0x3ffc_u16));
    assert_eq!(Fl::new(-1.0), Ok(below));
    assert_eq!(Fl::from_raw(0x3ffc), below);
    assert!(below < Fl::default() && Fl::default() < Fl::from_raw(0x1fff));
    assert!(Fl::new(2048.0).is_err());
    for raw in 0..=u16::MAX {
        let encoded = encode(&Record { level: Some(Level::new(Fl::from_raw(raw))) });
        let [high, low] = raw.to_be_bytes();
        assert_eq!(encoded.ok(), (raw < 1 << 14).then(|| vec![0x80, high, low]));
    }
}

#[test]
fn a_field_that_becomes_unsigned_or_shorter_keeps_its_raw_type() {
    use cat011::v1_3::{Accuracies, Arc, Record};

    let record: Record = same("80 c0 8000 ff", r#"{"500":{"ATH":16384.0,"ARC":25.5}}"#);
    let Accuracies { ath, arc } = record.accuracies.unwrap();
    assert_eq!((ath.unwrap().raw(), arc.unwrap().raw()), (i16::MIN, 255_i16));
    for raw in [-1, 256] {
        let accuracies = Some(Accuracies { ath: None, arc: Some(Arc::from_raw(raw)) });
        assert!(encode(&Record { accuracies }).is_err());
    }
}

#[test]
fn swapped_values_keep_their_names_and_meanings() {
    use cat020::v1_11::{Hf, Record};

    let record: Record = same("80 80", r#"{"020":{"HF":1}}"#);
    assert_eq!(record.descriptor.unwrap().hf, Hf::HfMultilateration);
    assert_eq!(Hf::NoHfMultilateration.raw(), 0);
}

#[test]
fn the_documentation_tells_of_a_correction_unless_the_generator_reads_as_published() {
    let code = |errata| {
        let folder = tempfile::tempdir().unwrap();
        let generator = asterix_codegen::Generator::new().spec("errata/cat048.ast");
        generator.errata(errata).write_to(&folder).unwrap();
        std::fs::read_to_string(folder.path().join("cat048.rs")).unwrap()
    };
    let note = "/// Corrected from the published spec: the flight level is signed";
    assert!(code(true).contains(note) && code(true).contains("/// Signed, 14 bits"));
    assert!(!code(false).contains(note) && code(false).contains("/// Unsigned, 14 bits"));
}
