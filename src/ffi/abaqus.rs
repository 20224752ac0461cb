//! The Abaqus UMAT calling convention, which Code_Aster and most open solvers follow.

use super::call::{CUTBACK, Call};
use super::layout::Convention;
use super::pointers::{optional, store};
#[cfg(target_arch = "x86_64")]
use crate::{ffi::guard::guarded_call, numeric::InstructionSet};
use libc::{c_char, size_t};

/// Defines the entry points from the UMAT's argument list, in which `Int` is the host's integer.
/// The build script declares them in the header from the same list.
macro_rules! umats {
    (($($argument:ident: $type:ty,)*) => $call:expr, $pnewdt:ident, $kinc:ident) => {
        mod standard {
            use super::*;
            type Int = i32;

            /// The UMAT. It is also exported as `umat_`, `umat` and `UMAT`.
            ///
            /// # Safety
            /// STRESS, STATEV, DDSDDE, STRAN, DSTRAN and PROPS have the sizes that NTENS, NSTATV
            /// and NPROPS give, and the first three overlap no other argument. SSE, SPD, DTIME,
            /// NDI, NSHR, DROT, PNEWDT, CELENT, NOEL, NPT and KINC are null or valid. The rest are
            /// never used.
            #[unsafe(no_mangle)]
            pub unsafe extern "C" fn francois_umat($($argument: $type),*) {
                // SAFETY: this function's own condition, and each form's instructions are there.
                unsafe {
                    #[cfg(target_arch = "x86_64")]
                    if let Some(true) = guarded_call(|| match InstructionSet::best() {
                        InstructionSet::Avx512 => with_avx512($($argument),*),
                        InstructionSet::Avx2 => with_avx2($($argument),*),
                        InstructionSet::Portable => false,
                    }) {
                        return;
                    }
                    if !$call.answer() {
                        store($pnewdt, CUTBACK);
                    }
                }
            }

            umats!(@in_place with_avx2, "avx2", ($($argument: $type),*), $call);
            umats!(@in_place with_avx512, "avx512f,avx512dq,avx512vl", ($($argument: $type),*), $call);
        }

        mod aster {
            use super::*;
            type Int = i64;

            /// The UMAT for Code_Aster, whose integers have 64 bits. Its DROT is an orientation,
            /// not an increment, and KINC = 0 marks its prediction.
            ///
            /// # Safety
            /// As [`francois_umat`].
            #[unsafe(no_mangle)]
            #[allow(unused_variables, reason = "the law needs half of the arguments")]
            pub unsafe extern "C" fn francois_aster($($argument: $type),*) {
                let (rotation, convention) = (std::ptr::null(), Some(Convention::default()));
                // SAFETY: this function's own condition.
                unsafe {
                    let prediction = optional($kinc) == Some(0);
                    if !(Call { rotation, convention, prediction, ..$call }).answer() {
                        store($pnewdt, CUTBACK);
                    }
                }
            }
        }
    };
    // It takes the arguments one by one, since gathering them costs a tenth of an elastic call.
    (@in_place $name:ident, $features:literal, ($($argument:ident: $type:ty),*), $call:expr) => {
        #[cfg(target_arch = "x86_64")]
        // All that the `Avx2` token stands for, without which its operations are not inlined.
        #[target_feature(enable = "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr,lzcnt,movbe,popcnt,xsave")]
        #[target_feature(enable = $features)]
        #[inline(never)]
        #[allow(unused_variables, clippy::too_many_arguments, reason = "they are the UMAT's")]
        unsafe fn $name($($argument: $type),*) -> bool {
            let simd = fearless_simd::Avx2::assume_supported();
            // SAFETY: the condition of `francois_umat`.
            unsafe { $call.update_in_place(simd).is_some() }
        }
    };
}

umats! {
    (
        stress: *mut f64, statev: *mut f64, ddsdde: *mut f64,
        sse: *mut f64, spd: *mut f64, scd: *mut f64,
        rpl: *mut f64, ddsddt: *mut f64, drplde: *mut f64, drpldt: *mut f64,
        stran: *const f64, dstran: *const f64, time: *const f64, dtime: *const f64,
        temp: *const f64, dtemp: *const f64, predef: *const f64, dpred: *const f64,
        cmname: *const c_char,
        ndi: *const Int, nshr: *const Int, ntens: *const Int, nstatv: *const Int,
        props: *const f64, nprops: *const Int,
        coords: *const f64, drot: *const f64, pnewdt: *mut f64, celent: *const f64,
        dfgrd0: *const f64, dfgrd1: *const f64,
        noel: *const Int, npt: *const Int, layer: *const Int, kspt: *const Int,
        jstep: *const Int, kinc: *const Int, cmname_length: size_t,
    ) => Call {
        stress, statev, tangent: ddsdde, free_energy: sse, dissipation: spd,
        strain: stran, increment: dstran, duration: dtime,
        direct: ndi, shear: nshr, total: ntens, nstatv, props, nprops,
        rotation: drot, element_length: celent, element: noel, point: npt,
        convention: None, prediction: false,
    }, pnewdt, kinc
}

pub use aster::francois_aster;
pub use standard::francois_umat;
