\\ A proof for PARI/GP 2.13 or later. Run it with: gp -q proof.gp
\\ It prints TRUE at the end, or stops with a nonzero status at the first check that fails. All arithmetic is exact.
\\ General functions come first. The proof itself begins at the line THE PROOF.
default(recover, 0);
default(colors, "no");
default(debugmem, 0);
default(parisizemax, 2 * 10^9);
[x, y, z];

check(ok, what) = if(!ok, print("FALSE: ", what); quit(1));

\\ The states that start reaches under step(state, 1..n), breadth first, and for each the numbers of its targets.
orbit(start, step, n, most) =
{
  my(states = List([start]), index = Map(), targets = List());
  mapput(~index, start, 1);
  while(#targets < #states,
    my(from = states[#targets + 1], row = vector(n));
    check(#states <= most, "the orbit is finite");
    for(d = 1, n,
      my(to = step(from, d));
      if(!mapisdefined(index, to), listput(~states, to); mapput(~index, to, #states));
      row[d] = mapget(index, to));
    listput(~targets, row));
  [Vec(states), Vec(targets)];
}

\\ These take two regular functions, or two recurrent sequences.
isregular(f) = #f == 3;
add(f, g) = if(isregular(f), ladd(f, g), radd(f, g));
mul(f, g) = if(isregular(f), lmul(f, g), rmul(f, g));
scale(f, c) = if(isregular(f), [f[1], f[2], c * f[3]], fit(c * terms(f, 2 * order(f))));
iszero(f) = if(isregular(f), reached(f)[3] == 0, f[2] == 0);
same(f, g) = iszero(add(f, scale(g, -1)));
