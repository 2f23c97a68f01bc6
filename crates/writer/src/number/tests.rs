use alloc::format;
use alloc::string::String;

use super::*;

fn spelled(number: impl Into<NumberRef<'static>>) -> String {
    let mut text = Text::default();
    write(&mut text, number.into());
    String::from_utf8(text.take()).unwrap().strip_suffix(',').unwrap().into()
}

fn scattered(count: usize) -> impl Iterator<Item = u64> {
    let next = |&seed: &u64| Some(seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    core::iter::successors(Some(1), next).map(|seed| seed ^ seed >> 32).take(count)
}

#[test]
fn integers_are_spelled_as_the_standard_library_does() {
    let edges = (0..20).flat_map(|power| [10_u64.pow(power) - 1, 10_u64.pow(power)]);
    let all_sizes = scattered(20_000).map(|random| random >> (random % 64));
    for value in edges.chain(all_sizes).chain(0..20_000).chain([u64::MAX, 1 << 63]) {
        assert_eq!(spelled(value), format!("{value}"));
        let signed = value.cast_signed().wrapping_neg();
        assert_eq!(spelled(signed), format!("{signed}"));
    }
}

#[test]
fn floats_are_spelled_as_zmij_does() {
    let assert_same = |value: f64| {
        for value in [value.next_down(), value, -value, value.next_up()] {
            assert_eq!(spelled(value), zmij::Buffer::new().format(value), "{:#x}", value.to_bits());
        }
    };
    (-20..56).for_each(|power| assert_same(f64::from_bits(((1023 + power) as u64) << 52)));
    (-7..18).for_each(|power| assert_same(format!("1e{power}").parse().unwrap()));
    for random in scattered(if cfg!(debug_assertions) { 30_000 } else { 3_000_000 }) {
        let exponent = (1003 + random % 76) << 52;
        assert_same(f64::from_bits(exponent | random >> 12));
        // Few significant bits make exact ties, and few digits make short spellings.
        assert_same(f64::from_bits(exponent | random >> 12 & u64::MAX << (random / 76 % 52)));
        let digits = random / 1000 % 10_u64.pow(1 + (random % 17) as u32);
        assert_same(format!("{digits}e-{}", random % 23).parse().unwrap());
    }
}
