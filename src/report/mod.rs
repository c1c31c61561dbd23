//! One point of a model as a web page that works offline.
//!
//! ```
//! let page = baryo::report::html(&mut baryo::load("mssm_paper")?.point(), &[("Author", "me")])?;
//! assert!(page.starts_with("<!DOCTYPE html>"));
//! # Ok::<(), baryo::Error>(())
//! ```

mod drawing;
mod layout;
pub mod notebook;
mod tables;

use crate::audit::Audit;
use crate::plot::{self, scientific};
use crate::{Error, OBSERVED_Y_B, Point};
use baryo_emit::mathml::{Typeset, escape};
use tables::VERSION;

/// Solves and audits a point, and gives the page. It has no scripts and loads nothing.
///
/// `notes` are labelled lines of plain text for the section of inputs, such as the command.
pub fn html(point: &mut Point, notes: &[(&str, &str)]) -> Result<String, Error> {
    let (audit, profiles, rates) = (point.audit()?, point.profiles()?, point.rates()?);
    let model = point.to_model()?;
    let (network, name) = (model.network(), escape(model.name()));
    let typeset = Typeset::new(network);
    let warnings = point
        .warnings()
        .into_iter()
        .map(|text| format!("<p class=\"warning\">Warning: {}</p>\n", escape(text)));
    let warnings: String = warnings.collect();
    let figure = format!(
        "<figure>{}<figcaption>The plasma ahead of the wall is on the left, and the wall is shaded. \
         The axis is linear in the wall and logarithmic outside it.</figcaption></figure>\n",
        plot::profiles(&profiles)?
    );
    let sections = [
        ("Findings", tables::findings(&audit)),
        ("Network", drawing::network(point, &audit)?),
        ("Profiles", figure),
        ("Sources", tables::sources(&audit)),
        ("Sensitivities", tables::sensitivities(&audit, &typeset)),
        ("Rates", tables::reactions(&audit, &typeset) + &tables::species(&rates, &typeset)),
        ("Equations", tables::equations(&typeset)),
        ("Inputs", tables::inputs(point, &model, notes)),
    ];
    let links = sections
        .iter()
        .map(|(title, _)| format!("<a href=\"#{}\">{title}</a>\n", title.to_lowercase()));
    let bodies = sections.iter().map(|(title, body)| {
        format!("<section id=\"{}\">\n<h2>{title}</h2>\n{body}</section>\n", title.to_lowercase())
    });
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{name}: baryo report</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <header>\n<h1>{name}</h1>\n<p>{summary}</p>\n{result}{warnings}<nav>\n{links}</nav>\n</header>\n\
         {bodies}<footer>Made with baryo {VERSION}.</footer>\n</body>\n</html>\n",
        style = include_str!("style.css"),
        summary = escape(model.description().split("\n\n").next().unwrap_or_default()),
        result = result(&audit),
        links = links.collect::<String>(),
        bodies = bodies.collect::<String>(),
    ))
}

/// Y_B beside the observed value.
fn result(audit: &Audit) -> String {
    let ratio = audit.y_b / OBSERVED_Y_B;
    let accuracy = if audit.near_zero {
        "it is almost zero, so its digits mean little".to_owned()
    } else {
        format!("relative numerical error {}", scientific(audit.error, 1))
    };
    let sign = if ratio < 0.0 { ", but negative" } else { "" };
    format!(
        "<div class=\"result\">\n\
         <div><b id=\"yield\"><i>Y<sub>B</sub></i> = {}</b><span>{accuracy}</span></div>\n\
         <div><b id=\"ratio\">{} ×</b><span>the observed {}{sign}</span></div>\n\
         <div><b><i>τ</i><sub>diff</sub> = {} GeV⁻¹</b><span>the time spent ahead of the wall</span></div>\n\
         </div>\n",
        scientific(audit.y_b, 4),
        scientific(ratio.abs(), 3),
        scientific(OBSERVED_Y_B, 2),
        scientific(audit.diffusion_time, 3),
    )
}
