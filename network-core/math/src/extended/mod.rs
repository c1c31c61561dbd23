//! Numbers for the tails of a wall, where a double overflows or cancels.

mod scaled;
mod split;

pub use split::Extended;

#[cfg(test)]
mod tests {
    use super::Extended;

    fn assert_close(found: Extended, expected: f64) {
        let found = found.value();
        assert!((found / expected - 1.0).abs() < 1e-12, "{found:e} against {expected:e}");
    }

    #[test]
    fn a_tail_keeps_its_digits_where_doubles_cancel() {
        let one = Extended::from(1.0);
        for x in [0.3, 5.0, 30.0, 300.0] {
            let tail = 2.0 / (1.0 + f64::exp(2.0 * x));
            assert_close(one + Extended::from(-x).tanh(), tail);
            assert_close(one - Extended::from(x).tanh(), tail);
            assert_close((one + Extended::from(-x).exp()).ln(), f64::exp(-x).ln_1p());
        }
    }

    #[test]
    fn a_ratio_is_right_where_doubles_overflow_or_underflow() {
        let (one, x) = (Extended::from(1.0), Extended::from(5000.0));
        assert_close(x.exp() / (one + x.exp()), 1.0);
        assert_close(x.sinh() / x.cosh(), 1.0);
        assert_close((-x).exp().sqrt() / (-x * 0.5.into() + one).exp(), f64::exp(-1.0));
        assert_close(x.exp().ln(), 5000.0);
    }

    #[test]
    fn what_has_no_value_stays_nan() {
        let zero = Extended::from(0.0);
        let root = Extended::from(-1.0).sqrt();
        assert!([zero / zero, root, zero * root].iter().all(|x| x.value().is_nan()));
        assert_eq!((zero * (zero / zero)).value(), 0.0);
    }
}
