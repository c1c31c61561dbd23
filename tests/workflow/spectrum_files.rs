//! Files that are packed, hold events, or hold several spectra.

use crate::common::folder::{Folder, column, numbers};
use crate::spectra::{EXAMPLE, MSSM, expect, read};

const TWO: &str = include_str!("../faults/two_points.slha");

/// A gzip member with one stored block, made without the library that reads it.
fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let bytes = bytes.as_ref();
    let len = u16::try_from(bytes.len()).unwrap();
    let crc = !bytes.iter().fold(u32::MAX, |crc, &byte| {
        (0..8).fold(crc ^ u32::from(byte), |crc, _| (crc >> 1) ^ (0xedb8_8320 * (crc & 1)))
    });
    let header = b"\x1f\x8b\x08\0\0\0\0\0\0\xff\x01";
    let (sizes, sums) =
        ([len, !len].map(u16::to_le_bytes), [crc, len.into()].map(u32::to_le_bytes));
    [header, sizes.as_flattened(), bytes, sums.as_flattened()].concat()
}

fn event_file(events: usize) -> String {
    let event = "<event>\n 2 1 1.0 91.0 0.007 0.118\n 1 7\n</event>\n".repeat(events);
    format!(
        "<LesHouchesEvents version=\"3.0\">\n<header>\n<slha>\n{EXAMPLE}</slha>\n\
         <MGRunCard>\n 3 3 = private\n</MGRunCard>\n</header>\n<init>\n</init>\n{event}"
    )
}

#[test]
fn gzip_and_event_files_give_the_values_of_the_plain_one() {
    let values = |bytes: &[u8]| -> Vec<_> {
        read(MSSM, bytes).unwrap().1.values.into_iter().map(|value| value.value).collect()
    };
    let (start, end) = EXAMPLE.split_at(500);
    let large = event_file(400_000);
    assert!(large.len() > 16 << 20);
    let files =
        [gzip(EXAMPLE), [gzip(start), gzip(end)].concat(), large.into(), gzip(event_file(3))];
    files.iter().for_each(|file| assert_eq!(values(file), values(EXAMPLE.as_bytes())));
}

#[test]
fn a_damaged_or_otherwise_packed_file_is_named() {
    let packed = gzip(EXAMPLE);
    let mut altered = packed.clone();
    altered[packed.len() - 6] ^= 1;
    let tar = [&[b'x'; 257][..], b"ustar\0\n", EXAMPLE.as_bytes()].concat();
    for (bytes, message) in [
        (&packed[..packed.len() / 2], "gzip data are damaged or cut short"),
        (&altered, "gzip data are damaged"),
        (b"\xfd7zXZ\0 data", "packed by xz; unpack it first"),
        (&gzip(tar), "packed by tar"),
    ] {
        let error = read(MSSM, bytes).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn each_spectrum_of_a_file_has_its_row() {
    let folder = Folder::new();
    let unmarked = TWO.replace("ENDOFPARAMETERPOINT\n", "");
    let files = [
        TWO.into(),
        gzip(TWO),
        TWO.replace("BLOCK SPINFO\n 1 mine\n", "").into(),
        unmarked.clone().into(),
        format!("BLOCK DCINFO\n{unmarked}").into(),
        unmarked.replace("BLOCK SPINFO\n 1 mine\n", "").replace("Q= 900", "Q= 1000").into(),
    ];
    for file in files {
        folder.write("two", file);
        folder.fails("solve mssm --slha two", 1, "two holds 2 spectra; scan them all, or name one");
        let table = folder.ok("scan mssm --slha two --set phi_mu=1 --column mu");
        assert_eq!(column(&table, "file"), ["two#1", "two#2"]);
        assert_eq!(numbers(&table, "mu"), [200.0, 400.0]);
    }
    let second = folder.run("solve mssm --slha two#2 --set phi_mu=1 --json").json();
    assert_eq!(second["Y_B"], numbers(&folder.ok("scan mssm --slha two --set phi_mu=1"), "Y_B")[1]);
    folder.fails("solve mssm --slha two#3", 1, "its spectra count from 1 to 2");
    let before = folder.read("two");
    assert!(
        !folder.command("export mssm --slha two#1 --out two").output().unwrap().status.success()
    );
    assert_eq!(folder.read("two"), before);
}

#[test]
fn a_folder_s_spectra_are_sharded_and_a_bad_one_spoils_no_other() {
    let folder = Folder::new();
    folder.write("in/a", format!("BLOCK SPINFO\n 4 No vacuum\nENDOFPARAMETERPOINT\n{TWO}"));
    folder.write("in/b", EXAMPLE);
    folder.write("in/c", TWO);
    let scan = "scan mssm --slha in --vary T=90:100:2 --column mu";
    let table = folder.ok(scan);
    let each = |name| column(&table, name).into_iter().step_by(2).collect::<Vec<_>>();
    assert_eq!(each("file"), ["a#1", "a#2", "a#3", "b", "c#1", "c#2"]);
    assert_eq!(each("mu"), ["", "200", "400", "200", "200", "400"]);
    assert!(
        each("status")[0].starts_with("a#1 does not give")
            && each("status")[0].contains("No vacuum")
    );
    (1..=4).for_each(|shard| _ = folder.ok(&format!("{scan} --shard {shard}/4 --out {shard}.csv")));
    assert_eq!(folder.ok("merge 1.csv 2.csv 3.csv 4.csv"), table);
}

#[test]
fn a_spectrum_that_follows_its_input_or_repeats_a_block_is_one() {
    let input = "Block MODSEL\n 1 0\nBlock EXTPAR\n 1 7\n";
    let later = "Block MODSEL\n 5 2\nBlock SPINFO\n 1 another\n";
    expect(MSSM, &format!("{input}Block SPINFO\n 1 mine\n{EXAMPLE}{later}"), &[("M1", 210.0)]);
}
