//! `baryo merge`.

use crate::command::files;
use crate::command::output::{self, Failure, Outcome};
use crate::command::scan::record::{Record, SUFFIX, Shard, hex};
use crate::command::scan::sink::{self, Existing, Sink, read_row};
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::ops::Range;
use std::path::{Path, PathBuf};

const MAX_FAULTS_SHOWN: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    /// The results of `baryo scan --shard`, in any order
    #[arg(required = true, value_name = "SHARD.csv")]
    shards: Vec<PathBuf>,
    /// Write to a file instead of standard output
    #[arg(long, value_name = "F.csv")]
    out: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long, requires = "out")]
    overwrite: bool,
}

struct Part<'a> {
    path: &'a Path,
    record: Record,
}

pub fn run(args: &Args) -> Outcome {
    let inputs = args.shards.iter().flat_map(|shard| [shard.clone(), Record::path(shard)]);
    files::protect(sink::outputs(args.out.as_deref()), inputs)?;
    // A pattern such as `shards/*` also matches the records.
    let paths = args.shards.iter().filter(|path| !path.to_string_lossy().ends_with(SUFFIX));
    let parts = paths.map(|path| Ok(Part { path, record: Record::read(path)? }));
    let mut parts = parts.collect::<Outcome<Vec<_>>>()?;
    parts.sort_by_key(|part| (part.indices().start, part.indices().end));
    let Some(first) = parts.first() else {
        return Err(Failure::Usage("name the CSV files, not the records beside them".into()));
    };
    for part in &parts {
        if let Some(difference) = part.record.difference(&first.record) {
            let (this, first) = (part.path.display(), first.path.display());
            return Err(Failure::Input(format!(
                "{this} is from another scan than {first}: {difference}"
            )));
        }
    }
    if parts.iter().any(|part| part.record.release != first.record.release) {
        output::warn("the shards are from different releases of baryo");
    }
    check(&parts, &first.record)?;

    let refuse = Existing::Refuse("replace it with --overwrite");
    let existing = if args.overwrite { Existing::Overwrite } else { refuse };
    let whole = Record { shard: Shard::WHOLE, sha256: None, ..first.record.clone() };
    let mut sink = Sink::open(args.out.as_deref(), existing, || Ok(whole))?;
    let copied = parts.iter().enumerate().try_for_each(|(i, part)| part.copy(i == 0, &mut sink));
    copied.and_then(|()| sink.finish()).inspect_err(|_| sink.discard())
}

/// Every point must be there exactly once. `parts` are in order.
fn check(parts: &[Part], scan: &Record) -> Outcome {
    let (mut faults, mut covered) = (Vec::new(), 0);
    let missing = |gap: Range<u64>| {
        let Record { shard: Shard { count, .. }, points, .. } = *scan;
        let [first, last] = [gap.start + 1, gap.end]
            .map(|point| (u128::from(point) * u128::from(count)).div_ceil(points.into()));
        let shards = match first == last {
            true => format!("shard {first}/{count}"),
            false => format!("shards {first}/{count} to {last}/{count}"),
        };
        format!("missing: {} ({shards})", span(gap))
    };
    for part in parts {
        let Range { start, end } = part.indices();
        if start > covered {
            faults.push(missing(covered..start));
        } else if start < covered.min(end) {
            let again = span(start..covered.min(end));
            faults.push(format!("repeated: {again} (again in {})", part.path.display()));
        }
        covered = covered.max(end);
        faults.extend(part.fault().map_err(|error| part.unreadable(&error))?);
    }
    faults.extend((covered < scan.points).then(|| missing(covered..scan.points)));
    if faults.is_empty() {
        return Ok(());
    }
    if faults.len() > MAX_FAULTS_SHOWN {
        let more = faults.split_off(MAX_FAULTS_SHOWN).len();
        faults.push(format!("and {more} more"));
    }
    Err(Failure::Input(format!("the shards do not make up the scan\n  {}", faults.join("\n  "))))
}

/// Points as users count them, from 1.
fn span(indices: Range<u64>) -> String {
    match indices.end - indices.start {
        1 => format!("point {}", indices.end),
        _ => format!("points {} to {}", indices.start + 1, indices.end),
    }
}

impl Part<'_> {
    fn indices(&self) -> Range<u64> {
        self.record.shard.indices(self.record.points)
    }

    fn unreadable(&self, error: &io::Error) -> Failure {
        Failure::io(format_args!("read {}", self.path.display()), error)
    }

    /// What is wrong with its rows, if anything.
    fn fault(&self) -> io::Result<Option<String>> {
        let mut input = BufReader::new(File::open(self.path)?);
        let (mut row, mut lines, mut hash) = (Vec::new(), 0u64, Sha256::new());
        while read_row(&mut input, &mut row)? {
            hash.update(&row);
            lines += 1;
        }
        hash.update(&row);
        let (path, Range { start, end }) = (self.path.display(), self.indices());
        let (rows, expected) = (lines.saturating_sub(1), end - start);
        let unfinished = format!("{path} is unfinished; run its scan again with --resume");
        Ok(Some(match &self.record.sha256 {
            Some(sha256) if *sha256 == hex(hash) => return Ok(None),
            None if rows < expected => {
                format!("missing: {} ({unfinished})", span(start + rows..end))
            }
            None if rows == expected => unfinished,
            _ if rows < expected => format!("missing: {path} has only {rows} of {expected} rows"),
            _ if rows > expected => {
                format!("repeated: {path} has {rows} rows for {expected} points")
            }
            _ => format!("{path} has been changed since its scan finished"),
        }))
    }

    fn copy(&self, with_header: bool, sink: &mut Sink) -> Outcome {
        let failed = |error| self.unreadable(&error);
        let mut input = BufReader::with_capacity(1 << 16, File::open(self.path).map_err(failed)?);
        if !with_header {
            read_row(&mut input, &mut Vec::new()).map_err(failed)?;
        }
        while let bytes @ [_, ..] = input.fill_buf().map_err(failed)? {
            sink.write(bytes)?;
            let len = bytes.len();
            input.consume(len);
        }
        Ok(())
    }
}
