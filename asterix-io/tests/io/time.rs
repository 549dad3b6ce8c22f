use std::time::Duration;

use asterix_io::Time;

use crate::read::seconds;

#[test]
fn dates_follow_the_gregorian_calendar() {
    for (since_1970, text) in [
        (0, "1970-01-01 00:00:00.250 UTC"),
        (951_868_799, "2000-02-29 23:59:59.250 UTC"),
        (1_735_689_599, "2024-12-31 23:59:59.250 UTC"),
        (4_107_542_400, "2100-03-01 00:00:00.250 UTC"),
    ] {
        assert_eq!(Time::Utc(Duration::new(since_1970, 250_000_000)).to_string(), text);
    }
    assert_eq!(Time::OfDay(Duration::from_millis(3_723_004)).to_string(), "01:02:03.004");
}

#[test]
fn seconds_from_json_come_back_as_written() {
    for text in ["0", "3600.01", "1700000000.000001", "1700000000.999999"] {
        assert_eq!(seconds(Time::from_seconds(text.parse().unwrap()).unwrap()), text);
    }
    assert_eq!([-1.0, f64::NAN, 1e30].map(Time::from_seconds), [None; 3]);
}
