//! Compiles a model with the macro, solves it at several wall velocities, and looks at a profile.

baryo::network!("examples/top.net");

fn main() -> Result<(), baryo::Error> {
    let mut point = top::model().point();
    for v_w in [0.01, 0.03, 0.1, 0.3] {
        let solution = point.set(top::Param::v_w, v_w)?.solve()?;
        println!("v_w = {v_w:<4}  Y_B = {:.6e}", solution.y_b);
    }

    let (profiles, q) = (point.profiles()?, top::model().species_index(top::Species::q)?);
    for z in [-10.0, -1.0, 0.0, 1.0] {
        println!("z = {z:>3}/GeV  n(q) = {:.4e} GeV³", profiles.densities(z)[q]);
    }
    Ok(())
}
