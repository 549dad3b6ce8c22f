//! Memory follows the number of stations. It is a program of its own because it replaces the allocator.

use std::ops::Range;
use std::time::Duration;

use allocation_counter::measure;
use asterix_catalog::cat023::v1_3::*;
use asterix_monitor::{Arrival, Monitor};

/// Gives the monitor a report from each of 30 stations every 10 s.
fn feed(monitor: &mut Monitor, rounds: Range<u64>, state: fn(u64) -> Stat) {
    for (round, sic) in rounds.flat_map(|round| (0..30).map(move |sic| (round, sic))) {
        let record = Record {
            data_source_identifier: Some(DataSourceIdentifier { sac: 1, sic }),
            report_type: Some(ReportType::SERVICE_STATUS),
            service_type_and_identification: Some(ServiceTypeAndIdentification::default()),
            time_of_day: TimeOfDay::new((round * 10 % 86_400) as f64).ok(),
            service_status: Some(ServiceStatus::new(state(round))),
            ..Record::default()
        };
        let time = Duration::from_secs(20_000 * 86_400 + round * 10);
        monitor.receive(&record.into(), Arrival::at(time));
        monitor.events().for_each(drop);
    }
}

#[test]
fn a_report_that_changes_nothing_allocates_nothing_and_changes_leave_nothing_behind() {
    let mut monitor = Monitor::new();
    let flapping = |round| if round % 2 == 0 { Stat::NORMAL } else { Stat::FAILED };
    feed(&mut monitor, 0..2000, flapping);
    feed(&mut monitor, 2000..2100, |_| Stat::NORMAL);
    assert_eq!(measure(|| feed(&mut monitor, 2100..4000, |_| Stat::NORMAL)).count_total, 0);

    // Only the cells of the timelines may differ: at most 1 KiB each for a station and its service.
    let growth = measure(|| feed(&mut monitor, 4000..7000, flapping)).bytes_current;
    assert!(growth <= 30 * 2 * 1024, "{growth}");
}
