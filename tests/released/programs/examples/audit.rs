//! Do the Yukawa reactions alone keep the top and the stop in equilibrium?

use baryo::audit::Using;

fn main() -> Result<(), baryo::Error> {
    let mut point = baryo::load("mssm_paper")?.point();
    point.off("supergauge")?;

    // They would, if they were all fast.
    let proof = point.prove("t_R = st_R", Using::Named(&["yukawa_t"]))?;
    for step in proof.chain.iter().flat_map(|chain| &chain.steps) {
        println!("{:+} × ({})", step.coefficient, step.equation);
    }

    // But some are not.
    for bottleneck in point.audit()?.bottlenecks.iter().filter(|b| b.ratio > 0.0) {
        println!("{}", bottleneck.explanation);
    }

    let droppable = point.droppable(0.01)?;
    println!("{} reactions change Y_B by less than 1% together.", droppable.reactions.len());
    println!("dY_B/d tan β = {:.3e}", point.derivative("tan_beta")?.derivative);
    Ok(())
}
