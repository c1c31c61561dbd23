//! Plots, read back from their SVG.

use crate::common::baryo;
use crate::common::random::Random;
use crate::fixture;
use baryo::OBSERVED_Y_B;
use baryo::plot::{self, Axis, Chart, Curve};

const PLANE: [(&str, bool); 2] = [("y_t", false), ("v_w", false)];
const BLACK_CONTOUR: &str = "stroke=\"#222222\" stroke-width=\"18\"";

fn attribute<'a>(tag: &'a str, name: &str) -> &'a str {
    tag.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

/// The points of each line whose tag has this text in it.
fn lines(svg: &str, with: &str) -> Vec<Vec<(f64, f64)>> {
    let point = |text: &str| {
        text.split_once(',').map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).unwrap()
    };
    let tags = svg.lines().filter(|tag| tag.starts_with("<polyline") && tag.contains(with));
    tags.map(|tag| attribute(tag, "points").split_whitespace().map(point).collect()).collect()
}

/// The position of the first tick label that has this text and this anchor.
fn tick(svg: &str, text: &str, anchor: &str, axis: &str) -> f64 {
    let all: Vec<_> = svg.lines().collect();
    let label = all.windows(2).find(|pair| {
        pair[1].trim_end_matches(".0") == text && attribute(pair[0], "text-anchor") == anchor
    });
    attribute(label.unwrap_or_else(|| panic!("no tick {text}"))[0], axis).parse().unwrap()
}

/// Y_B is the observed value on the circle of radius 1, and its negative at radius √3.
fn bowl([x, y]: [f64; 2]) -> ([f64; 2], Option<f64>) {
    ([x, y], (x < 1.9).then_some(OBSERVED_Y_B * (2.0 - x * x - y * y)))
}

fn grid(side: u32) -> impl Iterator<Item = [f64; 2]> {
    (0..side * side)
        .map(move |i| [i % side, i / side].map(|j| 4.0 * f64::from(j) / f64::from(side - 1) - 2.0))
}

#[track_caller]
fn assert_contours_are_circles(svg: &str, tolerance: f64) {
    let [x0, x1] = ["0", "1"].map(|text| tick(svg, text, "middle", "x"));
    let [y0, y1] = ["0", "1"].map(|text| tick(svg, text, "end", "y"));
    let solid = format!("none\" {BLACK_CONTOUR}");
    for (with, radius) in [(&*solid, 1.0), ("stroke-dasharray", 3f64.sqrt())] {
        let points: Vec<_> =
            lines(svg, with).into_iter().filter(|line| line.len() > 2).flatten().collect();
        assert!(points.len() > 20);
        for (x, y) in points {
            let found = ((x - x0) / (x1 - x0)).hypot((y - y0) / (y1 - y0));
            assert!((found - radius).abs() < tolerance, "radius {found} for {radius}");
        }
    }
}

#[test]
fn a_grid_has_the_observed_value_of_each_sign_as_a_contour() {
    let svg = plot::scan(&fixture("small"), &PLANE, grid(41).map(bowl)).unwrap();
    assert_contours_are_circles(&svg, 0.01);
    assert!(svg.contains(" failed") && svg.contains("fill=\"#B8B8B8\""));
}

#[test]
fn scattered_points_give_the_same_contours() {
    for (count, tolerance) in [(1_500, 0.06), (50_000, 0.02)] {
        let mut random = Random(count);
        let rows = (0..count).map(|_| bowl([(); 2].map(|()| random.uniform(-2.0, 2.0))));
        assert_contours_are_circles(
            &plot::scan(&fixture("small"), &PLANE, rows).unwrap(),
            tolerance,
        );
    }
}

#[test]
fn a_contour_is_not_displaced_by_a_logarithmic_colour_scale() {
    let rows = grid(9).map(|[x, y]| ([x, y], Some(OBSERVED_Y_B * (1.0 + 40.0 * (x - 0.2)))));
    let svg = plot::scan(&fixture("small"), &PLANE, rows).unwrap();
    assert!(svg.contains("\n10⁻⁹\n"), "the colour scale is not logarithmic");
    let [x0, x1] = ["0", "1"].map(|text| tick(&svg, text, "middle", "x"));
    let contour = &lines(&svg, &format!("none\" {BLACK_CONTOUR}"))[0];
    assert_eq!(contour.len(), 9);
    assert!(contour.iter().all(|(x, _)| ((x - x0) / (x1 - x0) - 0.2).abs() < 1e-3));
}

#[test]
fn a_million_rows_make_a_small_file() {
    let model = fixture("small");
    let map = plot::scan(&model, &PLANE, grid(1000).map(bowl)).unwrap();
    assert_contours_are_circles(&map, 0.01);
    let mut random = Random(1);
    let noise =
        (0..1_000_000).map(|i| ([f64::from(i)], (i % 7 > 0).then(|| random.uniform(-1e-9, 1e-9))));
    let curve = plot::scan(&model, &PLANE[..1], noise).unwrap();
    assert!(
        map.len() < 600_000 && curve.len() < 100_000,
        "{} and {} bytes",
        map.len(),
        curve.len()
    );
}

