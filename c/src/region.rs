//! Regions of the plane.

use crate::pointers::{create, free, text};
use crate::status::Status;
use std::ffi::c_char;

/// An open part of the plane. Its numbers are exact texts, such as "0.1" or "-0.75+0.1i".
pub struct Region(pub(crate) allroots::Region);

/// Makes the disk about a center.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_region_disk(
    center: *const c_char,
    radius: *const c_char,
    region: *mut *mut Region,
) -> Status {
    // SAFETY: The contract of this crate.
    unsafe { create(region, || allroots::Region::disk(text(center)?, text(radius)?).map(Region)) }
}

/// Makes the rectangle whose real and imaginary parts lie between these ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_region_rectangle(
    re_low: *const c_char,
    re_high: *const c_char,
    im_low: *const c_char,
    im_high: *const c_char,
    region: *mut *mut Region,
) -> Status {
    // SAFETY: The contract of this crate.
    unsafe {
        create(region, || {
            allroots::Region::rectangle(
                [text(re_low)?, text(re_high)?],
                [text(im_low)?, text(im_high)?],
            )
            .map(Region)
        })
    }
}

/// Makes the half-plane whose edge passes `through` a point, and from which `outward` points away. The left
/// half-plane has "0" and "1".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_region_half_plane(
    through: *const c_char,
    outward: *const c_char,
    region: *mut *mut Region,
) -> Status {
    // SAFETY: The contract of this crate.
    unsafe {
        create(region, || allroots::Region::half_plane(text(through)?, text(outward)?).map(Region))
    }
}

/// Frees a region. A null pointer is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_region_free(region: *mut Region) {
    // SAFETY: The contract of this crate.
    unsafe { free(region) }
}
