# A butterfly of the FFT in f64. A path from an input to an output has two sums and a product with a root of unity.
#
# Proved: a complex sum errs by at most u times its modulus. A complex product yw is such a sum, of terms that add up
# to yw + e with |e| <= 1.4143u·|y||w|. The relative errors on a path compound to at most 2·LEVEL·u, and those on a
# path of the pass of length 2 to at most LEVEL·u.
# Assumed: each rounding is a factor 1 + p for a product or 1 + s for a sum, with |p|, |s| <= u. So nothing underflows
# or overflows. All parts are scaled into [-1, 1], since each claim is homogeneous. The root of unity errs by at most 5u.
# Left to fft.rs: complex factors 1 + θ compound to no more than real ones of the same |θ|, each input has one
# path to each output, and the terms of second order between passes.
#
# A fused multiply-add is the case p2 = p4 = 0.
#
#: src/enclosure/charts/fft.rs
#| let (even, odd) = (x0.plus(&x2), x1.plus(&x3));
#| let (across, up) = (x0.minus(&x2), x1.minus(&x3));
#| let up = Complex::new(up.im.negated(), up.re);
#| let (mut y1, mut y2, mut y3) = (across.plus(&up), even.minus(&odd), across.minus(&up));
#| if n > 0 { (y1, y2, y3) = (y1.times(&once), y2.times(&twice), y3.times(&thrice)); }
#| write(&even.plus(&odd), a, column);
#: src/arithmetic/ring/complex.rs
#| self.im.negated().times_plus(&other.im, &self.re.times(&other.re)),
#| self.im.times_plus(&other.re, &self.re.times(&other.im)),

u = @ROUNDOFF@;
k = 1.4143 * u;

# A sum whose exact value is x.
dr = xr * (1 + s1) - xr;
di = xi * (1 + s2) - xi;
room_sum = u * u * (xr * xr + xi * xi) - (dr * dr + di * di);

# A product, before its sums are rounded.
er = -yi * wi * (1 + p2) + yr * wr * (1 + p1) - (yr * wr - yi * wi);
ei = yi * wr * (1 + p4) + yr * wi * (1 + p3) - (yr * wi + yi * wr);
yy = yr * yr + yi * yi;
room_product = k * k * yy * (wr * wr + wi * wi) - (er * er + ei * ei);

# Two sums, the root of unity, and the two stages of the product.
path = (1 + u) * (1 + u) * (1 + 5 * u) * (1 + k) * (1 + u) - 1;

# The squares in Lagrange's identity.
g = yr * wi * p2 + yi * wr * p1;
h = yr * wr * p4 - yi * wi * p3;

{
  |xr| <= 1 /\ |xi| <= 1 /\ |yr| <= 1 /\ |yi| <= 1 /\ |wr| <= 1 /\ |wi| <= 1 /\
  |p1| <= @ROUNDOFF@ /\ |p2| <= @ROUNDOFF@ /\ |p3| <= @ROUNDOFF@ /\ |p4| <= @ROUNDOFF@ /\
  |s1| <= @ROUNDOFF@ /\ |s2| <= @ROUNDOFF@
  ->
  room_sum >= 0 /\ room_product >= 0 /\ 2 * @LEVEL@ * u - path >= 0 /\ @LEVEL@ * u - u >= 0
}

room_sum -> xr * xr * (u * u - s1 * s1) + xi * xi * (u * u - s2 * s2);
room_product -> yy * (wr * wr * (k * k - p1 * p1 - p4 * p4) + wi * wi * (k * k - p2 * p2 - p3 * p3)) + g * g + h * h;
