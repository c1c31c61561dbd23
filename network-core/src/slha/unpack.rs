//! From the bytes of a file to the text that holds its spectra.

use baryo_syntax::decode;
use flate2::read::MultiGzDecoder;
use std::io::{self, BufRead, BufReader, Read};

const MAX_BYTES: usize = 256 << 20;

/// The text, out of gzip if need be. Of an event file it is only the header.
pub fn text(source: impl Read) -> io::Result<String> {
    let (start, source) = peek(source)?;
    if !start.starts_with(b"\x1f\x8b") {
        return plain_text(source);
    }
    plain_text(MultiGzDecoder::new(source)).map_err(|error| match error.kind() {
        io::ErrorKind::Other => error,
        _ => io::Error::other(format!("its gzip data are damaged or cut short ({error})")),
    })
}

fn plain_text(source: impl Read) -> io::Result<String> {
    let (start, source) = peek(source)?;
    if let Some(format) = other_format(&start) {
        return Err(io::Error::other(format!("it is packed by {format}; unpack it first")));
    }
    let (mut source, mut bytes) = (BufReader::new(source.take(MAX_BYTES as u64 + 1)), Vec::new());
    loop {
        let end = bytes.len();
        if source.read_until(b'\n', &mut bytes)? == 0 || ends_header(&bytes[end..]) {
            bytes.truncate(end);
            return Ok(decode(&bytes));
        }
        if bytes.len() > MAX_BYTES {
            return Err(io::Error::other("it is larger than 256 MiB; split it into several files"));
        }
    }
}

/// The first bytes, and the source with them put back, which also works for a pipe.
fn peek(mut source: impl Read) -> io::Result<(Vec<u8>, impl Read)> {
    let mut start = Vec::new();
    source.by_ref().take(512).read_to_end(&mut start)?;
    Ok((start.clone(), io::Cursor::new(start).chain(source)))
}

fn other_format(start: &[u8]) -> Option<&'static str> {
    let marks: [(usize, &[u8], _); 6] = [
        (0, b"PK\x03\x04", "zip"),
        (0, b"\xfd7zXZ\0", "xz"),
        (4, b"1AY&SY", "bzip2"),
        (0, b"\x28\xb5\x2f\xfd", "zstd"),
        (257, b"ustar\0", "tar"),
        (257, b"ustar  \0", "tar"),
    ];
    let has = |at: usize, mark| start.get(at..).is_some_and(|rest| rest.starts_with(mark));
    marks.into_iter().find(|&(at, mark, _)| has(at, mark)).map(|(.., format)| format)
}

/// Whether the line comes after all that a Les Houches event file says of its spectrum.
fn ends_header(line: &[u8]) -> bool {
    let tags: [&[u8]; 5] = [b"</header>", b"<init>", b"<init ", b"<event>", b"<event "];
    tags.iter().any(|tag| line.trim_ascii_start().starts_with(tag))
}
