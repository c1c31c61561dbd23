//! Small networks, and ways to look into an audit.

use baryo::Point;
use baryo::audit::{Audit, Pair, Reaction};

/// A model of these statements and of plain species, with a source on `a`, which is n_left.
/// τ_diff is 100/GeV unless the statements declare species with another D.
pub fn network(plain_species: &str, statements: &str) -> Point {
    let species = plain_species.split_whitespace();
    let species: String =
        species.map(|name| format!("species!({name} : k = 1, D = 1);\n")).collect();
    let text = format!(
        "model!(small); param!(T = 100); wall!(velocity = 0.1, width = 1);
         source!(a : exp(-z^2), name = S); sphaleron!(a : 5e-4, washout = 15/4, entropy = 5e7);
         {species} {statements}"
    );
    baryo::parse(&text).unwrap().point()
}

pub fn mssm() -> Point {
    baryo::load("mssm_paper").unwrap().point()
}

#[track_caller]
pub fn pair<'a>(audit: &'a Audit, species: [&str; 2]) -> &'a Pair {
    audit
        .pairs
        .iter()
        .find(|pair| species.iter().all(|s| pair.species.iter().any(|p| p == s)))
        .unwrap()
}

#[track_caller]
pub fn reaction<'a>(audit: &'a Audit, name: &str) -> &'a Reaction {
    audit.reactions.iter().find(|reaction| reaction.name == name).unwrap()
}

/// The rank of small integer vectors, by elimination modulo a prime.
pub fn rank(mut rows: Vec<Vec<i64>>) -> usize {
    const PRIME: i64 = 2_147_483_647;
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(lead) = row.iter().position(|x| x % PRIME != 0) else { continue };
        for other in &mut rows {
            let factor = other[lead];
            other
                .iter_mut()
                .zip(&row)
                .for_each(|(x, y)| *x = (*x * row[lead] - factor * y) % PRIME);
        }
        rank += 1;
    }
    rank
}
