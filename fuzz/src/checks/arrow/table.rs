//! Schemas, and records that fit them.

use std::sync::Arc;

use arrow_schema::DataType::{self, *};
use arrow_schema::{Field, Fields, TimeUnit};

use crate::dice::Dice;
use crate::generate;

const NAMES: [&str; 4] = ["a", "", "é", "a longer name"];

pub(super) fn fields(levels: usize, dice: &mut Dice) -> Fields {
    NAMES[..1 + dice.below(4)].iter().map(|name| field(name, levels, dice)).collect()
}

fn field(name: &str, levels: usize, dice: &mut Dice) -> Field {
    let data_type = match dice.below(if levels == 0 { 12 } else { 17 }) {
        0 => Boolean,
        1 => Int16,
        2 => Int64,
        3 => UInt64,
        4 => Float32,
        5 => Float64,
        6 => Utf8,
        7 => Utf8View,
        8 => Decimal128(25, 3),
        9 => Decimal256(70, 30),
        10 => Date32,
        11 => Timestamp(TimeUnit::Millisecond, Some("+05:30".into())),
        12 => List(field("item", levels - 1, dice).into()),
        13 => FixedSizeList(field("item", levels - 1, dice).with_nullable(true).into(), 2),
        14 => {
            let pair = [Field::new("key", Utf8, false), field("value", levels - 1, dice)];
            Map(Arc::new(Field::new("entries", Struct(pair.into_iter().collect()), false)), false)
        }
        _ => Struct(fields(levels - 1, dice)),
    };
    Field::new(name, data_type, dice.below(4) < 3)
}

/// Its keys may be shuffled, repeated, missing, or outside the schema.
pub(super) fn object(fields: &Fields, dice: &mut Dice) -> String {
    let mut members = Vec::new();
    for field in fields {
        for _ in 0..dice.pick(&[1, 1, 1, 2, usize::from(!field.is_nullable())]) {
            let member = format!("\"{}\":{}", field.name(), value(field, dice));
            members.insert(members.len() - dice.below(members.len() + 1), member);
        }
    }
    if dice.below(4) == 3 {
        let other = dice.pick(&["1", "null", r#""\n""#, r#"[{"a":1}]"#]);
        members.insert(dice.below(members.len() + 1), format!("\"b\":{other}"));
    }
    format!("{{{}}}", members.join(","))
}

fn value(field: &Field, dice: &mut Dice) -> String {
    if field.is_nullable() && dice.below(5) == 4 {
        return "null".into();
    }
    let several = |count: usize, dice: &mut Dice, one: &dyn Fn(&mut Dice) -> String| {
        (0..count).map(|_| one(dice)).collect::<Vec<_>>().join(",")
    };
    match field.data_type() {
        List(item) => format!("[{}]", several(dice.below(4), dice, &|dice| value(item, dice))),
        FixedSizeList(item, _) => format!("[{}]", several(2, dice, &|dice| value(item, dice))),
        Map(entries, _) if let Struct(pair) = entries.data_type() => {
            let member =
                |dice: &mut Dice| format!("{}:{}", scalar(&Utf8, dice), value(&pair[1], dice));
            format!("{{{}}}", several(dice.below(3), dice, &member))
        }
        Struct(fields) => object(fields, dice),
        other => scalar(other, dice),
    }
}

fn scalar(data_type: &DataType, dice: &mut Dice) -> String {
    let (bits, shift) = (dice.bits(), dice.below(64));
    let date = format!("{}-{:02}-{:02}", 1900 + bits % 200, 1 + bits / 200 % 12, 1 + bits / 7 % 28);
    match data_type {
        Boolean => dice.one_in(2).to_string(),
        Int16 => (bits as i16).to_string(),
        Int64 => (bits.cast_signed() >> shift).to_string(),
        UInt64 => format!("\"{}\"", bits >> shift),
        // arrow-json reads a magnitude that is too large as infinity, which we refuse.
        Float32 | Float64 => Some(generate::number(dice))
            .filter(|number| number.parse().is_ok_and(f32::is_finite))
            .unwrap_or("0.5".into()),
        Decimal128(..) | Decimal256(..) => {
            format!("{}.{:03}", bits.cast_signed() >> shift, bits % 1000)
        }
        Date32 => format!("\"{date}\""),
        Timestamp(..) => format!(
            "\"{date}T23:59:{:02}.{}{}\"",
            bits % 60,
            bits % 9999,
            dice.pick(&["", "Z", "-08:00"])
        ),
        _ => {
            dice.pick(&[r#""""#, r#""a""#, r#""é\n\u00e9""#, r#""more than twelve bytes""#]).into()
        }
    }
}
