//! Plots against sentence length, as SVG that needs no fonts or styles from outside.

use riffle_profile::{Comparison, Group, GroupSide};

use crate::markup::escape;

/// The files that [`plots`] may give.
pub const PLOT_FILES: [&str; 5] =
    ["edges.svg", "time.svg", "packed-edges.svg", "packed-time.svg", "items.svg"];

const WIDTH: f64 = 560.0;
const HEIGHT: f64 = 340.0;
const LEFT: f64 = 68.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 62.0;
const BOTTOM: f64 = HEIGHT - 46.0;

/// Okabe and Ito's colours, which stay apart for colour-blind readers, each with a dash for print.
const STYLES: [(&str, &str); 4] =
    [("#0072b2", "none"), ("#d55e00", "6 3"), ("#009e73", "2 3"), ("#cc79a7", "8 3 2 3")];

/// Values that span more than this factor get a logarithmic axis.
const LOGARITHMIC_SPAN: f64 = 200.0;

type Figure = fn(&GroupSide) -> Option<f64>;

struct Series {
    name: String,
    points: Vec<(usize, f64)>,
}

/// Round values from 0 to just above `highest`.
fn linear_ticks(highest: f64, smallest_step: f64) -> Vec<f64> {
    let rough = (highest / 6.0).max(smallest_step);
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * power);
    (0..=(highest / step).ceil().max(1.0) as u32).map(|count| f64::from(count) * step).collect()
}

fn number(value: f64) -> String {
    format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn draw(title: &str, unit: &str, series: &[Series]) -> String {
    let points = || series.iter().flat_map(|series| &series.points);
    let (lowest, highest) =
        points().fold((f64::MAX, 0.0f64), |(low, high), &(_, y)| (low.min(y), high.max(y)));
    let is_logarithmic = lowest > 0.0 && highest > LOGARITHMIC_SPAN * lowest;
    let y_ticks = match is_logarithmic {
        true => (lowest.log10().floor() as i32..=highest.log10().ceil() as i32)
            .map(|power| 10f64.powi(power))
            .collect(),
        false => linear_ticks(highest, 0.001),
    };
    let x_ticks = linear_ticks(points().map(|&(x, _)| x).max().unwrap_or(1) as f64, 1.0);
    let scale = |value: f64| if is_logarithmic { value.log10() } else { value };
    let (floor, ceiling) = (scale(y_ticks[0]), scale(y_ticks[y_ticks.len() - 1]));
    let x = |value: f64| LEFT + (RIGHT - LEFT) * value / x_ticks[x_ticks.len() - 1];
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * (scale(value) - floor) / (ceiling - floor);
    let text = |x: f64, y: f64, anchor: &str, more: &str, content: &str| {
        format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\"{more}>{}</text>\n",
            escape(content)
        )
    };

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {HEIGHT}\" width=\"{WIDTH}\" height=\"{HEIGHT}\" role=\"img\" \
         font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"#222\">\n<title>{}</title>\n\
         <rect width=\"{WIDTH}\" height=\"{HEIGHT}\" fill=\"#fff\"/>\n",
        escape(title)
    );
    svg += &text(LEFT, 22.0, "start", " font-size=\"15\" font-weight=\"bold\"", title);
    for (position, &tick) in y_ticks.iter().enumerate() {
        let colour = if position == 0 { "#222" } else { "#e4e4e4" };
        svg += &format!("<path d=\"M{LEFT} {:.1}H{RIGHT}\" stroke=\"{colour}\"/>\n", y(tick));
        svg += &text(LEFT - 7.0, y(tick) + 4.0, "end", "", &number(tick));
    }
    for &tick in &x_ticks {
        svg += &format!("<path d=\"M{:.1} {BOTTOM}v4\" stroke=\"#222\"/>\n", x(tick));
        svg += &text(x(tick), BOTTOM + 18.0, "middle", "", &number(tick));
    }
    svg += &text((LEFT + RIGHT) / 2.0, HEIGHT - 9.0, "middle", "", "sentence length in words");
    let unit = if is_logarithmic { format!("{unit} (logarithmic)") } else { unit.to_owned() };
    svg += &text(-(TOP + BOTTOM) / 2.0, 16.0, "middle", " transform=\"rotate(-90)\"", &unit);
    let mut legend = LEFT;
    for (Series { name, points }, (colour, dash)) in series.iter().zip(STYLES.iter().cycle()) {
        let stroke = format!(
            "fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\" stroke-dasharray=\"{dash}\""
        );
        let line: Vec<String> = points
            .iter()
            .map(|&(length, value)| format!("{:.1},{:.1}", x(length as f64), y(value)))
            .collect();
        svg += &format!(
            "<polyline points=\"{}\" {stroke}/>\n<path d=\"M{legend:.1} 40h26\" {stroke}/>\n",
            line.join(" ")
        );
        for &(length, value) in points {
            let (at, height, tip) = (
                x(length as f64),
                y(value),
                escape(&format!("{name}, {length} words: {}", number(value))),
            );
            svg += &format!(
                "<circle cx=\"{at:.1}\" cy=\"{height:.1}\" r=\"3\" fill=\"{colour}\"><title>{tip}</title></circle>\n"
            );
        }
        svg += &text(legend + 32.0, 44.0, "start", "", name);
        legend += 56.0 + 7.0 * name.chars().count() as f64;
    }
    svg + "</svg>\n"
}

/// The plots of a comparison, each with the name of its file.
pub fn plots(comparison: &Comparison) -> Vec<(&'static str, String)> {
    let lengths = comparison.by_length();
    let series = |name: &str, value: &dyn Fn(&Group) -> Option<f64>| Series {
        name: name.to_owned(),
        points: lengths
            .iter()
            .filter_map(|(length, group)| Some((*length, value(group)?)))
            .collect(),
    };
    let costs: [(_, _, Figure); 4] = [
        ("Passive edges, without packing", "mean passive edges", |side| side.edges),
        ("Parse time, without packing", "mean milliseconds", |side| side.milliseconds),
        ("Passive edges, with packing", "mean passive edges", |side| side.packed_edges),
        ("Parse time, with packing", "mean milliseconds", |side| side.packed_milliseconds),
    ];
    let costs = PLOT_FILES.into_iter().zip(costs).filter_map(|(file, (title, unit, figure))| {
        let sides = comparison.sides.iter().enumerate();
        let all: Vec<Series> =
            sides.map(|(at, side)| series(&side.name, &|group| figure(&group.sides[at]))).collect();
        all.iter().any(|series| !series.points.is_empty()).then(|| (file, draw(title, unit, &all)))
    });
    let counts = [
        series("grammatical", &|group| Some(group.grammatical as f64)),
        series("starred", &|group| Some(group.starred as f64)),
        series("compared", &|group| Some(group.comparable as f64)),
    ];
    costs.chain([(PLOT_FILES[4], draw("Items", "number of items", &counts))]).collect()
}
