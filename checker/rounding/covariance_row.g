# A row of the covariance. Each part of an entry v = Σ ℓ_j·C_jk is a sum of six products, and so is the diagonal entry.
#
# Proved: each product arrives in such a sum with a relative error of at most `six`, which is 6.0001u. If the four
# products of ℓ·C do, then ℓ·C errs by at most κ·|ℓ||C|, where κ is ROW_ERROR. Also κ + six·(1 + κ) is at most half of
# DIAGONAL_ERROR, and INFLATION is at least 1 + κ after the rounding of its product.
# Assumed: each rounding is a factor 1 + p for a product or 1 + s for a sum, with |p|, |s| <= u. So nothing underflows
# or overflows. All parts are scaled into [-1, 1], since each claim is homogeneous.
# Left to covariance.rs: the triangle inequality over the three operands, |C_jk| <= √(C_jj·C_kk), that the diagonal
# entry then errs by at most (κ + six·(1 + κ))·S², the bound on S², η, and that C − G·Gᴴ stays positive semidefinite.
#
# A fused multiply-add is the case p2 = ... = p6 = 0. An operand that is a constant has p = s = x = 0.
# The order within a complex product is quoted in ball_product.g.
#
#: src/enclosure/program/covariance.rs
#| let (mut eta, mut squares, mut variance) = (own, zero, zero);
#| self.row.fill(Complex::new(zero, zero));
#| for j in 0..3 {
#: src/enclosure/program/covariance.rs
#| *new = factors[j].times_plus(old, new);
#: src/enclosure/program/covariance.rs
#| variance = entry.re.times_plus(&factors[j].re, &variance);
#| variance = entry.im.times_plus(&factors[j].im, &variance);
#: src/enclosure/program/covariance.rs
#| *diagonal = diagonal.by(INFLATION);

@double = float<ieee_64, ne>;
u = @ROUNDOFF@;
k = double(@ROW_ERROR@ * u);
six = 6.0001 * u;

# The first product is added to 0, so it is rounded only once. A seventh rounding would need κ > 9.2u.
v1 = x1 * (1 + p1);
v2 = (x2 * (1 + p2) + v1) * (1 + s2);
v3 = (x3 * (1 + p3) + v2) * (1 + s3);
v4 = (x4 * (1 + p4) + v3) * (1 + s4);
v5 = (x5 * (1 + p5) + v4) * (1 + s5);
v6 = (x6 * (1 + p6) + v5) * (1 + s6);

# The relative error with which each product arrives.
t1 = (1 + p1) * (1 + s2) * (1 + s3) * (1 + s4) * (1 + s5) * (1 + s6) - 1;
t2 = (1 + p2) * (1 + s2) * (1 + s3) * (1 + s4) * (1 + s5) * (1 + s6) - 1;
t3 = (1 + p3) * (1 + s3) * (1 + s4) * (1 + s5) * (1 + s6) - 1;
t4 = (1 + p4) * (1 + s4) * (1 + s5) * (1 + s6) - 1;
t5 = (1 + p5) * (1 + s5) * (1 + s6) - 1;
t6 = (1 + p6) * (1 + s6) - 1;
rest = v6 - (x1 + x2 + x3 + x4 + x5 + x6) - (x1 * t1 + x2 * t2 + x3 * t3 + x4 * t4 + x5 * t5 + x6 * t6);

# The error of one ℓ·C, for any four relative errors up to `six`.
q1 = six * d1;
q2 = six * d2;
q3 = six * d3;
q4 = six * d4;
er = lr * cr * q1 - li * ci * q2;
ei = lr * ci * q3 + li * cr * q4;
ll = lr * lr + li * li;
room = k * k * ll * (cr * cr + ci * ci) - (er * er + ei * ei);

# The squares in Lagrange's identity.
g = lr * ci * q2 + li * cr * q1;
h = lr * cr * q4 - li * ci * q3;

{
  |lr| <= 1 /\ |li| <= 1 /\ |cr| <= 1 /\ |ci| <= 1 /\ |d1| <= 1 /\ |d2| <= 1 /\ |d3| <= 1 /\ |d4| <= 1 /\
  |x1| <= 1 /\ |x2| <= 1 /\ |x3| <= 1 /\ |x4| <= 1 /\ |x5| <= 1 /\ |x6| <= 1 /\
  |p1| <= @ROUNDOFF@ /\ |p2| <= @ROUNDOFF@ /\ |p3| <= @ROUNDOFF@ /\ |p4| <= @ROUNDOFF@ /\
  |p5| <= @ROUNDOFF@ /\ |p6| <= @ROUNDOFF@ /\ |s2| <= @ROUNDOFF@ /\ |s3| <= @ROUNDOFF@ /\
  |s4| <= @ROUNDOFF@ /\ |s5| <= @ROUNDOFF@ /\ |s6| <= @ROUNDOFF@
  ->
  rest in [0, 0] /\
  six - |t1| >= 0 /\ six - |t2| >= 0 /\ six - |t3| >= 0 /\ six - |t4| >= 0 /\ six - |t5| >= 0 /\ six - |t6| >= 0 /\
  room >= 0 /\
  double(@DIAGONAL_ERROR@ * u) / 2 - (k + six * (1 + k)) >= 0 /\
  double(1 + @INFLATION@ * u) * (1 - u) - (1 + k) >= 0
}

rest -> 0;
room -> ll * (cr * cr * (k * k - q1 * q1 - q4 * q4) + ci * ci * (k * k - q2 * q2 - q3 * q3)) + g * g + h * h;
