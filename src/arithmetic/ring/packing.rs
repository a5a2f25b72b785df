//! Between slices of numbers and vector lanes.

use crate::arithmetic::Pack;
use num_complex::Complex;

/// One item for each lane; the last item fills the lanes that are left over.
#[inline(always)]
pub fn load<R: Pack, I>(like: &R, items: &[I], part: impl Fn(&I) -> R::Scalar) -> R {
    if items.len() == R::WIDTH {
        like.gather(|lane| part(&items[lane]))
    } else {
        like.gather(|lane| part(&items[lane.min(items.len() - 1)]))
    }
}

/// The counterpart of `load`.
#[inline(always)]
pub fn store<R: Pack, I>(pack: &R, items: &mut [I], part: impl Fn(&mut I) -> &mut R::Scalar) {
    if items.len() == R::WIDTH {
        pack.scatter(|lane, scalar| *part(&mut items[lane]) = scalar);
    } else {
        pack.scatter(|lane, scalar| items.get_mut(lane).map_or((), |item| *part(item) = scalar));
    }
}

/// One column of `rows`, which have `width` items each, with a row for each lane. The last row fills the
/// lanes that are left over.
#[inline(always)]
pub fn load_column<R: Pack, I>(
    like: &R,
    rows: &[I],
    (width, column): (usize, usize),
    part: impl Fn(&I) -> R::Scalar,
) -> R {
    let last = rows.len() - width + column;
    like.gather(|lane| part(&rows[last.min(lane * width + column)]))
}

/// The counterpart of `load_column`.
#[inline(always)]
pub fn store_column<R: Pack, I>(
    pack: &R,
    rows: &mut [I],
    (width, column): (usize, usize),
    part: impl Fn(&mut I) -> &mut R::Scalar,
) {
    pack.scatter(|lane, scalar| {
        if let Some(item) = rows.get_mut(lane * width + column) {
            *part(item) = scalar;
        }
    });
}

#[inline(always)]
pub fn load_complex<R: Pack>(like: &R, points: &[Complex<R::Scalar>]) -> Complex<R> {
    Complex::new(load(like, points, |z| z.re.clone()), load(like, points, |z| z.im.clone()))
}

#[inline(always)]
pub fn store_complex<R: Pack>(z: &Complex<R>, points: &mut [Complex<R::Scalar>]) {
    store(&z.re, points, |z| &mut z.re);
    store(&z.im, points, |z| &mut z.im);
}

/// `yes` in the lanes where `a < b`, and `no` in the rest.
#[inline(always)]
pub fn choose<R: Pack>(a: R::Size, b: R::Size, yes: &Complex<R>, no: &Complex<R>) -> Complex<R> {
    Complex::new(yes.re.where_below(a, b, &no.re), yes.im.where_below(a, b, &no.im))
}
