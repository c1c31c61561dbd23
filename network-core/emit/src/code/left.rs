//! n_left as numbers.

use baryo_ir::kernel::{Constants, Kernel, Memo};
use baryo_ir::lower::{External, Interpreter, Program};
use baryo_ir::network::{Combination, Network, Slot};

/// The weight of each density in n_left, at the model's default parameters. One that has no value
/// there, or that depends on z, is left out.
pub fn default_left(network: &Network) -> Combination<f64> {
    if network.has_fixed_left() {
        return network
            .sphaleron
            .left
            .iter()
            .map(|term| (term.species, term.coefficient))
            .collect();
    }
    let program = Program::new(network);
    let (layout, unknown): (_, External) = (program.layout.clone(), |_| f64::NAN);
    let (mut constants, mut memos) = (Constants::new(&layout), vec![Memo::default(); layout.memos]);
    let kernel = Interpreter::new(program, vec![unknown; network.externals.len()]);
    kernel.constants(&vec![None; layout.params.len()], &mut memos, constants.values_mut());
    let weights =
        constants.left_weights(&layout).map(|(i, weight)| (i, weight / constants[Slot::K][i]));
    let is_constant = network.left_weights().into_iter().map(|term| !network.is_profile(&term.1));
    let weights =
        weights.zip(is_constant).filter(|(term, is_constant)| *is_constant && term.1.is_finite());
    weights.map(|entry| entry.0).collect()
}
