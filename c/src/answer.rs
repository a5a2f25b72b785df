//! The questions, and their answers.

use crate::options::Options;
use crate::pointers::{borrowed, create, free, null};
use crate::polynomial::Polynomial;
use crate::region::Region;
use crate::status::{Status, guarded, refusal};
use allroots::io::{Format, Listing};
use allroots::{AnswerVisitor, Error, Root, Roots, Scalar};
use std::ffi::{CString, c_char};
use std::ops::RangeInclusive;
use std::sync::OnceLock;

/// Proved disks, in the order of the real and then the imaginary part of their exact centers.
pub struct Answer {
    answer: allroots::Answer,
    real: Option<RangeInclusive<f64>>,
    disks: Vec<Disk>,
    text: OnceLock<CString>,
}

/// At least `multiplicity` roots lie within `radius` of `re` + i·`im`, and exactly so many unless it meets another disk.
/// Disks meet only where they were widened to fit doubles. If real roots were asked for, only those count.
#[repr(C)]
pub struct Disk {
    pub re: f64,
    pub im: f64,
    pub radius: f64,
    pub multiplicity: u64,
}

/// How the roots lie to a region, with multiplicity. A number that is too large is given as `UINT64_MAX`.
#[repr(C)]
pub struct Count {
    pub inside: u64,
    /// Exactly on the boundary.
    pub on: u64,
    pub outside: u64,
    /// The roots whose disks meet the boundary, and of which no more is known.
    pub undecided: u64,
}

fn listing<T: Scalar>(
    roots: &Roots<T>,
    real: Option<RangeInclusive<f64>>,
) -> Result<Listing<'_, T>, Error> {
    real.map_or_else(|| Ok(Listing::all(roots)), |interval| Listing::real_in(roots, interval))
}

struct Disks(Option<RangeInclusive<f64>>);

impl AnswerVisitor for Disks {
    type Output = Result<Vec<Disk>, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let disk = |root: &Root<T>| {
            let (allroots::Disk { center, radius }, multiplicity) =
                (root.to_f64(), root.multiplicity());
            match center.is_finite() && radius.is_finite() {
                true => Disk { re: center.re, im: center.im, radius, multiplicity },
                false => Disk { re: 0.0, im: 0.0, radius: f64::INFINITY, multiplicity },
            }
        };
        Ok(listing(roots, self.0)?.disks().iter().map(disk).collect())
    }
}

struct Csv(Option<RangeInclusive<f64>>);

impl AnswerVisitor for Csv {
    type Output = Result<CString, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        let mut text = Vec::new();
        listing(roots, self.0)?.write(Format::Csv, &mut text).expect("a `Vec` takes any text");
        Ok(CString::new(text).expect("decimals have no zero byte"))
    }
}

/// Finds the roots, and proves that none is missing. `options` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_solve(
    polynomial: *const Polynomial,
    options: *const Options,
    answer: *mut *mut Answer,
) -> Status {
    // SAFETY: The contract of this crate.
    unsafe {
        create(answer, || {
            let options = options.as_ref().cloned().unwrap_or_default();
            let answer = options.solver().ask(&borrowed(polynomial)?.0).roots()?;
            let disks = answer.visit(Disks(options.real.clone()))?;
            Ok(Answer { answer, real: options.real, disks, text: OnceLock::new() })
        })
    }
}

/// Counts the roots inside a region, on its boundary and outside it. `options` may be null, and may have only limits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_count(
    polynomial: *const Polynomial,
    options: *const Options,
    region: *const Region,
    count: *mut Count,
) -> Status {
    // SAFETY: The contract of this crate.
    guarded(|| unsafe {
        let options = options.as_ref().cloned().unwrap_or_default();
        if count.is_null() {
            return Err(null());
        } else if options.real.is_some() || options.window.is_some() {
            return Err(refusal(
                "a count is of all roots; leave out the window and the real interval",
            ));
        }
        let allroots::Count { inside, on, outside, undecided, .. } =
            options.solver().ask(&borrowed(polynomial)?.0).count(&borrowed(region)?.0)?;
        count.write(Count { inside, on, outside, undecided });
        Ok(())
    })
}

/// Gives the array of the disks, which lives as long as the answer, and its length. A root beyond the range of doubles
/// has an infinite radius here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_answer_disks(
    answer: *const Answer,
    disks: *mut *const Disk,
    length: *mut usize,
) -> Status {
    // SAFETY: The contract of this crate.
    guarded(|| unsafe {
        let found = &borrowed(answer)?.disks;
        if disks.is_null() || length.is_null() {
            return Err(null());
        }
        disks.write(found.as_ptr());
        length.write(found.len());
        Ok(())
    })
}

/// Gives all digits as CSV, which lives as long as the answer. After the header "re,im,radius,multiplicity" there is a
/// line for each disk.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_answer_text(
    answer: *const Answer,
    text: *mut *const c_char,
) -> Status {
    // SAFETY: The contract of this crate.
    guarded(|| unsafe {
        let own = borrowed(answer)?;
        if text.is_null() {
            return Err(null());
        }
        let csv = match own.text.get() {
            Some(csv) => csv,
            None => {
                own.answer.visit(Csv(own.real.clone())).map(|csv| own.text.get_or_init(|| csv))?
            }
        };
        text.write(csv.as_ptr());
        Ok(())
    })
}

/// Frees an answer. A null pointer is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn allroots_answer_free(answer: *mut Answer) {
    // SAFETY: The contract of this crate.
    unsafe { free(answer) }
}
