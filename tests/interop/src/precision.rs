//! `Options::arbitrary_precision`: a number is exact, or it is an error.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::Serialize;
use serde::de::DeserializeOwned;
use stackjson::{Number, Options, RawValue, Value};

use crate::support::{
    DIGITS_30, DIGITS_43, Erased, Field, Flattened, MONEY, Tagged, Untagged, precise, written,
};

fn assert_exact<T: DeserializeOwned + Serialize>(text: &str) {
    assert_eq!(written(&precise::<T>(text).unwrap()), text);
}

fn field(number: &str) -> String {
    format!(r#"{{"n":{number}}}"#)
}

#[test]
fn our_types_are_exact_through_serdes_buffer() {
    for number in [MONEY, DIGITS_30, DIGITS_43, "1e999", "1e-999", "2.5", "-7"] {
        assert_exact::<Value>(number);
        assert_exact::<Erased<Value>>(number);
        assert_exact::<Untagged<Number>>(number);
        assert_exact::<Untagged<RawValue>>(number);
        assert_exact::<Flattened<Value>>(&field(number));
        assert_exact::<Flattened<Field<Value>>>(&field(&format!("[{number}]")));
        assert_exact::<Untagged<Flattened<Value>>>(&field(number));
        assert_exact::<Erased<Flattened<Value>>>(&field(number));
        assert_exact::<Tagged<Value>>(&format!(r#"{{"type":"Only","n":{number}}}"#));
    }
}

#[test]
fn a_buffered_float_takes_the_numbers_that_it_can_hold() {
    for (number, expected) in [("2.5", 2.5), ("0.10", 0.1), ("7", 7.0), ("1e20", 1e20)] {
        assert_eq!(precise::<Flattened<Field<f64>>>(&field(number)).unwrap().rest.n, expected);
    }
    assert!(precise::<Flattened<Field<f64>>>(&field(MONEY)).unwrap_err().is_data());
    assert_eq!(precise::<Field<f64>>(&field(MONEY)).unwrap().n, 12_345_678_901_234_568.0);
}

#[test]
fn a_buffered_number_never_passes_for_an_object() {
    #[derive(Debug, Default, Serialize, serde::Deserialize)]
    #[serde(default)]
    struct AllOptional {
        n: u8,
    }
    assert!(precise::<Untagged<AllOptional>>(MONEY).is_err());
    assert!(precise::<Untagged<BTreeMap<String, String>>>(MONEY).is_err());
    assert!(precise::<Untagged<stackjson::Map>>(MONEY).is_err());
    assert!(precise::<Untagged<serde_json::Value>>(MONEY).is_err());
    assert!(precise::<Untagged<Decimal>>(MONEY).is_err());
}

#[test]
fn serde_jsons_value_is_exact_if_it_can_be() {
    for number in [MONEY, DIGITS_43] {
        let result = precise::<serde_json::Value>(number).ok().map(|value| value.to_string());
        assert_eq!(result.as_deref(), cfg!(feature = "arbitrary_precision").then_some(number));
    }
    assert_exact::<serde_json::Value>("[2.5,7]");
}

#[test]
fn a_decimal_is_exact_from_text_and_from_a_tree() {
    for number in [MONEY, "1.50", "7", "12345678901234567890123"] {
        assert_eq!(precise::<Decimal>(number).unwrap().to_string(), number);
        assert_eq!(precise::<Erased<Decimal>>(number).unwrap().0.to_string(), number);
        let tree: Value = precise(number).unwrap();
        assert_eq!(stackjson::from_value::<Decimal>(tree).unwrap().to_string(), number);
    }
    assert_eq!(precise::<Decimal>("1.5e3").unwrap(), Decimal::from(1500));
}

#[cfg(feature = "arbitrary_precision")]
#[test]
fn a_decimal_field_is_read_and_written_as_a_number() {
    #[derive(Debug, Serialize, serde::Deserialize)]
    struct Price {
        #[serde(with = "rust_decimal::serde::arbitrary_precision")]
        n: Decimal,
    }
    for number in [MONEY, "1.50"] {
        assert_exact::<Price>(&field(number));
        let tree = stackjson::to_value(precise::<Price>(&field(number)).unwrap()).unwrap();
        assert_eq!(written(&stackjson::from_value::<Price>(tree).unwrap()), field(number));
    }
}

#[test]
fn without_the_option_they_are_rounded() {
    for options in [Options::new(), Options::new().exact_numbers(true)] {
        let decimal: Decimal = stackjson::from_str_with(MONEY, &options).unwrap();
        assert_eq!(decimal.to_string(), "12345678901234568");
        let flat: Flattened<Value> = stackjson::from_str_with(&field(DIGITS_30), &options).unwrap();
        assert_eq!(written(&flat), field("1.2345678901234568e+29"));
    }
}
