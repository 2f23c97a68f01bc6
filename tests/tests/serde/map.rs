//! `Map` against a plain list, on both sides of the size at which it becomes a table.

use proptest::collection::vec;
use proptest::prelude::*;
use stackjson::map::Entry;
use stackjson::{Array, Map, Value, json};

use crate::support::{for_all, hash_of};

type Model = Vec<(String, Value)>;

fn put(model: &mut Model, key: &str, value: Value) -> Option<Value> {
    if let Some((_, old)) = model.iter_mut().find(|(other, _)| other == key) {
        return Some(std::mem::replace(old, value));
    }
    model.push((key.into(), value));
    None
}

fn apply(map: &mut Map, model: &mut Model, action: u8, key: &str, value: Value) {
    let position = model.iter().position(|(other, _)| other == key);
    match action {
        0..4 => assert_eq!(map.insert(key.into(), value.clone()), put(model, key, value)),
        4..6 => {
            let expected = position.map_or(value.clone(), |_| Value::Null);
            let entry = map.entry(key).and_modify(|old| drop(old.take()));
            assert_eq!(entry.key(), key);
            assert_eq!(*entry.or_insert(value), expected);
            put(model, key, expected);
        }
        6 => assert_eq!(map.remove_entry(key), position.map(|at| model.remove(at))),
        7 => assert_eq!(map.swap_remove(key), position.map(|at| model.swap_remove(at).1)),
        8 => match map.entry(key) {
            Entry::Occupied(entry) => assert_eq!(entry.remove(), model.remove(position.unwrap()).1),
            Entry::Vacant(entry) => assert_eq!((entry.key().as_str(), position), (key, None)),
        },
        9 => {
            map.retain(|other, _| other != key);
            model.retain(|(other, _)| other != key);
        }
        10 => {
            map.sort_keys();
            model.sort_by(|left, right| left.0.cmp(&right.0));
        }
        11 => {
            let mut other = Map::from_iter([(key.to_owned(), value.clone())]);
            map.append(&mut other);
            put(model, key, value);
            assert!(other.is_empty());
        }
        _ => {
            map.values_mut().next_back().map(Value::take);
            model.last_mut().map(|(_, last)| last.take());
        }
    }
    let expected = model.iter().find(|(other, _)| other == key).map(|(_, value)| value);
    assert_eq!((map.get(key), map.contains_key(key)), (expected, expected.is_some()));
    assert!(map.iter().eq(model.iter().map(|(key, value)| (key, value))));
}

#[test]
fn every_edit_matches_the_model() {
    let len = prop_oneof![0..4_usize, 60..68_usize];
    for_all(128, (len, vec((0..13_u8, 0..90_u8, any::<u8>()), 0..60)), |(len, edits)| {
        let mut model: Model = (0..len).map(|n| (n.to_string(), n.into())).collect();
        let mut map: Map = model.iter().cloned().collect();
        for (action, key, value) in edits {
            apply(&mut map, &mut model, action, &key.to_string(), vec![value].into());
        }
        assert_eq!((map.len(), map.keys().len()), (model.len(), model.len()));
        assert!(map.keys().rev().eq(model.iter().rev().map(|(key, _)| key)));
        assert!(map.values().eq(model.iter().map(|(_, value)| value)));
        assert!(model.iter().all(|(key, value)| map[key] == *value));
        assert!(map.clone().into_values().eq(model.iter().map(|(_, value)| value.clone())));
        assert!(map.into_iter().eq(model));
    });
}

#[test]
fn of_duplicates_the_last_value_stands_at_the_first_position() {
    for_all(128, vec(0..200_u8, 0..100), |keys| {
        let mut model = Model::new();
        let mut members = Vec::new();
        for (n, key) in keys.into_iter().enumerate() {
            put(&mut model, &key.to_string(), n.into());
            members.push(format!("\"{key}\":{n}"));
        }
        let map: Map = stackjson::from_str(&format!("{{{}}}", members.join(","))).unwrap();
        assert!(map.into_iter().eq(model));
    });
}

#[test]
fn equality_and_hashing_ignore_order_and_storage() {
    for len in [1, 63, 64, 65, 200] {
        let members = || (0..len).map(|n: u8| (n.to_string(), Value::from(n)));
        let (forward, mut table) = (Map::from_iter(members()), Map::with_capacity(100));
        table.extend(members().rev());
        assert!(forward == table && hash_of(&forward) == hash_of(&table));
        let (forward, mut backward) = (Value::from(forward), Value::from(table));
        assert!(forward == backward && hash_of(&forward) == hash_of(&backward));
        backward["0"] = 1.into();
        assert!(forward != backward && hash_of(&forward) != hash_of(&backward));
    }
}

#[test]
fn the_simplest_json_literals_are_constants() {
    const VALUES: [Value; 5] = [json!(null), json!(true), json!(false), json!([]), json!({})];
    static EMPTY: Value = json!([]);
    assert_eq!(Value::from(VALUES).to_string(), "[null,true,false,[],{}]");
    assert_eq!(EMPTY, Value::Array(Array::new()));
    assert_eq!(json!([true.then_some(1), false, []]).to_string(), "[1,false,[]]");
}
