//! Prints the numbers of an exported `model.rs`. The arguments are names and values, in turn.

mod model;

fn main() -> Result<(), String> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let set: Vec<_> = words.chunks(2).map(|pair| (&*pair[0], pair[1].parse().unwrap())).collect();
    let point = model::Point::new(&set)?;
    let print = |key: &str, values: &[f64]| values.iter().for_each(|x| println!("{key} {x:e}"));
    point.params.iter().for_each(|(name, value)| print(&format!("param:{name}"), &[*value]));
    print("k", &point.k);
    print("D", &point.D);
    print("wall", &[point.velocity, point.width]);
    print("sphaleron", &[point.sphaleron_rate, point.washout, point.entropy, point.prefactor]);
    for z in [-1e3, -0.11, 0.0, 0.23, 1e3] {
        print("L", &point.matrix(z)?.concat());
        print("S", &point.source(z)?);
    }
    Ok(())
}
