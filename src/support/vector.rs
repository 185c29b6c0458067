//! Vector instructions chosen at run time.

/// Runs `work` compiled for the widest vectors that this processor has. Only what is inlined into `work` gains, so
/// mark the closure and its inner loops `#[inline(always)]`.
#[inline]
pub fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") {
            // SAFETY: the processor has just been found to have these features.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}
