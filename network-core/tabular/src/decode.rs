//! Text files as editors and spreadsheets save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file, without a byte-order mark and with every line ending in `\n`.
///
/// UTF-8 and UTF-16 are recognised with or without the mark. Bytes that are not valid UTF-8 are
/// read as Windows-1252, which includes Latin-1, so one such comment spoils no Greek name.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let bytes = &bytes[mark..];
    if encoding != UTF_8 {
        return normalize(&encoding.decode_without_bom_handling(bytes).0);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    normalize(&text)
}

/// Drops a byte-order mark, and turns CRLF and a lone CR into `\n`.
pub fn normalize(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// In UTF-16, every other byte of ASCII text is zero.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |offset| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    match even.abs_diff(odd) * 8 > bytes.len() {
        true if odd > even => UTF_16LE,
        true => UTF_16BE,
        false => UTF_8,
    }
}
