mod cat250 {
    include!(concat!(env!("OUT_DIR"), "/cat250.rs"));
}

use cat250::{blocks, v1_0::Record, Error};

fn temperatures(datagram: &[u8]) -> Result<Vec<f64>, Error> {
    let mut found = Vec::new();
    for block in blocks(datagram) {
        for record in block?.records::<Record>() {
            found.extend(record?.temperature.map(|temperature| temperature.value()));
        }
    }
    Ok(found)
}

fn main() -> Result<(), Error> {
    println!("{:?}", temperatures(&[250, 0, 8, 0xc0, 1, 2, 0xff, 0xf6])?);
    Ok(())
}

#[test]
fn a_private_category_decodes() {
    let two_records = [250, 0, 9, 0x40, 0xff, 0xf6, 0x40, 0x00, 0x55];
    assert_eq!(temperatures(&two_records), Ok(vec![-2.5, 21.25]));
}
