//! `--shard` and `merge`.

use crate::common::folder::Folder;

const SCAN: &str = "scan toy.net --points p.csv --sample Gamma=1:3 --samples 2";

/// Ten points, in 1.csv to `count`.csv.
fn sharded(count: usize) -> Folder {
    let folder = Folder::new();
    folder.write("p.csv", "S0,note\n1,\"a\nb\"\n2,\nx,\n4,\n5,\n");
    for shard in 1..=count {
        folder.ok(&format!("{SCAN} --shard {shard}/{count} --out {shard}.csv"));
    }
    folder
}

#[test]
fn merged_shards_are_the_whole_scan() {
    for count in [1, 3, 12] {
        let folder = sharded(count);
        let names: String = (1..=count).rev().map(|shard| format!(" {shard}.csv")).collect();
        folder.ok(&format!("{SCAN} --out whole.csv"));
        assert_eq!(folder.ok(&format!("merge{names} 1.csv.scan.json")), folder.read("whole.csv"));
        folder.ok(&format!("merge{names} --out all.csv"));
        assert_eq!(folder.read("all.csv.scan.json"), folder.read("whole.csv.scan.json"));
        folder.fails(&format!("merge{names} --out all.csv"), 1, "all.csv exists");
        assert_eq!(
            folder.ok(&format!("{SCAN} --shard 0/{count}")),
            folder.read(&format!("{count}.csv"))
        );
    }
}

#[test]
fn missing_repeated_and_foreign_points_are_named() {
    let folder = sharded(3);
    folder.fails("merge 1.csv 3.csv --out all.csv", 1, "missing: points 4 to 6 (shard 2/3)");
    assert!(!folder.path("all.csv").exists());
    folder.fails("merge 1.csv", 1, "missing: points 4 to 10 (shards 2/3 to 3/3)");
    folder.fails("merge 1.csv 2.csv 2.csv 3.csv", 1, "repeated: points 4 to 6 (again in 2.csv)");
    folder.ok(&format!("{SCAN} --shard 2/3 --seed 1 --out other.csv"));
    folder.fails("merge 1.csv other.csv 3.csv", 1, "it has 1 for --seed, not 0");

    let (merge, last) = ("merge 1.csv 2.csv 3.csv", folder.read("3.csv"));
    let lines: Vec<_> = last.split_inclusive('\n').collect();
    for (kept, message) in [
        (&[0, 1, 2, 4][..], "has only 3 of 4 rows"),
        (&[0, 1, 2, 3, 4, 4], "has 5 rows for 4 points"),
        (&[0, 1, 2, 2, 4], "has been changed"),
    ] {
        folder.write("3.csv", kept.iter().map(|&line| lines[line]).collect::<String>());
        folder.fails(merge, 1, message);
    }
    let mut record: serde_json::Value = folder.read("3.csv.scan.json").parse().unwrap();
    record["sha256"].take();
    folder.write("3.csv.scan.json", record.to_string());
    folder.write("3.csv", lines[..3].concat());
    folder.fails(merge, 1, "missing: points 9 to 10 (3.csv is unfinished");
    record["format"] = 2.into();
    folder.write("3.csv.scan.json", record.to_string());
    folder.fails(merge, 1, "a later release");
}

#[cfg(unix)]
#[test]
fn the_slurm_example_gives_shards_that_merge() {
    let folder = Folder::new();
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_baryo")).parent().unwrap();
    let search_path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    for task in ["1", "2", "2"] {
        let mut script = std::process::Command::new("bash");
        script.arg(crate::common::path("examples/scan.slurm")).current_dir(folder.path(""));
        script.envs([("PATH", &*search_path), ("SHARDS", "2"), ("SAMPLES", "9")]);
        assert!(script.env("SLURM_ARRAY_TASK_ID", task).status().unwrap().success());
    }
    assert_eq!(folder.ok("merge shards/1.csv shards/2.csv").matches(",ok\n").count(), 9);
}

#[cfg(unix)]
#[test]
fn the_slurm_example_depends_on_the_job_without_its_cluster() {
    let example = std::fs::read_to_string(crate::common::path("examples/scan.slurm")).unwrap();
    let usage: Vec<_> = example.lines().filter_map(|line| line.strip_prefix("#     ")).collect();
    for reply in ["42", "42;north"] {
        let mock = format!("sbatch() {{ [ $1 = --parsable ] && echo '{reply}' || echo \"$1\"; }}");
        let script = format!("{mock}\n{}", usage.join("\n"));
        let output = std::process::Command::new("bash").args(["-c", &script]).output().unwrap();
        assert_eq!(output.stdout, b"--dependency=afterok:42\n");
    }
}
