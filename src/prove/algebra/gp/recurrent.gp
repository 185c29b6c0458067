\\ A RECURRENT sequence f(0), f(1), ... is [polynomial of its recurrence, first terms].
order(f) = #f[2];
terms(f, n) =
{
  my(r = order(f), t = vector(max(n, r)));
  check(pollead(f[1]) == 1 && poldegree(f[1]) == r, "a recurrence has as many first terms as its order");
  for(j = 1, #t, t[j] = if(j <= r, f[2][j], -sum(i = 0, r - 1, polcoef(f[1], i) * t[j - r + i])));
  vector(n, j, t[j]);
}

\\ The sequence with the terms t, if its order is known to be at most #t/2. Its least order is the Hankel rank.
fit(t) =
{
  my(b = #t \ 2, r = if(b, matrank(matrix(b, b, i, j, t[i + j - 1]))), p, f);
  if(r == 0, check(t == 0, "no recurrence fits"); return([Pol(1), []]));
  p = Polrev(matker(matrix(b, r + 1, i, j, t[i + j - 1]))[, 1]);
  f = [p / pollead(p), t[1..r]];
  check(terms(f, #t) == t, "the recurrence gives the terms");
  f;
}
constant(c) = fit([c, c]);
termwise(f, g, b, op) = my(s = terms(f, 2 * b), t = terms(g, 2 * b)); fit(vector(2 * b, j, op(s[j], t[j])));
radd(f, g) = termwise(f, g, order(f) + order(g), (a, b) -> a + b);
rmul(f, g) =
{
  my(a = valuation(f[1], 'x), b = valuation(g[1], 'x));
  termwise(f, g, max(a, b) + (order(f) - a) * (order(g) - b), (a, b) -> a * b);
}

\\ j -> f(a*j + c), and 0 where that index is negative.
affine(f, a, c) =
{
  my(n = 2 * (order(f) + 1 + ceil(max(-c, 0) / max(a, 1))), t = terms(f, a * n + abs(c) + 1));
  fit(vector(n, j, my(i = a * (j - 1) + c); if(i >= 0, t[i + 1])));
}

\\ j -> f(0) + ... + f(j - 1).
rsums(f) = my(t = terms(f, 2 * order(f) + 2)); fit(vector(#t, j, sum(i = 1, j - 1, t[i])));

\\ The terms of head, and then those of the parts in turn.
weave(head, parts) =
{
  my(p = #parts, n = 2 * (#head + p * poldegree(lcm([g[1] | g <- parts]))), t = [terms(g, n \ p + 1) | g <- parts]);
  fit(vector(n, j, my(i = j - 1 - #head); if(i < 0, head[j], t[i % p + 1][i \ p + 1])));
}

\\ f - floor(f). With an integer recurrence, the fractional parts of a window of terms decide the next one.
rfraction(f) =
{
  my(r = order(f), o, back, t);
  if(r == 0, return(f));
  check(denominator(content(f[1])) == 1, "the recurrence has integer coefficients");
  o = orbit(frac(f[2]), (w, d) -> frac(concat(w, -sum(i = 1, r, polcoef(f[1], i - 1) * w[i]))[^1]), 1, 10^4);
  back = o[2][#o[2]][1];
  t = [w[1] | w <- o[1]];
  weave(vector(back - 1, j, t[j]), [constant(c) | c <- t[back..#t]]);
}

\\ The sign of f. From index t on, each residue class modulo p keeps its first sign s, by induction: if c > 0,
\\ s*g(0) >= 0 and s*(g(j+1) - c*g(j)) >= 0 for all j, then s*g(j) >= c^j * s*g(0). After all the roots c, 0 is left.
rsign(f, t, p, roots) =
{
  my(signs = vector(p, r,
    my(g = terms(affine(f, p, t + r - 1), order(f) + #roots + 1), s = sign(g[1]));
    check(s || g == 0, "a class that starts with 0 is 0");
    foreach(roots, c,
      check(sign(c) > 0 && s * sign(g[1]) >= 0, "the induction starts");
      g = vector(#g - 1, j, g[j + 1] - c * g[j]));
    check(g == 0, "the roots are those of the class");
    s));
  weave(apply(sign, terms(f, t)), apply(constant, signs));
}
