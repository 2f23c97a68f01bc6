//! Removing from a `Map` and moving its members, against a plain list.

use std::borrow::Cow;
use std::rc::Rc;

use stackjson::map::{Entry, OccupiedEntry};
use stackjson::{Map, Value};
use stackjson_tests::random::Random;

type Model = Vec<(String, Value)>;

fn numbered(len: usize) -> Map {
    (0..len).map(|n| (n.to_string(), n.into())).collect()
}

fn occupied<'m>(map: &'m mut Map, key: &str) -> OccupiedEntry<'m> {
    let Entry::Occupied(entry) = map.entry(key) else { panic!("the map has lost {key}") };
    entry
}

fn remove_any(map: &mut Map, model: &mut Model, at: usize, random: &mut Random) {
    if random.one_in(8) {
        let (key, value) = model.swap_remove(at);
        match random.below(4) {
            0 => assert_eq!(map.swap_remove(&key), Some(value)),
            1 => assert_eq!(map.swap_remove_entry(&key), Some((key, value))),
            2 => assert_eq!(occupied(map, &key).swap_remove(), value),
            _ => assert_eq!(occupied(map, &key).swap_remove_entry(), (key, value)),
        }
        return;
    }
    let (key, value) = model.remove(at);
    match random.below(8) {
        0 => assert_eq!(map.remove(&key), Some(value)),
        1 => assert_eq!(map.shift_remove(&key), Some(value)),
        2 => assert_eq!(map.remove_entry(&key), Some((key, value))),
        3 => assert_eq!(map.shift_remove_entry(&key), Some((key, value))),
        4 => assert_eq!(occupied(map, &key).remove(), value),
        5 => assert_eq!(occupied(map, &key).shift_remove(), value),
        6 => assert_eq!(occupied(map, &key).remove_entry(), (key, value)),
        _ => assert_eq!(occupied(map, &key).shift_remove_entry(), (key, value)),
    }
}

fn insert_any(map: &mut Map, model: &mut Model, key: String, random: &mut Random) {
    let value = Value::from([random.below(1000)]);
    let found = model.iter().position(|(other, _)| *other == key);
    let old = found.map(|at| model.remove(at).1);
    let mut index = found.unwrap_or(model.len());
    match random.below(12) {
        0 => {
            index = random.below(model.len() + 1);
            assert_eq!(map.shift_insert(index, key.clone(), value.clone()), old);
        }
        1..6 => *map.entry(&key).or_insert(Value::Null) = value.clone(),
        _ => assert_eq!(map.insert(key.clone(), value.clone()), old),
    }
    model.insert(index, (key, value));
}

/// Takes from both ends of an iterator in a random order.
fn assert_yields<K: AsRef<str>, V: std::borrow::Borrow<Value>>(
    mut members: impl DoubleEndedIterator<Item = (K, V)> + ExactSizeIterator,
    model: &Model,
    random: &mut Random,
) {
    let mut expected = model.iter();
    while expected.len() > 0 {
        assert_eq!(members.len(), expected.len());
        let (member, wanted) = if random.one_in(2) {
            (members.next(), expected.next())
        } else {
            (members.next_back(), expected.next_back())
        };
        let ((key, value), wanted) = (member.unwrap(), wanted.unwrap());
        assert_eq!((key.as_ref(), value.borrow()), (wanted.0.as_str(), &wanted.1));
    }
    assert!(members.next().is_none() && members.next_back().is_none());
}

#[test]
fn removals_among_other_edits_match_the_model() {
    let mut random = Random(12);
    for len in [0, 5, 64, 65, 100, 200].repeat(3) {
        let mut map = numbered(len);
        let mut model: Model = map.clone().into_iter().collect();
        let mut at = 0;
        for _ in 0..300 {
            match random.below(100) {
                0 => {
                    map.sort_keys();
                    model.sort_by(|left, right| left.0.cmp(&right.0));
                }
                1 => {
                    map.retain(|key, _| !key.ends_with("17"));
                    model.retain(|(key, _)| !key.ends_with("17"));
                }
                2..55 if !model.is_empty() => {
                    // Most removals are near the last one, so that gaps meet and join.
                    at = if random.one_in(6) { random.below(999) } else { at + random.below(3) };
                    at = at.saturating_sub(1) % model.len();
                    remove_any(&mut map, &mut model, at, &mut random);
                }
                _ => insert_any(&mut map, &mut model, random.below(250).to_string(), &mut random),
            }
            let key = random.below(250).to_string();
            assert_eq!(map.get(&key), model.iter().find(|it| it.0 == key).map(|it| &it.1));
            assert_eq!(map.keys().last(), model.last().map(|it| &it.0));
            match random.below(8) {
                0 => assert_yields(map.clone().into_iter(), &model, &mut random),
                1 => assert_yields(map.iter_mut(), &model, &mut random),
                _ => assert_yields(map.iter(), &model, &mut random),
            }
        }
        assert_eq!(map, model.into_iter().collect());
    }
}

/// With a cost that grew with the map, each of these loops would take minutes.
#[test]
fn a_large_map_is_emptied_from_any_place() {
    const LEN: usize = 50_000;
    for (from_back, kept) in [(false, 0), (false, 1), (true, 0), (true, 1)] {
        let mut map = numbered(LEN);
        for n in kept..LEN {
            let key = if from_back { map.keys().nth_back(kept) } else { map.keys().nth(kept) };
            let (key, expected) = (key.unwrap().clone(), if from_back { LEN - 1 - n } else { n });
            assert_eq!(map.remove(&key), Some(expected.into()));
        }
        assert_eq!(map.len(), kept);
    }
}

#[test]
#[should_panic = "the index is 2, but the map has 1 other members"]
fn shift_insert_refuses_an_index_past_the_end() {
    numbered(2).shift_insert(2, "0".into(), Value::Null);
}

/// A generic parameter for the key, as serde_json has, would stop some of these from compiling.
#[test]
fn a_key_is_anything_that_coerces_to_str() {
    let (cow, boxed, counted) = (Cow::from("0"), Box::<str>::from("0"), Rc::new(0.to_string()));
    let (map, twice_borrowed) = (numbered(1), &"0");
    let found = [
        map.get(&cow),
        map.get(cow.as_ref()),
        map.get(&boxed),
        map.get(&counted),
        map.get(twice_borrowed),
    ];
    assert_eq!(found, [Some(&Value::from(0)); 5]);
}

#[test]
fn a_reference_to_a_value_defaults_to_null() {
    assert_eq!(numbered(1).get("absent").unwrap_or_default(), &Value::Null);
}
