//! Counting bits is much of the exact search's time, and baseline x86-64 has no instruction for it.
#![allow(unsafe_code)]

/// Runs `job`, compiled with the processor's bit count if it has one. Only what is inlined into
/// `job` gains. The result is the same either way.
#[inline(always)]
pub fn with_popcount<R>(job: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("popcnt") && !*NOPOP {
        #[target_feature(enable = "popcnt")]
        fn run<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: the processor has the one feature that `run` enables.
        return unsafe { run(job) };
    }
    job()
}
static NOPOP: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| crate::knob("NOPOP", 0.) > 0.); // KNOB

#[cfg(test)]
mod tests {
    #[test]
    fn it_counts_as_the_portable_code_does() {
        for word in [0, 1, 0x8000_0000_f0f0_0001, u64::MAX].map(std::hint::black_box) {
            let bits = (0..64).filter(|bit| word >> bit & 1 == 1).count() as u32;
            assert_eq!(super::with_popcount(|| word.count_ones()), bits);
        }
    }
}
