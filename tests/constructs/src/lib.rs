//! The code generated from each fixture in `specs/`. All of them are category 200.
//!
//! It is public here, so that clippy and rustdoc look at all of it.

pub mod twins;

macro_rules! fixtures {
    ($($name:ident)*) => {$(
        #[doc = concat!("From `specs/", stringify!($name), "`.")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "/cat200.rs"));
        }
    )*};
}

fixtures! {
    case_content case_structure compound conversions conversions_of_cases conversions_of_uaps editions
    elements expansion extended group inheritance names random_fields repetitive reports rules table uap_named
    uap_selector
}

/// From `errata`, whose specs have the numbers of the categories whose faults they copy.
pub mod errata {
    macro_rules! categories {
        ($($name:ident)*) => {$(
            #[doc = concat!("From `errata/", stringify!($name), "*.ast`.")]
            pub mod $name {
                include!(concat!(env!("OUT_DIR"), "/errata/", stringify!($name), ".rs"));
            }
        )*};
    }
    categories!(cat011 cat020 cat048);
}

/// Calls a generic function with the `Record` of every fixture.
#[macro_export]
macro_rules! for_each_record {
    ($function:ident $arguments:tt) => {
        $crate::for_each_record!($function $arguments:
            case_content case_structure compound conversions conversions_of_cases conversions_of_uaps
            editions elements expansion extended group inheritance names random_fields repetitive reports rules
            table uap_named uap_selector);
    };
    ($function:ident $arguments:tt: $($name:ident)*) => {
        $($function::<$crate::$name::v1_0::Record> $arguments;)*
    };
}
