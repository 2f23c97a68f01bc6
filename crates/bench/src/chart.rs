//! Draws the speed ratios as bars, on a logarithmic scale around parity.

use crate::report::{Outcome, Target};

const ROW: usize = 24;
const TOP: usize = 44;

fn x_of(ratio: f64) -> f64 {
    410.0 + 100.0 * ratio.clamp(0.5, 16.0).log2()
}

pub fn draw(outcomes: &[Outcome]) -> String {
    let bars: Vec<_> = outcomes
        .iter()
        .filter_map(|outcome| match outcome.target {
            Target::AtLeast(target) => Some((outcome, target)),
            Target::AtMost(_) | Target::Untargeted => None,
        })
        .collect();
    let bottom = TOP + ROW * bars.len();
    let mut svg = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="860" height="{}" font-family="sans-serif" font-size="13">"#,
            bottom + 30
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        r#"<text x="12" y="24" font-weight="bold">Our speed over the peer's. A tick is the target; orange misses it.</text>"#.into(),
    ];
    for ratio in [0.5, 1.0, 2.0, 4.0, 8.0] {
        let (x, colour) = (x_of(ratio), if ratio == 1.0 { "#444" } else { "#ddd" });
        svg.push(format!(r#"<path d="M{x:.0} {TOP}V{bottom}" stroke="{colour}"/>"#));
        svg.push(format!(
            r#"<text x="{x:.0}" y="{}" text-anchor="middle">{ratio}×</text>"#,
            bottom + 18
        ));
    }
    for (index, (outcome, target)) in bars.into_iter().enumerate() {
        let (y, parity, end, tick) =
            (TOP + ROW * index, x_of(1.0), x_of(outcome.figure()), x_of(target));
        let colour = if outcome.is_missed() { "#e08a2e" } else { "#2f7fb8" };
        let text = y + 16;
        svg.push(format!(r#"<text x="295" y="{text}" text-anchor="end">{}</text>"#, outcome.label));
        svg.push(format!(
            r#"<path d="M{parity:.0} {}H{end:.1}" stroke="{colour}" stroke-width="14"/>"#,
            y + 12
        ));
        svg.push(format!(r#"<path d="M{tick:.1} {}v20" stroke="black" stroke-width="2"/>"#, y + 2));
        let x = end.max(tick).max(parity) + 6.0;
        svg.push(format!(r#"<text x="{x:.0}" y="{text}">{:.2}</text>"#, outcome.figure()));
    }
    svg.join("\n") + "\n</svg>\n"
}
