//! From the pointers of C to references, and back. Each function needs the contract of this crate.

use crate::status::{Status, guarded, refusal};
use allroots::Error;
use std::ffi::{CStr, c_char};

pub fn null() -> Error {
    refusal("a pointer is null; give a valid one")
}

pub unsafe fn borrowed<'a, T>(pointer: *const T) -> Result<&'a T, Error> {
    // SAFETY: It is null or valid.
    unsafe { pointer.as_ref() }.ok_or_else(null)
}

pub unsafe fn list<'a, T>(pointer: *const T, length: usize) -> Result<&'a [T], Error> {
    if length > isize::MAX as usize / size_of::<T>() {
        return Err(Error::TooManyCoefficients);
    }
    // SAFETY: It is not null, and so valid for that length.
    (!pointer.is_null())
        .then(|| unsafe { std::slice::from_raw_parts(pointer, length) })
        .ok_or_else(null)
}

pub unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a str, Error> {
    // SAFETY: It is not null, and so ends with a zero byte.
    let bytes =
        (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }).ok_or_else(null)?;
    bytes.to_str().map_err(|_| refusal("a text is not UTF-8; convert it"))
}

/// Writes a new handle to `place`, or a null pointer if `make` fails.
pub unsafe fn create<T>(place: *mut *mut T, make: impl FnOnce() -> Result<T, Error>) -> Status {
    guarded(|| {
        if place.is_null() {
            return Err(null());
        }
        // SAFETY: It is not null, and so may be written.
        unsafe {
            place.write(std::ptr::null_mut());
            place.write(Box::into_raw(Box::new(make()?)));
        }
        Ok(())
    })
}

pub unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: It comes from `create`, and has not been freed.
        drop(unsafe { Box::from_raw(handle) });
    }
}
