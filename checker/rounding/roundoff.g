# The model of rounding that the other files start from.
#
# Proved: rounding to 53 bits multiplies a number by some 1 + d with |d| <= ROUNDOFF. So does rounding to f64, for
# sizes from 2^-1021 to 2^1023. Below 2^-1021 it errs by at most 2^-1075.
# Left to ball.rs: overflow, and that the terms for underflow cover that last error.

@unbounded = float<53, ne>;
@double = float<ieee_64, ne>;

{
  |normal| in [1b-1021, 1b1023] /\ |tiny| <= 1b-1021
  ->
  |unbounded(x) -/ x| <= @ROUNDOFF@ /\
  |double(normal) -/ normal| <= @ROUNDOFF@ /\
  |double(tiny) - tiny| <= 1b-1075
}
