//! The shared sort.

use stepladder::sorting::Order;

#[test]
fn it_orders_as_the_standard_sort_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for count in 0..200 {
        let mut expected: Vec<(u8, usize)> = (0..count).map(|at| (random.u8(..9), at)).collect();
        let (mut keyed, mut compared) = (expected.clone(), expected.clone());
        expected.sort_by_key(|item| item.0);
        keyed.order_by_key(|item| item.0);
        compared.order_by(|one, other| one.0.cmp(&other.0));
        assert_eq!((&keyed, &compared), (&expected, &expected));
    }
}
