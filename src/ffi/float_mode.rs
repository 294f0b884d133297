//! Running code in a chosen floating-point mode.
//!
//! Hosts turn on traps, flush-to-zero or directed rounding, while compiled Rust assumes the default
//! mode and moves arithmetic freely past any instruction that sets it. So one `asm!` block sets
//! the mode, calls the work, and puts the old mode and its flags back.

use std::ffi::c_void;

/// The control registers of the floating-point unit. On x86-64: MXCSR, and from byte 8 the x87 environment,
/// which starts with its control word and has its status word at byte 12.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Mode([u64; 5]);

impl Mode {
    /// Round to nearest, no traps, gradual underflow: on x86-64, MXCSR and the x87 control word.
    pub const DEFAULT: Self =
        Self(if cfg!(target_arch = "x86_64") { [0x1f80, 0x37f, 0, 0, 0] } else { [0; 5] });
}

/// The work, then its result.
struct Call<F, R> {
    wanted: Mode,
    previous: Mode,
    work: Option<F>,
    result: Option<R>,
}

impl<F: FnOnce(Mode) -> R, R> Call<F, R> {
    #[inline(always)]
    unsafe fn enter(call: *mut c_void) {
        let call = &mut *call.cast::<Self>();
        call.result = call.work.take().map(|work| work(call.previous));
    }
}

/// Calls `work` in `mode`, giving it the mode that was in force. `work` must not unwind.
#[inline(always)]
pub(super) fn in_mode<F: FnOnce(Mode) -> R, R>(mode: Mode, work: F) -> R {
    let mut call = Call { wanted: mode, previous: Mode::DEFAULT, work: Some(work), result: None };
    let pointer = &raw mut call;
    // SAFETY: the pointers are into `call`, which outlives the block, and the block restores the mode.
    unsafe { switch::<F, R>(pointer.cast(), &raw const (*pointer).wanted, &raw mut (*pointer).previous) };
    call.result.expect("the work has run")
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
unsafe fn switch<F: FnOnce(Mode) -> R, R>(call: *mut c_void, wanted: *const Mode, previous: *mut Mode) {
    unsafe extern "sysv64" fn enter<F: FnOnce(Mode) -> R, R>(call: *mut c_void) {
        Call::<F, R>::enter(call)
    }
    macro_rules! around_call {
        ($before:literal, $after:literal) => {
            std::arch::asm!(
                // Writing MXCSR stalls the pipeline, so it is written only when it differs.
                "stmxcsr [r12]", "mov eax, [r12]", "xor eax, [rsi]", "test eax, 0xffc0", "jz 2f", "ldmxcsr [rsi]", "2:",
                $before, "call {enter}", $after,
                "stmxcsr [r12 + 4]", "mov eax, [r12]", "cmp eax, [r12 + 4]", "je 3f", "ldmxcsr [r12]", "3:",
                enter = sym enter::<F, R>, in("rdi") call, in("rsi") wanted, in("r12") previous, clobber_abi("sysv64"),
            )
        };
    }
    // MinGW's mathematical functions use the x87 unit. Its flags must be cleared before a trap is unmasked, and
    // only loading a whole environment sets them again. That is slow, so it is done only if any were set.
    #[cfg(any(windows, test))]
    around_call!(
        "fnstcw [r12 + 8]; fnstsw [r12 + 12]; cmp byte ptr [r12 + 12], 0; je 4f; fnstenv [r12 + 8]; fnclex; 4: fldcw [rsi + 8]",
        "fnclex; cmp byte ptr [r12 + 12], 0; je 5f; fldenv [r12 + 8]; jmp 6f; 5: fldcw [r12 + 8]; 6:"
    );
    #[cfg(not(any(windows, test)))]
    around_call!("", "");
}

#[cfg(target_arch = "aarch64")]
#[inline(always)]
unsafe fn switch<F: FnOnce(Mode) -> R, R>(call: *mut c_void, wanted: *const Mode, previous: *mut Mode) {
    unsafe extern "C" fn enter<F: FnOnce(Mode) -> R, R>(call: *mut c_void) {
        Call::<F, R>::enter(call)
    }
    std::arch::asm!(
        "mrs x2, fpcr", "mrs x3, fpsr", "stp x2, x3, [x20]", "ldr x2, [x1]", "msr fpcr, x2",
        "bl {enter}",
        "ldp x2, x3, [x20]", "msr fpcr, x2", "msr fpsr, x3",
        enter = sym enter::<F, R>, in("x0") call, in("x1") wanted, in("x20") previous, clobber_abi("C"),
    );
}

/// On other processors the host's mode stays in force.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
unsafe fn switch<F: FnOnce(Mode) -> R, R>(call: *mut c_void, _: *const Mode, _: *mut Mode) {
    Call::<F, R>::enter(call)
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use std::arch::asm;

    fn x87_flags() -> u16 {
        let status: u16;
        unsafe { asm!("fnstsw ax", out("ax") status) };
        status & 0x3f
    }

    #[test]
    fn the_hosts_x87_flags_survive_a_call_and_its_own_do_not() {
        let take_inexact_root = |_| unsafe { asm!("fldpi; fsqrt; fstp st(0)", clobber_abi("C")) };
        unsafe { asm!("fnclex") };
        in_mode(Mode::DEFAULT, take_inexact_root);
        assert_eq!(x87_flags(), 0);

        const ZERO_DIVIDE: u16 = 4;
        unsafe { asm!("fld1; fldz; fdivp; fstp st(0)", clobber_abi("C")) };
        in_mode(Mode::DEFAULT, take_inexact_root);
        assert_eq!(x87_flags(), ZERO_DIVIDE);
    }
}
