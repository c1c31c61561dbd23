//! Cuts a text into spectra, and each into blocks.

use super::words::{first_word, number_in, split_comment};

const MAX_BYTES: usize = 16 << 20;
const MAX_LINE: usize = 1 << 16;
const MAX_BLOCKS: usize = 10_000;
const MAX_BLOCKS_IN_ALL: usize = 2_000_000;

#[derive(Clone)]
pub struct Block {
    /// In upper case.
    pub name: String,
    pub header_line: usize,
    /// NaN if the header's is not a number.
    pub scale: Option<f64>,
    /// The lines below the header.
    pub body: String,
    /// Where its header stands in the text.
    offset: usize,
}

/// The blocks of each spectrum. There is at least one.
pub fn spectra(text: &str) -> Result<Vec<Vec<Block>>, String> {
    let spectra: Vec<_> = marked_spectra(text)?.into_iter().flat_map(joined_spectra).collect();
    let mut starts: Vec<_> = spectra.iter().skip(1).map(|blocks| blocks[0].offset).collect();
    starts.push(text.len());
    if starts.iter().zip([0].iter().chain(&starts)).any(|(end, start)| end - start > MAX_BYTES) {
        return Err("a spectrum in it is larger than 16 MiB".into());
    }
    if spectra.iter().any(|blocks| blocks.len() > MAX_BLOCKS) {
        return Err("a spectrum in it has more than 10,000 blocks".into());
    }
    if spectra.is_empty() {
        return Err("it has no line that starts with BLOCK, so it is not an SLHA file".into());
    }
    Ok(spectra)
}

/// The blocks between the marks that scanning programs put after each spectrum.
fn marked_spectra(text: &str) -> Result<Vec<Vec<Block>>, String> {
    let (mut spectra, mut blocks) = (Vec::new(), Vec::<Block>::new());
    let (mut is_open, mut offset, mut count) = (false, 0, 0);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        if line.len() > MAX_LINE {
            return Err(format!("line {number} is longer than 64 KiB"));
        }
        let (keyword, rest) = first_word(split_comment(line).0);
        let starts = |with: &str| {
            keyword.get(..with.len()).is_some_and(|start| start.eq_ignore_ascii_case(with))
        };
        if keyword.eq_ignore_ascii_case("BLOCK") {
            let block = header(rest, number, offset);
            is_open = block.is_some();
            blocks.extend(block);
            count += 1;
        } else if starts("ENDOFPARAMETER") {
            is_open = false;
            spectra.push(std::mem::take(&mut blocks));
        } else if starts("DECAY") || starts("XSECTION") || starts("</SLHA") {
            is_open = false;
        } else if let Some(block) = blocks.last_mut().filter(|_| is_open) {
            block.body += line;
        }
        if count > MAX_BLOCKS_IN_ALL {
            return Err("it has more than 2,000,000 blocks; split it into several files".into());
        }
        offset += line.len();
    }
    spectra.push(blocks);
    spectra.retain(|blocks| !blocks.is_empty());
    Ok(spectra)
}

/// The block that starts with these words after `BLOCK`, unless it is one to skip.
fn header(words: &str, header_line: usize, offset: usize) -> Option<Block> {
    let (name, rest) = first_word(words);
    let (name, rest) = (name.to_ascii_uppercase(), rest.replace(char::is_whitespace, ""));
    let scale = match rest.strip_prefix(['Q', 'q']) {
        Some(scale) => Some(number_in(scale.trim_start_matches('=')).unwrap_or(f64::NAN)),
        // NMSSMTools repeats blocks under headers such as `MLANDAU= 4e13`.
        None if rest.contains('=') => return None,
        // SPheno loses the `Q=` of IMHMIX.
        None => number_in(&rest).filter(|_| name.starts_with("IM")),
    };
    Some(Block { name, header_line, scale, body: String::new(), offset })
}

/// Parts files that were joined with no mark: each starts as the first does, or else with SPINFO.
fn joined_spectra(blocks: Vec<Block>) -> Vec<Vec<Block>> {
    let openings = [(blocks[0].name.clone(), blocks[0].scale), ("SPINFO".into(), None)];
    for (name, scale) in openings {
        let opens = |block: &Block| block.name == name && block.scale == scale;
        let first = blocks.iter().position(opens).unwrap_or(0);
        let mut pieces: Vec<_> = blocks[first..].chunk_by(|_, next| !opens(next)).collect();
        pieces[0] = &blocks[..first + pieces[0].len()];
        if are_distinct_spectra(&pieces) {
            return pieces.into_iter().map(<[_]>::to_vec).collect();
        }
    }
    vec![blocks]
}

/// One spectrum may repeat its first block too: when a program adds to it, or it follows its input.
fn are_distinct_spectra(pieces: &[&[Block]]) -> bool {
    let count = |name: &str| {
        pieces.iter().filter(|piece| piece.iter().any(|block| block.name == name)).count()
    };
    let outputs = ["HMIX", "MSOFT", "MASS"].map(count).into_iter().max().filter(|&most| most > 0);
    let is_copy = |piece: &&[Block]| {
        let same = |(a, b): (&Block, &Block)| a.name == b.name && a.body.trim() == b.body.trim();
        piece.iter().zip(pieces[0]).all(same)
    };
    outputs.unwrap_or_else(|| count("EXTPAR")) > 1 && !pieces.iter().all(is_copy)
}
