baryo::network! {
    model!(broken);
    charges!(Y);
    param!(Gamma_Y = 2.3);
    species!(q : k = 6, D = 0.06, Y = 1/6);
    species!(t_R : k = 3, D = 0.06, Y = 2/3);
    species!(H : k = 4, D = 1.1, Y = 1/2);
    source!(H : exp(-z^2));
    wall!(velocity = 0.05, width = 0.25);
    sphaleron!(q : 4.4e-4, washout = 15/4, entropy = 4.7e7);

    reaction!(0.5 q <=> H : Gamma_Y);
    reaction!(q <=> q : Gamma_Y);
}

fn main() {
    let mut point = broken::model().point();
    let _ = point.set(broken::Param::Gamma_Y, 1.0);
}
