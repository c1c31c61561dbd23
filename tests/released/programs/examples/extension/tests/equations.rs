//! Pins the equations that the leptoquark enters, and checks that it decouples.

use my_mssm_extension::leptoquark::{self, Param};

#[test]
fn equations_with_the_leptoquark() {
    let text = leptoquark::model().equations();
    let is_ours = |block: &&str| block.starts_with("  div(") && block.contains("Gamma_S1");
    let ours: Vec<_> = text.split("\n\n").filter(is_ours).collect();
    insta::assert_snapshot!(ours.join("\n\n"));
}

#[test]
fn only_a_light_leptoquark_changes_y_b() -> Result<(), baryo::Error> {
    let mssm = baryo::models::mssm::model().point().solve()?.y_b;
    let mut point = leptoquark::model().point();
    let light = point.solve()?.y_b;
    let heavy = point.set(Param::m_S1, 5000.0)?.solve()?.y_b;
    assert!((light / mssm - 1.0).abs() > 0.01, "{light:e} against {mssm:e}");
    assert!((heavy / mssm - 1.0).abs() < 1e-5, "{heavy:e} against {mssm:e}");
    Ok(())
}
