//! A cactus plot in SVG: for each solver, the sorted times of the files that it solved.

use super::results::Results;

const LEFT: f64 = 70.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 430.0;
/// The logarithmic time axis starts at a millisecond.
const LOWEST_DECADE: i32 = -3;
/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; 5] = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00"];

struct Axes {
    files: usize,
    highest_decade: i32,
}

impl Axes {
    fn x(&self, solved: usize) -> f64 {
        LEFT + (RIGHT - LEFT) * solved as f64 / self.files as f64
    }

    fn y(&self, seconds: f64) -> f64 {
        let decades = (seconds.log10() - f64::from(LOWEST_DECADE)).max(0.0);
        BOTTOM - (BOTTOM - TOP) * decades / f64::from(self.highest_decade - LOWEST_DECADE)
    }

    fn draw(&self) -> String {
        let mut svg = String::new();
        for decade in LOWEST_DECADE..=self.highest_decade {
            let seconds = 10_f64.powi(decade);
            let y = self.y(seconds);
            svg += &line(&[(LEFT, y), (RIGHT, y)], "#ddd", 1);
            svg += &label(LEFT - 8.0, y + 4.0, "end", &format!("{seconds} s"));
        }
        for solved in (0..=self.files).step_by(self.files.div_ceil(10)) {
            let x = self.x(solved);
            svg += &line(&[(x, TOP), (x, BOTTOM)], "#ddd", 1);
            svg += &label(x, BOTTOM + 18.0, "middle", &solved.to_string());
        }
        svg + &label(
            f64::midpoint(LEFT, RIGHT),
            BOTTOM + 40.0,
            "middle",
            "files solved within that time each",
        )
    }
}

pub(super) fn plot(results: &Results) -> String {
    let highest_decade = (results.timeout_seconds.log10().ceil() as i32).max(LOWEST_DECADE + 1);
    let axes = Axes { files: results.files.len().max(1), highest_decade };
    let mut svg = String::from(concat!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 480" font-family="sans-serif" font-size="13">"#,
        "\n<rect width=\"780\" height=\"480\" fill=\"white\"/>\n",
    ));
    svg += &axes.draw();
    for (index, solver) in results.solvers.iter().enumerate() {
        let runs = results.files.iter().filter_map(|file| file.runs.get(&solver.name));
        let mut times: Vec<_> = runs.filter(|run| run.is_solved()).map(|run| run.seconds).collect();
        times.sort_by(f64::total_cmp);
        let points: Vec<_> =
            times.iter().zip(1..).map(|(&time, rank)| (axes.x(rank), axes.y(time))).collect();
        let (colour, y) = (COLOURS[index % COLOURS.len()], TOP + 10.0 + 22.0 * index as f64);
        svg += &line(&points, colour, 2);
        svg += &line(&[(RIGHT + 12.0, y), (RIGHT + 36.0, y)], colour, 2);
        svg +=
            &label(RIGHT + 42.0, y + 4.0, "start", &format!("{} ({})", solver.name, times.len()));
    }
    svg + "</svg>\n"
}

fn line(points: &[(f64, f64)], colour: &str, width: u32) -> String {
    let points = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ");
    format!(
        "<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n"
    )
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{text}</text>\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solved_files_are_plotted_and_names_escaped() {
        let mut results = Results::sample();
        results.solvers[1].name = "<a&b>".into();
        let svg = plot(&results);
        assert!(svg.contains(r#"points="253.3,122.5 436.7,60.8""#), "{svg}");
        assert!(svg.contains("&lt;a&amp;b&gt; (0)"));
    }
}
