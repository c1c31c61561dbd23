//! The HTML report.

use crate::common::baryo;
use crate::{every_model, fixture};
use baryo::report;
use baryo_emit::mathml::escape;

#[test]
fn every_model_gives_a_page_that_loads_nothing() {
    for model in every_model() {
        let page = report::html(&mut model.point(), &[]).unwrap();
        let links = page.matches(" href=\"").count();
        assert_eq!(links, page.matches(" href=\"#").count());
        for banned in ["<script", "<img", "<link", "url(", "NaN"] {
            assert!(!page.contains(banned), "{banned} in {model:?}");
        }
        assert!(page.contains(concat!("baryo ", env!("CARGO_PKG_VERSION"))));
        assert!(model.params().all(|name| page.contains(&format!("<code>{name}</code>"))));
    }
}

#[test]
fn the_findings_lead_and_the_drawing_follows_the_audit() {
    let mut point = baryo::load("mssm_paper").unwrap().point();
    let audit = point.off("supergauge").unwrap().audit().unwrap();
    let page = report::html(&mut point, &[]).unwrap();
    let first = page.split("<section").nth(1).unwrap();
    assert!(audit.findings.iter().all(|finding| first.contains(&escape(finding))));
    for reaction in &audit.reactions {
        let class = format!("{:?}", reaction.status).to_lowercase();
        assert!(page.contains(&format!("<g class=\"link {class}\"><title>{}: ", reaction.name)));
    }
    assert!(page.contains("<g class=\"species heavy\"><title>sq</title>"));
}

#[test]
fn a_large_network_is_drawn_inside_its_frame() {
    let model = baryo::parse(
        "model!(chain);
         family!(i in 0..=99 { species!(s[i] : k = 1, D = 1); });
         family!(i in 0..=87 { reaction!(s[i] <=> s[i + 1] + s[i + 2] : 0.1); });
         source!(s0 : exp(-z^2));
         wall!(velocity = 0.1, width = 1);
         sphaleron!(s1 : 1e-4, washout = 1, entropy = 1);",
    );
    let page = report::html(&mut model.unwrap().point(), &[]).unwrap();
    let drawing =
        page.split("<svg class=\"network\"").nth(1).unwrap().split("</svg>").next().unwrap();
    let after =
        |key: &'static str| drawing.split(key).skip(1).map(|rest| rest.split('"').next().unwrap());
    let size: Vec<f64> =
        after("viewBox=\"0 0 ").next().unwrap().split(' ').map(|x| x.parse().unwrap()).collect();
    assert_eq!(after("<text x=\"").count(), 100);
    for (key, size) in [(" x=\"", size[0]), (" y=\"", size[1])] {
        assert!(after(key).all(|value| (0.0..size).contains(&value.parse::<f64>().unwrap())));
    }
}

#[test]
fn notes_and_names_stay_text() {
    let page = report::html(&mut fixture("awkward").point(), &[("<i>", "a & \"b\"")]).unwrap();
    assert!(page.contains("<dt>&lt;i&gt;</dt><dd><code>a &amp; &quot;b&quot;</code>"));
    assert!(page.contains("&lt;b&gt;bold&lt;/b&gt; &amp;amp;") && !page.contains("<b>bold"));
}

#[test]
fn the_command_records_its_inputs_and_keeps_the_old_file_on_failure() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("report.html");
    let run = |set| {
        baryo(&[
            "report",
            "mssm_paper",
            "--fast",
            "supergauge",
            "--set",
            set,
            "--out",
            file.to_str().unwrap(),
        ])
    };
    assert_eq!(run("tan_beta=5").status, 0);
    assert_eq!(run("v_w=2").status, 1);
    let page = std::fs::read_to_string(&file).unwrap();
    assert!(page.contains("baryo report mssm_paper --fast supergauge --set tan_beta=5"));
    assert!(page.contains("<code>tan_beta</code></td><td class=\"number\">5</td>"));
}
