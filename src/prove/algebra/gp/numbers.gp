\\ A real ALGEBRAIC number is [irreducible polynomial, low, high], with one root in the closed interval.
rational(c) = ['x - c, c, c];
irreducibles(P) = factor(P)[, 1]~;
radical(P) = P = vecprod(irreducibles(P)); P / pollead(P);
pick(P, low, high) = foreach(irreducibles(P), Q, if(polsturm(Q, [low, high]), return([Q, low, high])));
narrow(a) = my(m = (a[2] + a[3]) / 2); if(polsturm(a[1], [a[2], m]), [a[1], a[2], m], [a[1], m, a[3]]);
nonzero(a) = while(a[2] * a[3] <= 0, a = narrow(a)); a;
asign(a) = if(polcoef(a[1], 0), sign(nonzero(a)[2]));
reciprocal(a) = check(asign(a), "the divisor is not 0"); a = nonzero(a); [polrecip(a[1]), 1 / a[3], 1 / a[2]];
combine(a, b, op) =
{
  my(R = radical(polresultant(polresultant('x - op('y, 'z), subst(b[1], 'x, 'z), 'z), subst(a[1], 'x, 'y), 'y)), ends);
  until(polsturm(R, [vecmin(ends), vecmax(ends)]) == 1,
    a = narrow(a); b = narrow(b);
    ends = [op(a[2], b[2]), op(a[2], b[3]), op(a[3], b[2]), op(a[3], b[3])]);
  pick(R, vecmin(ends), vecmax(ends));
}
aadd(a, b) = combine(a, b, (s, t) -> s + t);
amul(a, b) = combine(a, b, (s, t) -> s * t);
acompare(a, b) = asign(aadd(a, amul(rational(-1), b)));

largest(P) =
{
  my(R = radical(P), high = normlp(Vec(R), 1), low = -high);
  check(polsturm(R), "there is a real root");
  while(polsturm(R, [low, high]) > 1, my(m = (low + high) / 2); if(polsturm(R, [m, high]), low = m, high = m));
  pick(R, low, high);
}

\\ The positive root that is larger in modulus than all others. After squaring the roots often enough, Pellet's test
\\ shows that one root lies outside a circle and the others inside; being alone, it is real.
dominant(P) =
{
  my(R = radical(P), d = poldegree(R), a = largest(P), r, squarings = 0);
  check(acompare(a, largest(subst(P, 'x, -'x))) > 0, "the largest real root has the largest modulus");
  while(r = abs(polcoef(R, d - 1)) / 2; 4 * r^d <= sum(i = 0, d, abs(polcoef(R, i)) * r^i),
    check(squarings++ < 12, "one root dominates");
    R = polgraeffe(R));
  a;
}

\\ The limit of |f(j)|^(1/j). Each residue class modulo p has the same dominant root in its least recurrence.
growth(f, p) =
{
  my(rates);
  if(f[1] == 'x^order(f), return(rational(0)));
  rates = vector(p, r, dominant(affine(f, p, r - 1)[1]));
  foreach(rates, rate, check(acompare(rate, rates[1]) == 0, "the classes grow alike"));
  largest(subst(rates[1][1], 'x, 'x^p));
}

\\ The density of the n with f(n) = 1. T counts the strings of length p between the states of f's automaton, so its
\\ powers count, after each prefix, all valid strings and the members. The part of the dominant root rho in the second
\\ count is G(rho) times its part in the first, and the numbers below n are a few such blocks of each length.
frequency(f, p, m, G) =
{
  my(g = add(f, one), o = orbit(g[1], (v, d) -> v * g[2][d], base, 10^5), n = #o[1], rho = dominant(m), T, at, all, members, h, a);
  T = matrix(n, n, i, j, #[t | t <- o[2][i], t == j])^p;
  at = ((P, u) -> my(s = 0 * u); foreach(Vec(P), c, s = T * s + c * u); s);
  [all, members] = vector(2, above, vectorv(n, i, o[1][i] * g[3] >= above));
  h = m / rho[1];
  check(same(mul(f, f), f) && at(m, all) == 0 && at(m, members) == 0, "the counts have this recurrence");
  check(h % rho[1] != 0 && at(h, all) != 0 && at(h, members) == at(G, at(h, all)), "the leading parts have this ratio");
  a = rational(0);
  foreach(Vec(G), c, a = aadd(amul(a, rho), rational(c)));
  a;
}
