\\ A PATTERN [u, v, w, ...] stands for the strings u v^i w ..., in which every second piece is repeated i times.
\\ The values of f on them have a recurrence, whose order is at most the product of the orders of the repeated blocks.
along(f, pieces) =
{
  my(left = follow(f, f[1], pieces[1]), b = 1, t);
  forstep(j = 2, #pieces, 2, b *= if(#pieces == 3, #f[1], poldegree(minpoly(follow(f, matid(#f[1]), pieces[j])))));
  t = vector(2 * b);
  for(i = 1, #t,
    my(v = left);
    for(j = 3, #pieces, for(repeat = 1, if(j % 2, 1, i - 1), v = follow(f, v, pieces[j])));
    t[i] = v * f[3];
    if(#pieces > 1, left = follow(f, left, pieces[2])));
  fit(t);
}

\\ A FAMILY is [head, patterns]: the strings of the head (-1 for none), and then the patterns in turn.
onfamily(F, f) = weave([if(type(word) == "t_VEC", value(f, word)) | word <- F[1]], [along(f, p) | p <- F[2]]);

\\ Checks that each valid string of the family is the digits of e(j), so that onfamily(F, f) is f(e(j)) or 0.
family(F, e) = check(same(onfamily(F, id), mul(onfamily(F, one), e)), "the patterns are the digits of the index"); F;
