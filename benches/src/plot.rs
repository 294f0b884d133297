//! The races as a bar chart.

use crate::measure::Row;

const ROW_HEIGHT: usize = 22;
const TOP: usize = 46;

/// Where a ratio falls on the logarithmic axis.
fn position(ratio: f64) -> f64 {
    420.0 + 130.0 * ratio.clamp(0.1, 100.0).log10()
}

pub fn svg(rows: &[Row]) -> String {
    let bottom = TOP + ROW_HEIGHT * rows.len();
    let text = |x: f64, y: usize, anchor: &str, words: &str| {
        format!("<text x='{x:.0}' y='{y}' text-anchor='{anchor}'>{words}</text>\n")
    };
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='860' height='{}' font-family='sans-serif' font-size='12'>\n",
        bottom + 10
    );
    svg += "<rect width='100%' height='100%' fill='white'/>\n";
    svg += &(text(position(3.0), 16, "middle", "The peer's time over agcd's")
        + &text(850.0, TOP - 10, "end", "Right: agcd / peer"));
    for ratio in [0.1, 1.0, 10.0, 100.0] {
        svg += &format!("<path d='M{:.0} {TOP}V{bottom}' stroke='#bbb'/>\n", position(ratio));
        svg += &text(position(ratio), TOP - 10, "middle", &format!("{ratio}×"));
    }
    for (index, Row { workload, peer, ratio, right }) in rows.iter().enumerate() {
        let y = TOP + ROW_HEIGHT * index + ROW_HEIGHT / 2;
        let colour = if *ratio >= 1.0 { "#0072b2" } else { "#d55e00" };
        svg += &format!(
            "<path d='M{:.0} {y}H{:.0}' stroke='{colour}' stroke-width='14'/>\n",
            position(1.0),
            position(*ratio)
        );
        svg += &text(280.0, y + 4, "end", &format!("{workload} ({peer})"));
        svg += &text(position(ratio.max(1.0)) + 5.0, y + 4, "start", &format!("{ratio:.1}×"));
        svg += &text(850.0, y + 4, "end", &format!("{:.1}% / {:.1}%", right[0], right[1]));
    }
    svg + "</svg>\n"
}
