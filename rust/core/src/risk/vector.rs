//! Loops over the factors or over drawn days, with the widest vector instructions that the processor has.
//!
//! Every path runs the same additions in the same order, and none fuses them with the multiplications, so the
//! results are the same to the bit.

const LANES: usize = 8;

/// Runs `work` compiled for AVX2 if the processor has it. Only what is inlined into `work` gains.
#[inline(always)]
pub fn widest<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has just been seen to support AVX2.
        return unsafe { with_avx2(work) };
    }
    work()
}

/// The dot product of two slices of one length, summed in independent lanes.
#[inline(always)]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<LANES>(), right.as_chunks::<LANES>());
    let mut lanes = [0.0; LANES];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..LANES {
            lanes[lane] += left[lane] * right[lane];
        }
    }
    let half: [f64; LANES / 2] = std::array::from_fn(|lane| lanes[lane] + lanes[lane + LANES / 2]);
    let sum = (half[0] + half[2]) + (half[1] + half[3]);
    left_rest.iter().zip(right_rest).fold(sum, |sum, (left, right)| sum + left * right)
}

#[inline(always)]
pub fn add_scaled(sum: &mut [f64], scale: f64, addend: &[f64]) {
    for (sum, addend) in sum.iter_mut().zip(addend) {
        *sum += scale * addend;
    }
}

#[inline(always)]
pub fn set_scaled(target: &mut [f64], scale: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = scale * source;
    }
}

/// One instruction, unlike `f64::max` with its care for NaN.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
