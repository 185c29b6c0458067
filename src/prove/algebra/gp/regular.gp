\\ A REGULAR function is [v, [M(0), M(1), ...], w]. Its value on a string of digits is v*M(d1)*...*M(dk)*w.
\\ The proof sets `base`, the number of digits, and `one`, which is 1 on the valid strings and 0 on the others.
\\ A valid string stands for the number of valid strings of its length that sort before it.
follow(f, v, word) = foreach(word, d, v *= f[2][d + 1]); v;
value(f, word) = follow(f, f[1], word) * f[3];

\\ The function whose state starts as the vector v, moves by the linear map step, and is read by out, on a basis of
\\ the states that it reaches.
reach(v, step, out) =
{
  my(rows = List(), pivots = List(), images = List(), r);
  if(v == 0, return([[0], vector(base, d, Mat(0)), [0]~]));
  while(#images <= base * #rows,
    my(j = #images - 1, u = if(j < 0, v, step(rows[j \ base + 1], j % base + 1)), c = vector(#rows), k = 1);
    for(i = 1, #rows, c[i] = u[pivots[i]]; if(c[i], u -= c[i] * rows[i]));
    if(u != 0, while(!u[k], k++); c = concat(c, u[k]); listput(~rows, u / u[k]); listput(~pivots, k));
    listput(~images, c));
  r = #rows;
  images = [Vec(c, r) | c <- images];
  [images[1], vector(base, d, matrix(r, r, i, j, images[(i - 1) * base + d + 1][j])), vectorv(r, i, out(rows[i]))];
}
reached(f) = reach(f[1], (u, d) -> u * f[2][d], u -> u * f[3]);
flip(f) = [f[3]~, [M~ | M <- f[2]], f[1]~];
build(v, step, out) = flip(reached(flip(reach(v, step, out))));

ladd(f, g) =
{
  my(r = #f[1]);
  build(concat(f[1], g[1]), (u, d) -> concat(u[1..r] * f[2][d], u[r + 1..#u] * g[2][d]), u -> u * concat(f[3], g[3]));
}
lmul(f, g) =
{
  my(r = #f[1], flat = X -> concat(Vec(X))~, square = u -> matrix(r, #u / r, i, j, u[i + (j - 1) * r]));
  build(flat(Mat(f[1])~ * Mat(g[1])), (u, d) -> flat(f[2][d]~ * square(u) * g[2][d]), u -> f[3]~ * square(u) * g[3]);
}

\\ A function from outside: leading zeros must not matter, and invalid strings get 0.
given(f) = check(f[1] * f[2][1] == f[1], "leading zeros change nothing"); mul(f, one);

\\ R = [states, edges [from, digit of n, digit of m, to], accepting states] is an automaton that starts in state 1.
\\ This is n -> the sum of f(m) over the accepted pairs (n, m), with as many leading zeros as make a difference.
through(R, f) =
{
  my(r = #f[1], v = Vec(f[1], R[1] * r), part = (u, q) -> u[(q - 1) * r + 1..q * r], step, zeros = 0);
  step = ((u, d) ->
    my(t = vector(R[1], q, vector(r)));
    foreach(R[2], e, if(e[2] == d - 1 && part(u, e[1]) != 0, t[e[4]] += part(u, e[1]) * f[2][e[3] + 1]));
    concat(t));
  while(step(v, 1) != v, v = step(v, 1); check(zeros++ <= #v, "the sum is finite"));
  mul(build(v, step, u -> vecsum([part(u, q) * f[3] | q <- R[3]])), one);
}

\\ n -> f(0) + ... + f(n - 1). With f = one this is n itself, which the proof calls `id`.
lsums(f) =
{
  my(edges = List());
  for(d = 0, base - 1, for(e = 0, base - 1, listput(~edges, [2, d, e, 2]); if(e <= d, listput(~edges, [1, d, e, 1 + (e < d)]))));
  through([2, Vec(edges), [2]], f);
}

\\ 1 from the number t >= 1 on, and 0 before it. word is the digits of t - 1.
atleast(t, word) =
{
  my(n = #word + 1, M = d -> matrix(n, n, i, j, if(j == i + 1, word[i] == d, i == 1 && j == 1 && d == 0)));
  check(value(one, word) && value(id, word) == t - 1 && (n == 1 || word[1]), "these are the digits of t - 1");
  lsums([Vec([1], n), vector(base, d, M(d - 1)), Col([1], -n)]);
}

\\ Checks that R pairs each n with g(n) or with nothing, so that through(R, f) is f(g(n)) or 0.
relation(R, g) =
{
  my(count = through(R, one));
  check(same(mul(count, count), count) && same(through(R, id), mul(count, g)), "the automaton computes the index");
  R;
}

\\ Checks that r = f - floor(f). g has the values of f and integer matrices, so only its residues matter.
lfraction(r, f, g) =
{
  my(m = denominator(g[3]));
  check(same(f, g) && denominator(g[1]) == 1 && vecprod(apply(denominator, g[2])) == 1, "the matrices are integral");
  foreach(orbit([g[1] % m, r[1]], (s, d) -> [s[1] * g[2][d] % m, s[2] * r[2][d]], base, 10^5)[1], s,
    check(frac(s[1] * g[3]) == s[2] * r[3], "the automaton computes the fractional part"));
  r;
}
