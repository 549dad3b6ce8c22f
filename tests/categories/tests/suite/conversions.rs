//! Conversions between our editions.

use asterix_core::{AsterixRecord, Error, ErrorKind};
use category_tests::{MINIPLAN, SYSTEM_STATUS, block};
use serde_json::json;

use crate::support::{decode, made_up};

fn octets(record: &impl AsterixRecord) -> Vec<u8> {
    let mut octets = Vec::new();
    record.encode_block(&mut octets).unwrap();
    octets
}

#[test]
fn editions_that_differ_in_no_meaning_convert_with_from() {
    fn check<A, B>()
    where
        A: AsterixRecord + From<B> + for<'a> arbitrary::Arbitrary<'a>,
        B: AsterixRecord + From<A>,
    {
        for old in made_up::<A>(200) {
            let new = B::from(old.clone());
            assert_eq!(octets(&new), octets(&old));
            assert_eq!(A::from(new), old);
        }
    }
    check::<asterix_cat023::v1_2::Record, asterix_cat023::v1_3::Record>();
    check::<asterix_cat032::v1_0::Record, asterix_cat032::v1_1::Record>();
}

#[test]
fn a_component_alert_has_no_code_before_cat025_1_6() -> Result<(), Error> {
    use asterix_cat025::{v1_5, v1_6};

    let older: v1_5::Record = decode(&block(25, SYSTEM_STATUS))?.remove(0);
    let mut newer = v1_6::Record::try_from(older.clone())?;
    assert_eq!(octets(&newer), block(25, SYSTEM_STATUS));
    assert_eq!(v1_5::Record::try_from(newer.clone())?, older);

    newer.component_status.as_mut().unwrap()[2].errc = v1_6::Errc::ALERT;
    let error = v1_5::Record::try_from(newer.clone()).unwrap_err();
    assert_eq!((error.item(), error.kind()), (Some("I025/120[2]/ERRC"), &ErrorKind::OtherCode(2)));

    // A sender of 1.5 does not mean an alert by its reserved code 2.
    let older: v1_5::Record = decode(&octets(&newer))?.remove(0);
    assert_eq!(v1_6::Record::try_from(older).unwrap_err(), error);
    Ok(())
}

#[test]
fn a_miniplan_converts_and_an_suc_message_does_not() -> Result<(), Error> {
    use asterix_cat032::{v1_1, v1_2};

    let older: v1_1::Record = decode(&block(32, MINIPLAN))?.remove(0);
    let newer = v1_2::Record::try_from(older.clone())?;
    assert_eq!([&newer], [&decode(&block(32, MINIPLAN))?.remove(0)]);
    assert_eq!(v1_1::Record::try_from(newer)?, older);

    let suc = json!({"035": {"FAMILY": 2, "NATURE": 2}});
    let down = v1_1::Record::try_from(serde_json::from_value::<v1_2::Record>(suc.clone()).unwrap());
    let up = v1_2::Record::try_from(serde_json::from_value::<v1_1::Record>(suc).unwrap());
    assert_eq!([down.unwrap_err().item(), up.unwrap_err().item()], [Some("I032/035/FAMILY"); 2]);
    Ok(())
}
