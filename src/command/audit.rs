//! `baryo audit`.

mod layout;
pub mod text;

use crate::command::output::{self, Outcome};
use crate::command::point_args::{PointArgs, SolverArgs, warn_of_solution};
use baryo::Point;
use baryo::audit::{Audit, Using};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    #[command(flatten)]
    solver: SolverArgs,
    /// Also differentiate Y_B by these parameters, or by all
    #[arg(long, value_name = "PARAM", num_args = 0.., value_delimiter = ',')]
    derivatives: Option<Vec<String>>,
    /// Also find the reactions that can be dropped within this relative change of Y_B
    #[arg(long, value_name = "TOL", value_parser = share)]
    droppable: Option<f64>,
    /// Show only what needs no solve: conserved charges, the graph and written equations
    #[arg(long, conflicts_with_all = ["derivatives", "droppable"])]
    structure: bool,
    /// Only decide whether reactions in equilibrium force a relation, such as "t_R = st_R"
    #[arg(long, value_name = "RELATION", conflicts_with_all = ["derivatives", "droppable", "structure"])]
    prove: Option<String>,
    /// The proof may use this group or reaction (repeatable)
    #[arg(long, value_name = "GROUP", requires = "prove")]
    using: Vec<String>,
    /// The proof may use these reactions [default: symmetric]
    #[arg(long, value_enum, requires = "prove", conflicts_with = "using")]
    among: Option<Among>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Among {
    /// Those with a rate ahead of the wall
    Symmetric,
    /// Those with a rate behind the wall
    Broken,
    /// Those with τ_diff/τ_eq > 1
    Fast,
}

pub fn run(args: &Args) -> Outcome {
    let mut point = args.point.load()?;
    args.solver.apply(&mut point)?;
    let report = if let Some(relation) = &args.prove {
        let names: Vec<_> = args.using.iter().map(String::as_str).collect();
        let using = match args.among {
            _ if !names.is_empty() => Using::Named(&names),
            None | Some(Among::Symmetric) => Using::Symmetric,
            Some(Among::Broken) => Using::Broken,
            Some(Among::Fast) => Using::Fast,
        };
        let proof = point.prove(relation, using)?;
        if args.json { proof.to_json() } else { text::proof(&proof) }
    } else if args.structure {
        let structure = point.structure()?;
        if args.json { structure.to_json() } else { text::structure(&structure) }
    } else {
        let audit = audit(&mut point, args)?;
        warn_of_solution(&mut point);
        if args.json { audit.to_json() } else { text::audit(&audit) }
    };
    output::print(&format!("{}\n", report.trim_end()))
}

fn audit(point: &mut Point, args: &Args) -> Result<Audit, baryo::Error> {
    let mut audit = point.audit()?;
    if let Some(params) = &args.derivatives {
        audit = audit.with_derivatives(match params.is_empty() {
            true => point.derivatives()?,
            false => {
                params.iter().map(|param| point.derivative(param)).collect::<Result<_, _>>()?
            }
        });
    }
    if let Some(tolerance) = args.droppable {
        audit = audit.with_droppable(point.droppable(tolerance)?);
    }
    Ok(audit)
}

fn share(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|&value| value > 0.0 && value < 1.0);
    value.ok_or_else(|| "expected a number between 0 and 1, such as 0.01 for 1%".to_owned())
}
