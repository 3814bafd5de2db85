use drayage_core::risk::vector::{dot, widest};
use rand::Rng;

use crate::random::seeded;

#[test]
fn every_path_gives_the_same_bits_and_nearly_the_plain_sum() {
    let random = &mut seeded(0);
    for length in 0..70 {
        let [left, right]: [Vec<f64>; 2] =
            [(); 2].map(|()| (0..length).map(|_| random.random_range(-9.0..9.0)).collect());
        let plain: f64 = left.iter().zip(&right).map(|(a, b)| a * b).sum();
        assert_eq!(widest(|| dot(&left, &right)).to_bits(), dot(&left, &right).to_bits());
        assert!((dot(&left, &right) - plain).abs() < 1e-11);
    }
}
