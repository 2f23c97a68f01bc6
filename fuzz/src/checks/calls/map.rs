//! A `Map` against a list of pairs.

use stackjson::map::Entry;
use stackjson::{Map, Value};

use crate::dice::Dice;

type Model = Vec<(String, Value)>;

/// Enough for a map to change from a list to a table, and back.
const KEYS: usize = 160;

pub(super) fn check(count: usize, dice: &mut Dice) {
    let (mut map, mut model) = (Map::new(), Model::new());
    for call in 0..count {
        let (number, value) = (dice.below(KEYS), Value::from(call));
        let key = number.to_string();
        let place = model.iter().position(|(other, _)| *other == key);
        assert_eq!(map.get_key_value(&key), place.map(|place| (&model[place].0, &model[place].1)));
        match dice.below(14) {
            0 => assert_eq!(map.insert(key.clone(), value.clone()), insert(&mut model, key, value)),
            1 => assert_eq!(map.remove_entry(&key), place.map(|place| model.remove(place))),
            2 => {
                assert_eq!(map.swap_remove_entry(&key), place.map(|place| model.swap_remove(place)))
            }
            3 => {
                let old = place.map(|place| model.remove(place).1);
                let index = dice.below(model.len() + 1);
                model.insert(index, (key.clone(), value.clone()));
                assert_eq!(map.shift_insert(index, key, value), old);
            }
            4 => match (map.entry(&*key), place) {
                (Entry::Vacant(entry), None) => model.push((key, entry.insert(value).clone())),
                (Entry::Occupied(entry), Some(place)) if call % 2 == 0 => {
                    assert_eq!(entry.swap_remove_entry(), model.swap_remove(place));
                }
                (Entry::Occupied(entry), Some(place)) => {
                    assert_eq!(entry.remove_entry(), model.remove(place))
                }
                (entry, _) => panic!("{entry:?} should be at {place:?}"),
            },
            5 | 6 => {
                let keys = (number..number + dice.below(90)).map(|key| key.to_string());
                let mut more: Map = keys.map(|key| (key, value.clone())).collect();
                more.iter()
                    .for_each(|(key, value)| drop(insert(&mut model, key.clone(), value.clone())));
                map.append(&mut more);
            }
            7 | 8 => {
                let removed: Vec<_> =
                    (number..number + dice.below(90)).map(|key| key.to_string()).collect();
                removed.iter().for_each(|key| drop(map.remove(key)));
                model.retain(|(key, _)| !removed.contains(key));
            }
            9 => {
                let is_kept = |key: &String| !key.ends_with(char::from(b'0' + (number % 10) as u8));
                map.retain(|key, _| is_kept(key));
                model.retain(|(key, _)| is_kept(key));
            }
            10 => {
                map.sort_keys();
                model.sort_by(|(one, _), (other, _)| one.cmp(other));
            }
            11 => {
                let last = model.last_mut().map(|(_, value)| value);
                map.values_mut()
                    .next_back()
                    .into_iter()
                    .chain(last)
                    .for_each(|old| *old = value.clone());
            }
            12 => map = Value::Object(map).to_string().parse().expect("a map is an object"),
            _ => map = map.clone(),
        }
        let pairs = || model.iter().map(|(key, value)| (key, value));
        assert!(
            map.iter().len() == model.len() && map.iter().eq(pairs()),
            "{map:?} should be {model:?}"
        );
    }
    assert_eq!(map, model.iter().rev().cloned().collect());
    assert!(map.into_iter().rev().eq(model.into_iter().rev()));
}

fn insert(model: &mut Model, key: String, value: Value) -> Option<Value> {
    match model.iter_mut().find(|(other, _)| *other == key) {
        Some((_, old)) => return Some(std::mem::replace(old, value)),
        None => model.push((key, value)),
    }
    None
}
