//! One program, compiled against each crate, gives the same results.

macro_rules! program {
    ($name:ident, $json:ident) => {
        mod $name {
            use std::collections::HashMap;

            use serde::de::{Error as _, IntoDeserializer};
            use serde::{Deserialize, Serialize};
            use $json::error::{Category, Error, Result};
            use $json::map::{Entry, Keys, Map};
            use $json::value::{Index, Number, Value, from_value, to_value};
            use $json::{de, json, ser};

            #[derive(Debug, Serialize, Deserialize)]
            struct Event {
                id: Number,
                #[serde(default)]
                payload: Value,
                #[serde(flatten)]
                rest: Map<String, Value>,
            }

            fn merge(into: &mut Value, from: Value) {
                match (into, from) {
                    (Value::Object(into), Value::Object(from)) => {
                        for (key, value) in from {
                            match into.entry(key) {
                                Entry::Occupied(mut entry) => merge(entry.get_mut(), value),
                                Entry::Vacant(entry) => drop(entry.insert(value)),
                            }
                        }
                    }
                    (Value::Array(into), Value::Array(from)) => into.extend(from),
                    (into, from) => *into = from,
                }
            }

            fn list(value: &Value, index: impl Index) -> Vec<Value> {
                value[index].as_array().cloned().unwrap_or_default()
            }

            fn keys(map: &Map<String, Value>) -> Keys<'_> {
                map.keys()
            }

            pub fn run() -> Result<Vec<String>> {
                let mut log = Vec::new();
                let mut event: Event = de::from_str(r#"{"id":7,"a":[1],"b":"x"}"#)?;
                log.push(ser::to_string_pretty(&event)?);

                let by_key = HashMap::<&str, Value>::deserialize(&event.rest)?;
                log.push(format!("{} {}", by_key["a"], u8::deserialize(&event.id)?));
                log.push(f64::deserialize(event.id.clone())?.to_string());
                let again = Map::deserialize(event.rest.clone().into_deserializer())?;
                log.extend(keys(&again).cloned());
                log.push(ser::to_string(&ser::to_string(&again)?.parse::<Map<_, _>>()?)?);
                log.push("1.5".parse::<Number>()?.to_string());
                if let Some(last) = event.rest.keys().next_back().cloned() {
                    event.rest.remove(&last);
                }

                let mut value = to_value(&event)?;
                merge(&mut value, json!({ "a": [2], "payload": { "ok": true } }));
                log.extend(list(&value, "a").iter().map(Value::to_string));
                log.push(value["none"].as_array().unwrap_or(&vec![]).len().to_string());

                let mut serializer = ser::Serializer::pretty(Vec::new());
                from_value::<Event>(value)?.serialize(&mut serializer)?;
                let bytes = serializer.into_inner();
                let mut deserializer = de::Deserializer::from_slice(&bytes);
                log.push(Value::deserialize(&mut deserializer)?.to_string());
                deserializer.end()?;

                for text in ["[1", "[1,]", "[\n-1]"] {
                    let error = de::from_reader::<_, Vec<u8>>(text.as_bytes()).unwrap_err();
                    log.push(format!("{:?} {}", error.classify(), error.line()));
                }
                log.push((Error::custom("mine").classify() == Category::Data).to_string());
                let boxed: Box<dyn std::error::Error + Send + Sync> = Error::custom("mine").into();
                log.push(boxed.to_string());
                Ok(log)
            }
        }
    };
}

program!(ours, stackjson);
program!(theirs, serde_json);

#[test]
fn only_the_import_changes() {
    assert_eq!(ours::run().unwrap(), theirs::run().unwrap());
}

#[test]
fn raw_values_are_where_serde_json_has_them() {
    use stackjson::value::{RawValue, to_raw_value};
    let made: [Box<RawValue>; 2] =
        [to_raw_value(&[1]).unwrap(), RawValue::from_string("[1]".into()).unwrap()];
    assert_eq!(stackjson::to_string(&made).unwrap(), "[[1],[1]]");
}

#[test]
fn the_documented_edits_work() {
    use serde::{Deserialize, Serialize};
    use stackjson::{BorrowedRawValue, Deserializer, Serializer, Slice, Style, Value};

    #[derive(Serialize, Deserialize)]
    struct Borrowing<'a>(#[serde(borrow)] BorrowedRawValue<'a>, Value);

    let mut deserializer: Deserializer<Slice> = Deserializer::from_str("[[ 1 ],[2]]");
    let both = Borrowing::deserialize(&mut deserializer).unwrap();
    assert_eq!(both.1, Value::Array(vec![Value::from(2)].into()));
    let mut serializer: Serializer<Vec<u8>> =
        Serializer::with_style(Vec::new(), Style::indented(4));
    both.serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_inner(), b"[\n    [ 1 ],\n    [\n        2\n    ]\n]");
}
