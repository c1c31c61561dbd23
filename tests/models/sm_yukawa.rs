//! The trends of `sm_yukawa`.

use crate::common::assert_close;
use crate::support::{point, y_b};

fn with_phases([t, b, tau]: [f64; 3]) -> f64 {
    y_b("sm_yukawa", &[("c_im_t", t), ("c_im_b", b), ("c_im_tau", tau)])
}

#[test]
fn y_b_is_odd_in_the_imaginary_parts_and_linear_in_small_ones() {
    assert_eq!(with_phases([0.0; 3]), 0.0);
    assert_close(with_phases([-0.3, -0.2, 0.1]), -with_phases([0.3, 0.2, -0.1]), 1e-9);
    let parts = [[1e-3, 0.0, 0.0], [0.0, 1e-3, 0.0], [0.0, 0.0, 1e-5]].map(with_phases);
    assert_close(with_phases([1e-3, 1e-3, 1e-5]), parts.iter().sum(), 1e-4);
}

#[test]
fn strong_sphalerons_wash_out_the_top_but_not_the_tau() {
    let gain = |source: &str| {
        let mut point = point("sm_yukawa", &[]);
        for other in ["S_t", "S_b", "S_tau"].into_iter().filter(|other| *other != source) {
            point.off(other).unwrap();
        }
        let with_them = point.solve().unwrap().y_b;
        (point.off("strong_sphaleron").unwrap().solve().unwrap().y_b / with_them).abs()
    };
    assert!(gain("S_t") > 10.0);
    assert_close(gain("S_tau"), 1.0, 0.05);
}
