\\ WEIGHTED PATHS. The rows U span a subspace that the matrices keep. A prefix's vector is its class plus a part in U,
\\ and a suffix acts on U as a column; there are finitely many of both. So c*f(n) is the weight of one path through the
\\ nodes (prefix class, suffix class), from a start to an end. The potential h[p][q] is checked to be a lower bound
\\ on the weight that is still to come.
graph(f, c, U, pivots, h) =
{
  my(part = v -> [v[i] | i <- pivots], dot = (a, b) -> sum(i = 1, #U, a[i] * b[i]), rest, P, Q, A, W, ends);
  rest = (v -> v - sum(i = 1, #U, v[pivots[i]] * U[i], 0 * v));
  check(c > 0, "the scale is positive");
  foreach(U, u, foreach(f[2], M, check(rest(u * M) == 0, "the subspace is invariant")));
  A = [[part(u * M) | u <- U] | M <- f[2]];
  P = orbit(rest(f[1]), (v, d) -> rest(v * f[2][d]), base, #h);
  Q = orbit([u * f[3] | u <- U], (r, d) -> [dot(a, r) | a <- A[d]], base, #h[1]);
  W = [[[c * dot(a, r) | r <- Q[1]] | a <- [part(v * M) | M <- f[2]]] | v <- P[1]];
  ends = [c * v * f[3] | v <- P[1]];
  for(p = 1, #ends,
    check(h[p][1] <= ends[p], "the potential bounds the weight of ending");
    for(d = 1, base, for(q = 1, #Q[1],
      W[p][d][q] += h[P[2][p][d]][q] - h[p][Q[2][q][d]];
      check(W[p][d][q] >= 0, "the potential bounds the weight of an edge")));
    ends[p] -= h[p][1]);
  \\ With the potentials taken off, only the weights of starting can be negative.
  [P[2], Q[2], vector(#Q[1], q, c * dot(part(f[1]), Q[1][q]) + h[1][q]), W, ends];
}
nonnegative(G) = vecmin(G[3]) >= 0;

\\ Checks that s is the sign of the graph's function. A sum that has reached 1 stays positive, so it is kept at 1.
lsign(s, G) =
{
  my(step = (t, d) -> [G[1][t[1]][d], vector(#G[3], q, min(1, t[2][G[2][q][d]] + G[4][t[1]][d][q])), t[3] * s[2][d]]);
  foreach(orbit([1, [min(1, a) | a <- G[3]], s[1]], step, base, 10^6)[1], t,
    check(sign(t[2][1] + G[5][t[1]]) == t[3] * s[3], "the automaton computes the sign"));
  s;
}
