use baryo_math::exact::{Echelon, Pivoting, Projection, Row, vector};
use num_bigint::BigInt;
use num_traits::One;

#[test]
fn a_long_chain_of_doublings_stays_exact() {
    let mut span = Echelon::with_pivoting(301, Pivoting::First);
    for i in 0..300 {
        assert!(span.insert(Row::new([(i, 1), (i + 1, -2)])).is_none());
    }
    let [charge] = &span.null_space()[..] else { panic!("one charge is conserved") };
    assert_eq!(charge[0], (0, (BigInt::one() << 300u32).into()));
}

#[test]
fn a_dependent_vector_is_expressed_by_labels() {
    for pivoting in [Pivoting::First, Pivoting::Sparse] {
        let mut span = Echelon::with_pivoting(3, pivoting);
        assert!(span.insert_labelled(7, &vector(&[(0, 2), (1, -1)])));
        assert!(span.insert_labelled(4, &vector(&[(0, 1), (2, -1)])));
        assert!(!span.insert_labelled(5, &vector(&[(1, 1), (2, -2)])));
        assert_eq!(span.express(&vector(&[(1, -1), (2, 2)])), Some(vector(&[(7, 1), (4, -2)])));
        assert_eq!(span.express(&vector(&[(1, 1)])), None);
    }
}

#[test]
fn a_projection_eliminates_in_the_order_given() {
    // u₀ = u₁ + 2 u₂, solved first for u₀ and then for u₁.
    let constraint = || [vector(&[(0, 1), (1, -1), (2, -2)])];
    let first = Projection::new(&[0, 1, 2], constraint());
    assert_eq!((&first.kept[..], &first.rows[0]), (&[1, 2][..], &vector(&[(0, 1), (1, 2)])));
    let second = Projection::new(&[1, 2, 0], constraint());
    assert_eq!((&second.kept[..], &second.rows[1]), (&[0, 2][..], &vector(&[(0, 1), (1, -2)])));
    assert!(second.apply(&constraint()[0]).is_empty());
}
