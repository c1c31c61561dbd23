//! Matrices over channels and degrees whose blocks for (c, d) and (d, c) are the same.

use baryo_math::dense::Matrix;
use baryo_math::dense::lanes::*;
use baryo_math::with_simd;

/// Each pair of channels once.
pub fn pairs(channels: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..channels).flat_map(|c| (0..=c).map(move |d| (c, d)))
}

/// The place of (c, d) among the [`pairs`], for c ≥ d.
pub fn place(c: usize, d: usize) -> usize {
    c * (c + 1) / 2 + d
}

/// Fills the square at the left of `matrix`, up to a whole chunk. Each row of `blocks` holds a
/// pair's block, row after row.
pub fn spread(blocks: &Matrix, channels: usize, terms: usize, matrix: &mut Matrix) {
    with_simd!(simd => {
        let (chunks, width) = matrix.chunks_mut();
        for row in 0..channels * terms {
            let last = row * width + (channels * terms - 1) / LANES;
            splat(simd, 0.0).store_array(&mut chunks[last]);
        }
        if terms < LANES {
            copy_blocks::<{ LANES / 2 }>(blocks, channels, terms, matrix);
        } else {
            copy_blocks::<LANES>(blocks, channels, terms, matrix);
        }
    });
}

/// Copies each row of a block as its first and its last `PIECE` numbers, which needs no loop.
#[inline(always)]
fn copy_blocks<const PIECE: usize>(
    blocks: &Matrix,
    channels: usize,
    terms: usize,
    matrix: &mut Matrix,
) {
    assert!((PIECE..=2 * PIECE).contains(&terms));
    let (stride, entries) = (matrix.stride(), matrix.entries_mut());
    for c in 0..channels {
        for d in 0..channels {
            let mut block = blocks.row(place(c.max(d), c.min(d)));
            let mut corner = (c * stride + d) * terms;
            for _ in 0..terms {
                let (from, to) = (&block[..terms], &mut entries[corner..corner + terms]);
                to[..PIECE].copy_from_slice(&from[..PIECE]);
                if terms > PIECE {
                    to[terms - PIECE..].copy_from_slice(&from[terms - PIECE..]);
                }
                (block, corner) = (&block[terms..], corner + stride);
            }
        }
    }
}
