# The center of ab + c for balls in f64, and for a step with covariances.
#
# Proved: the error of the center is e + f, with |e| <= PRODUCT·u·kept·|a||b| and |f| <= ADDEND·u·kept·|c|. Here
# `kept` is what remains of 1 after 20 roundings and `rounded_up`.
# Assumed: each rounding is a factor 1 + p for a product or 1 + s for a sum, with |p|, |s| <= u. So nothing underflows
# or overflows. All parts are scaled into [-1, 1], since each claim is homogeneous in a, in b and in c.
# Left to ball.rs: |e + f| <= |e| + |f|, |c| is at most its taxicab norm, no term of a radius is rounded more
# than 20 times, and the radii of the operands.
#
# A fused multiply-add is the case p = 0. `square_plus` is the case b = a, p4 = p2, s2 = 0.
#
#: src/arithmetic/ring/complex.rs
#| let re = self.im.negated().times_plus(&factor.im, &addend.re);
#| let im = self.im.times_plus(&factor.re, &addend.im);
#| Self::new(self.re.times_plus(&factor.re, &re), self.re.times_plus(&factor.im, &im))
#: src/arithmetic/ring/complex.rs
#| let re = self.im.negated().times_plus(&self.im, &addend.re);
#| let im = self.re.doubled().times_plus(&self.im, &addend.im);
#| Self::new(self.re.times_plus(&self.re, &re), im)

u = @ROUNDOFF@;
kept = (1 - 20 * u) * float<ieee_64, ne>(1 + @ROUNDED_UP@ * u) * (1 - u);
k = @PRODUCT@ * u * kept;
m = @ADDEND@ * u * kept;

inner_re = (-ai * bi * (1 + p1) + cr) * (1 + s1);
inner_im = (ai * br * (1 + p2) + ci) * (1 + s2);
re = (ar * br * (1 + p3) + inner_re) * (1 + s3);
im = (ar * bi * (1 + p4) + inner_im) * (1 + s4);

# The relative error with which each term arrives.
t1 = (1 + p1) * (1 + s1) * (1 + s3) - 1;
t2 = (1 + p2) * (1 + s2) * (1 + s4) - 1;
t3 = (1 + p3) * (1 + s3) - 1;
t4 = (1 + p4) * (1 + s4) - 1;
t5 = (1 + s1) * (1 + s3) - 1;
t6 = (1 + s2) * (1 + s4) - 1;
er = ar * br * t3 - ai * bi * t1;
ei = ar * bi * t4 + ai * br * t2;
fr = cr * t5;
fi = ci * t6;

rest_re = re - (ar * br - ai * bi + cr) - (er + fr);
rest_im = im - (ar * bi + ai * br + ci) - (ei + fi);
aa = ar * ar + ai * ai;
room_e = k * k * aa * (br * br + bi * bi) - (er * er + ei * ei);
room_f = m * m * (cr * cr + ci * ci) - (fr * fr + fi * fi);

# The squares in Lagrange's identity.
g = ar * bi * t1 + ai * br * t3;
h = ar * br * t2 - ai * bi * t4;

{
  |ar| <= 1 /\ |ai| <= 1 /\ |br| <= 1 /\ |bi| <= 1 /\ |cr| <= 1 /\ |ci| <= 1 /\
  |p1| <= @ROUNDOFF@ /\ |p2| <= @ROUNDOFF@ /\ |p3| <= @ROUNDOFF@ /\ |p4| <= @ROUNDOFF@ /\
  |s1| <= @ROUNDOFF@ /\ |s2| <= @ROUNDOFF@ /\ |s3| <= @ROUNDOFF@ /\ |s4| <= @ROUNDOFF@
  ->
  rest_re in [0, 0] /\ rest_im in [0, 0] /\ room_e >= 0 /\ room_f >= 0
}

rest_re -> 0;
rest_im -> 0;
room_e -> aa * (br * br * (k * k - t3 * t3 - t2 * t2) + bi * bi * (k * k - t1 * t1 - t4 * t4)) + g * g + h * h;
room_f -> cr * cr * (m * m - t5 * t5) + ci * ci * (m * m - t6 * t6);