#[test]
fn a_curve_is_sorted_and_broken_where_points_failed() {
    let rows = [1e3, 1.0, 1e5, 10.0, 100.0, 1e4].map(|x| ([x], (x != 100.0).then_some(1e-10)));
    let svg = plot::scan(&fixture("small"), &[("T", true)], rows).unwrap();
    let stretches: Vec<Vec<_>> =
        lines(&svg, "#0072B2").iter().map(|line| line.iter().map(|p| p.0).collect()).collect();
    let at = |text| tick(&svg, text, "middle", "x");
    assert_eq!(stretches, [vec![at("1"), at("10")], vec![at("1000"), at("10⁴"), at("10⁵")]]);
    assert!(svg.contains("1 failed") && !svg.contains("opposite sign"));
}

#[test]
fn an_axis_has_the_unit_that_the_model_implies() {
    let model = baryo::load("mssm_paper").unwrap();
    let units = [
        ("M1", "  [GeV]"),
        ("m2_sq", "  [GeV²]"),
        ("L_w", "  [GeV⁻¹]"),
        ("m_A", "  [GeV]"),
        ("tan_beta", ""),
        ("v_w", ""),
    ];
    for (name, unit) in units {
        let svg =
            plot::scan(&model, &[(name, false)], [([1.0], Some(1e-10)), ([2.0], Some(2e-10))])
                .unwrap();
        assert!(svg.lines().any(|line| line == format!("{name}{unit}")), "{name}");
    }
}

#[test]
fn degenerate_scans_are_drawn_and_impossible_ones_refused() {
    let model = fixture("small");
    let scans: [&[[f64; 2]]; 3] =
        [&[[1.0, 1.0]], &[[0.0, 1.0], [0.0, 2.0]], &[[1.0, 1.0], [2.0, 2.0], [3.0, 3.0]]];
    for (rows, y_b) in
        scans.into_iter().flat_map(|rows| [0.0, 1e-300, -1e300].map(|y_b| (rows, y_b)))
    {
        for axes in 1..=2 {
            let svg = plot::scan(
                &model,
                &PLANE[..axes],
                rows.iter().map(|row| (&row[..axes], Some(y_b))),
            )
            .unwrap();
            assert!(!svg.contains("NaN") && !svg.contains("inf"));
        }
    }
    let error = |axes: &[(&str, bool)], row: &[f64], y_b| {
        plot::scan(&model, axes, [(row, y_b)]).unwrap_err().to_string()
    };
    assert!(error(&PLANE, &[1.0, 1.0], None).contains("no point was solved"));
    assert!(error(&PLANE, &[1.0], Some(1.0)).contains("row 1 has 1 values for 2 axes"));
    assert!(error(&[("T", true)], &[0.0], Some(1.0)).contains("logarithmic"));
    assert!(error(&[("T", true); 3], &[1.0; 3], Some(1.0)).contains("one or two"));
}

#[test]
fn labels_stay_text() {
    let hostile = "</text><script>\"&\u{0}\n<a _{<b>} _{";
    let chart = Chart::new(Axis::linear(hostile).unit(hostile), Axis::log(hostile)).title(hostile);
    let svg = chart.curve(Curve::new(hostile, [(0.0, 1.0), (1.0, 2.0)])).to_svg().unwrap();
    assert_eq!(svg.matches("&lt;/text&gt;&lt;script&gt;&quot;&amp;  &lt;a ").count(), 5);
    assert!(!svg.contains("<script") && !svg.contains("<b>") && !svg.contains('\0'));
}

#[test]
fn solve_plots_the_profiles() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("profiles.svg");
    let run = baryo(&["solve", "tests/cases/top_yukawa.net", "--plot", file.to_str().unwrap()]);
    assert!(run.stdout.starts_with("Y_B = "));
    let svg = std::fs::read_to_string(file).unwrap();
    assert!(
        ["z  [GeV⁻¹]", "GeV³]", "Chemical potentials", "q1, q2"]
            .iter()
            .all(|text| svg.contains(text))
    );
    assert_eq!(baryo(&["solve", "mssm_paper", "--plot", "plot.png"]).status, 2);
}

#[test]
fn the_largest_chemical_potential_is_drawn_however_rare_its_species() {
    let mut point = baryo::load("mssm_paper").unwrap().point();
    for source in [1e-3, 1.0] {
        let profiles = point.set("c_S_st", source).unwrap().profiles().unwrap();
        assert!(baryo::plot::profiles(&profiles).unwrap().contains("sq ÷ 10"));
    }
}
