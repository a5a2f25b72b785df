# The center of a sum of balls in f64.
#
# Proved: a part of the center errs by at most SUM·u·kept times its computed size. Here `kept` is what remains of 1
# after 20 roundings and `rounded_up`.
# Assumed: the rounding is a factor 1 + d with |d| <= u, so nothing underflows or overflows. The exact part x is
# scaled into [-1, 1], since the claim is homogeneous.
# Left to ball.rs: the modulus of the error is at most the sum over both parts, no term of a radius is rounded
# more than 20 times, and the radii of the operands.
#
#: src/arithmetic/ring/complex.rs
#| Self::new(self.re.plus(&other.re), self.im.plus(&other.im))
#: src/arithmetic/ring/ball.rs
#| let radius = center.re.roundoff().times_plus(&roundings, &(spread + center.re.underflow()));
#| Self { center, radius: radius.rounded_up() }

u = @ROUNDOFF@;
kept = (1 - 20 * u) * float<ieee_64, ne>(1 + @ROUNDED_UP@ * u) * (1 - u);
k = @SUM@ * u * kept;

computed = x * (1 + d);
room = (k * computed) * (k * computed) - (computed - x) * (computed - x);

{ |x| <= 1 /\ |d| <= @ROUNDOFF@ -> room >= 0 }

room -> (x * x) * ((k * (1 + d)) * (k * (1 + d)) - d * d);
