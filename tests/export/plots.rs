//! Plots, read back from their SVG.

use crate::common::baryo;
use crate::common::random::Random;
use crate::fixture;
use baryo::OBSERVED_Y_B;
use baryo::plot::{self, Axis, Chart, Curve, Figure, Label, ScanPlot};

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
fn an_axis_has_the_symbol_and_the_unit_that_the_model_implies() {
    let model = baryo::load("mssm_paper").unwrap();
    let units = [
        ("M1", "M_1  [GeV]"),
        ("m2_st_R", "m_t̃_R^2  [GeV²]"),
        ("L_w", "L_w  [GeV⁻¹]"),
        ("mu", "μ  [GeV]"),
        ("phi_mu", "ϕ_μ  [rad]"),
        ("tan_beta", "tan β"),
        ("delta_beta", "Δβ"),
        ("scale(yukawa_t)", "factor on yukawa_t"),
        ("scale(S_Hino)", "factor on S_H̃"),
    ];
    for (name, title) in units {
        let svg =
            plot::scan(&model, &[(name, false)], [([1.0], Some(1e-10)), ([2.0], Some(2e-10))])
                .unwrap();
        assert!(svg.lines().any(|line| line == title), "{name}");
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
        ["z  [GeV⁻¹]", "GeV³]", "Chemical potentials", "q_1, q_2"]
            .iter()
            .all(|text| svg.contains(text))
    );
    assert_eq!(baryo(&["solve", "mssm_paper", "--plot", "plot.jpg"]).status, 2);
}

#[test]
fn the_largest_chemical_potential_is_drawn_however_rare_its_species() {
    let mut point = baryo::load("mssm_paper").unwrap().point();
    for source in [1e-3, 1.0] {
        let profiles = point.set("c_S_st", source).unwrap().profiles().unwrap();
        assert!(baryo::plot::profiles(&profiles).unwrap().contains("q̃ ÷ 10"));
    }
}

/// Y_B is x times the observed value, within a band from half of that to twice it.
fn banded() -> ScanPlot {
    let y_b = |x: f64| if x == 3.0 { f64::NAN } else { x * OBSERVED_Y_B };
    let x = [1.0, 2.0, 3.0, 4.0, 5.0];
    let plot = ScanPlot::new(&fixture("small"), &PLANE[..1], x.map(|x| ([x], Some(y_b(x)))));
    plot.unwrap().band("68%", x.map(|x| (x, y_b(x) / 2.0, 2.0 * y_b(x))))
}

#[test]
fn a_band_lies_between_its_edges_on_the_axis_of_the_ratio() {
    let svg = banded().ratio(true).figure().unwrap().to_svg();
    assert!(svg.contains("\nY_B/Y_B^obs\n") && svg.contains("\n68%\n"));
    let [y2, y4] = ["2", "4"].map(|text| tick(&svg, text, "end", "y"));
    let veils = lines(&svg.replace("<polygon", "<polyline"), "fill-opacity");
    assert_eq!(veils.len(), 3, "one on each side of the gap, and the key");
    for (veil, edges) in veils.iter().zip([[0.5, 1.0, 4.0, 2.0], [2.0, 2.5, 10.0, 8.0]]) {
        for (&(_, y), edge) in veil.iter().zip(edges) {
            assert!((2.0 + 2.0 * (y - y2) / (y4 - y2) - edge).abs() < 0.02, "{y} for {edge}");
        }
    }
    let map = ScanPlot::new(&fixture("small"), &PLANE, grid(3).map(bowl)).unwrap();
    assert!(map.band("", []).figure().unwrap_err().to_string().contains("one varied parameter"));
}

#[test]
fn a_parameter_in_place_of_the_asymmetry_has_no_observed_level() {
    let model = baryo::load("mssm_paper").unwrap();
    for axes in [&[("v_w", false)][..], &[("v_w", false), ("T", false)]] {
        let rows = grid(3).map(|at| (at[..axes.len()].to_vec(), Some(200.0 + at[0])));
        let plot = ScanPlot::new(&model, axes, rows).unwrap().showing("M2");
        let svg = plot.figure().unwrap().to_svg();
        assert!(svg.contains("\nM_2  [GeV]\n") && !svg.contains("observed"));
    }
}

#[test]
fn the_pixels_of_a_png_are_where_the_svg_has_its_shapes() {
    let figure = banded().ratio(true).figure().unwrap();
    let (svg, file) = (figure.to_svg(), figure.to_png().unwrap());
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let row = reader.next_frame(&mut pixels).unwrap().line_size;
    let colour = |x: &str, y: &str| {
        let at = [tick(&svg, x, "middle", "x") + 20.0, tick(&svg, y, "end", "y")];
        let [x, y] = at.map(|units| (units / 10.0 * 300.0 / 96.0) as usize);
        [0, 1, 2].map(|channel| i32::from(pixels[y * row + 4 * x + channel]))
    };
    // A fifth of the blue #0072B2 on white.
    let veiled = colour("4", "6").into_iter().zip([204, 227, 240]);
    assert!(veiled.clone().all(|(found, due)| (found - due).abs() <= 1), "{veiled:?}");
    assert_eq!([colour("4", "4"), colour("2", "8")], [[0x00, 0x72, 0xb2], [255; 3]]);
}

#[test]
fn the_extension_chooses_the_kind_of_file() {
    let (folder, figure) = (tempfile::tempdir().unwrap(), banded().figure().unwrap());
    for (name, start) in [("a.svg", &b"<svg"[..]), ("a.PDF", b"%PDF"), ("a.png", b"\x89PNG")] {
        figure.save(folder.path().join(name)).unwrap();
        assert!(std::fs::read(folder.path().join(name)).unwrap().starts_with(start));
    }
    let error = figure.save(folder.path().join("a.eps")).unwrap_err().to_string();
    assert!(error.contains(".svg, .pdf or .png") && !folder.path().join("a.eps").exists());
    let many = vec![Chart::new(Axis::linear(""), Axis::linear("")); 200];
    assert!(Figure::panels(&many, 10).unwrap().to_png().is_err());
}

#[test]
fn a_label_for_matplotlib_keeps_text_out_of_its_mathematics() {
    let label = Label::from("$5 for Y_{B}, ").then(Label::symbol(r"\tilde t_R").unwrap());
    assert_eq!(label.to_mathtext(), r"\$5 for $Y_{B}$, $\tilde{t}_{R}$");
    assert!(Label::symbol(r"\input{x}").is_err());
}
