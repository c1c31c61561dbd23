baryo::network!("error_in_file.net");

fn main() {
    let _ = broken::model();
}
