//! Parts of the report, for the cells of a notebook.

use super::{drawing, tables};
use crate::audit::Audit;
use crate::{Error, Point};
use baryo_emit::mathml::{Typeset, escape};

/// A notebook styles tables itself, and in a dark theme their text would vanish on the white cell.
const OVERRIDES: &str = "\
.baryo { margin: 0; padding: 10px 12px; }
.baryo > h3:first-of-type { margin-top: 0; }
.baryo .scroll table { color: var(--ink); table-layout: auto; }
.baryo .scroll table tbody tr { background: none; }
.baryo .scroll table :is(th, td):not(.number) { text-align: left; }
.baryo .scroll table code { color: inherit; background: none; }
";

/// The model's network and equations. A point that cannot be solved has the reason in place of the
/// network, whose lines show what the audit finds.
pub fn model(point: &mut Point) -> Result<String, Error> {
    let model = point.to_model()?;
    let network = point.audit().and_then(|audit| drawing::network(point, &audit));
    let network = network.unwrap_or_else(|error| {
        format!("<p>This point cannot be solved: {}</p>\n", escape(&error.to_string()))
    });
    Ok(cell(&format!(
        "<h3>{}: {} species, {} reactions</h3>\n<p>{}</p>\n{network}\
         <details><summary>Equations</summary>\n{}</details>\n",
        escape(model.name()),
        model.species().len(),
        model.reactions().len(),
        escape(model.description().split("\n\n").next().unwrap_or_default()),
        tables::equations(&Typeset::new(model.network())),
    )))
}

/// The findings of this point's audit, with its network and its tables.
pub fn audit(point: &mut Point, audit: &Audit) -> Result<String, Error> {
    let typeset = Typeset::new(point.to_model()?.network());
    Ok(cell(&format!(
        "<h3>The audit of {}</h3>\n{}{}<h3>Sensitivities</h3>\n{}\
         <details><summary>Sources</summary>\n{}</details>\n\
         <details><summary>Rates</summary>\n{}</details>\n",
        escape(point.model().name()),
        tables::findings(audit),
        drawing::network(point, audit)?,
        tables::sensitivities(audit, &typeset),
        tables::sources(audit),
        tables::reactions(audit, &typeset),
    )))
}

/// The report's styles hold within the cell alone, and a user's dollars start no formula in it.
fn cell(body: &str) -> String {
    let rules = include_str!("style.css").split('}').filter_map(|rule| rule.split_once('{'));
    let rules = rules.map(|(selectors, properties)| {
        let scoped = selectors.split(',').map(|selector| match selector.trim() {
            ":root" | "body" => ".baryo".to_owned(),
            selector => format!(".baryo {selector}"),
        });
        format!("{} {{{properties}}}\n", scoped.collect::<Vec<_>>().join(", "))
    });
    format!(
        "<div class=\"baryo tex2jax_ignore mathjax_ignore\">\n<style>\n{}{OVERRIDES}</style>\n{body}</div>\n",
        rules.collect::<String>()
    )
}
