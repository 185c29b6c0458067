//! Definitions of OEIS sequences that use every form of the notation, with their published first terms (from the
//! OEIS, CC BY-SA 4.0). The tests of the evaluator and of the prover share them.

pub struct Sample {
    pub id: &'static str,
    pub text: &'static str,
    pub offset: i64,
    pub terms: [i64; 20],
}

#[rustfmt::skip]
pub const SAMPLES: &[Sample] = &[
    Sample {
        id: "A105774",
        text: "a(1) = 1; a(n) = F(j+1) - a(n - F(j)) where F(j) < n <= F(j+1)",
        offset: 1,
        terms: [1, 1, 2, 4, 4, 7, 7, 6, 12, 12, 11, 9, 9, 20, 20, 19, 17, 17, 14, 14],
    },
    Sample {
        id: "A132157",
        text: "v(1..4) = 1, 1, 1, 1; v(n) = v(n - v(n-1)) + v(n - v(n-4)); a(n) = count(m >= 1 : v(m) = n) for n >= 1",
        offset: 1,
        terms: [4, 1, 1, 1, 2, 2, 1, 2, 2, 1, 3, 2, 1, 2, 2, 1, 3, 2, 1, 2],
    },
    Sample {
        id: "A002251",
        text: "a(n) = least k >= 0 such that for all i < n: a(i) != k and a(i) - i != k - n",
        offset: 0,
        terms: [0, 2, 1, 5, 7, 3, 10, 4, 13, 15, 6, 18, 20, 8, 23, 9, 26, 28, 11, 31],
    },
    Sample {
        id: "A019444",
        text: "a(n) = least k >= 1 such that k not in a and n divides k + sum(a(i), i = 1..n-1) for n >= 1",
        offset: 1,
        terms: [1, 3, 2, 6, 8, 4, 11, 5, 14, 16, 7, 19, 21, 9, 24, 10, 27, 29, 12, 32],
    },
    Sample {
        id: "A026242",
        text: "a(n) = k where n = floor(k*phi) or n = floor(k*phi^2) for n >= 1",
        offset: 1,
        terms: [1, 1, 2, 3, 2, 4, 3, 5, 6, 4, 7, 8, 5, 9, 6, 10, 11, 7, 12, 8],
    },
    Sample {
        id: "A140100",
        text: "a(n) = least k >= 1 such that k not in a and k not in y for n >= 1
               y(n) = least k > a(n) such that k not in a and k not in y and
                   for all 1 <= i < n: k - a(n) != y(i) - a(i) and k - a(n) != y(i) + a(i) for n >= 1",
        offset: 1,
        terms: [1, 3, 4, 6, 7, 9, 10, 12, 14, 15, 17, 18, 20, 21, 23, 24, 26, 27, 29, 30],
    },
    Sample {
        id: "A075326",
        text: "x(n) = least k >= 1 such that k not in x and k not in y and k not in a for n >= 1
               y(n) = least k > x(n) such that k not in x and k not in y and k not in a for n >= 1
               a(0) = 0; a(n) = x(n) + y(n)",
        offset: 0,
        terms: [0, 3, 9, 13, 18, 23, 29, 33, 39, 43, 49, 53, 58, 63, 69, 73, 78, 83, 89, 93],
    },
    Sample {
        id: "A265389",
        text: "x(1) = 1; x(n) = least k > z(n-1) such that k not in a
               y(n) = least k > x(n) such that k not in a for n >= 1
               z(n) = least k > y(n) such that k not in a for n >= 1
               a(n) = x(n) + y(n) + z(n) for n >= 1",
        offset: 1,
        terms: [6, 16, 27, 36, 46, 57, 66, 75, 87, 96, 106, 117, 126, 136, 147, 156, 165, 177, 186, 196],
    },
    Sample {
        id: "A003605",
        text: "a(0) = 0; a(1) = 2; a(n) = least k > a(n-1) such that for all i < n: a(i) = n implies k = 3*i",
        offset: 0,
        terms: [0, 2, 3, 6, 7, 8, 9, 12, 15, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 30],
    },
    Sample {
        id: "A079000",
        text: "a(1) = 1; a(2) = 4; a(n) = least k > a(n-1) such that k is odd iff n in a",
        offset: 1,
        terms: [1, 4, 6, 7, 8, 9, 11, 13, 15, 16, 17, 18, 19, 20, 21, 23, 25, 27, 29, 31],
    },
    Sample {
        id: "A086377",
        text: "a(1) = 1; a(n) = if n - 1 in a and n not in a then a(n-1) + 3 else a(n-1) + 2",
        offset: 1,
        terms: [1, 4, 6, 8, 11, 13, 16, 18, 21, 23, 25, 28, 30, 33, 35, 37, 40, 42, 45, 47],
    },
    Sample {
        id: "A214971",
        text: "a = {k >= 1 : digit(k, phi, 0) = 1}",
        offset: 1,
        terms: [1, 4, 8, 11, 15, 19, 22, 26, 29, 33, 37, 40, 44, 48, 51, 55, 58, 62, 66, 69],
    },
    Sample {
        id: "A097509",
        text: "a(n) = count(k >= 0 : floor(k*sqrt(2)) - k = n)",
        offset: 0,
        terms: [3, 2, 3, 2, 3, 2, 2, 3, 2, 3, 2, 2, 3, 2, 3, 2, 3, 2, 2, 3],
    },
    Sample {
        id: "A000119",
        text: "f(n) = F(n+2); a = partitions(f, at_most=1)",
        offset: 0,
        terms: [1, 1, 1, 2, 1, 2, 2, 1, 3, 2, 2, 3, 1, 3, 3, 2, 4, 2, 3, 3],
    },
    Sample {
        id: "A005942",
        text: "a = complexity(fixed_point(0->01, 1->10))",
        offset: 0,
        terms: [1, 2, 4, 6, 10, 12, 16, 20, 22, 24, 28, 32, 36, 40, 42, 44, 46, 48, 52, 56],
    },
    Sample {
        id: "A026465",
        text: "a = run_lengths(fixed_point(0->01, 1->10))",
        offset: 1,
        terms: [1, 2, 1, 1, 2, 2, 2, 1, 1, 2, 1, 1, 2, 1, 1, 2, 2, 2, 1, 1],
    },
    Sample {
        id: "A000002",
        text: "a(1) = 1; a(2) = 2; a(n) = 2 - (j mod 2) where sum(a(i), i = 1..j) >= n",
        offset: 1,
        terms: [1, 2, 2, 1, 1, 2, 1, 2, 2, 1, 2, 2, 1, 1, 2, 1, 1, 2, 2, 1],
    },
    Sample {
        id: "A000040",
        text: "a = {n >= 2 : for all 2 <= d <= floor(sqrt(n)): n mod d != 0}",
        offset: 1,
        terms: [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71],
    },
    Sample {
        id: "A005132",
        text: "a(0) = 0; a(n) = a(n-1) - n if a(n-1) >= n and a(n-1) - n not in a, a(n-1) + n otherwise",
        offset: 0,
        terms: [0, 1, 3, 6, 2, 7, 13, 20, 12, 21, 11, 22, 10, 23, 9, 24, 8, 25, 43, 62],
    },
    Sample {
        id: "A005378",
        text: "a(0) = 1; m(0) = 0; m(n) = n - a(m(n-1)); a(n) = n - m(a(n-1))",
        offset: 0,
        terms: [1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6, 7, 8, 8, 9, 9, 10, 11, 11, 12],
    },
    Sample {
        id: "A088462",
        text: "a(1) = 1; a(n) = ceil((n - a(a(n-1)))/2)",
        offset: 1,
        terms: [1, 1, 1, 2, 2, 3, 3, 4, 4, 4, 5, 5, 6, 6, 6, 7, 7, 8, 8, 8],
    },
    Sample {
        id: "A341254",
        text: "r = (2+sqrt(5))/2; a(n) = floor(r*floor(r*n)) for n >= 1",
        offset: 1,
        terms: [4, 8, 12, 16, 21, 25, 29, 33, 40, 44, 48, 52, 57, 61, 65, 69, 76, 80, 84, 88],
    },
    Sample {
        id: "A287724",
        text: "f = fixed_point(0->01, 1->0, offset=1); g = image(f, 0->1, 1->010); a = positions(g, 1)",
        offset: 1,
        terms: [1, 3, 5, 6, 8, 10, 12, 14, 15, 17, 19, 20, 22, 24, 26, 28, 29, 31, 33, 35],
    },
    Sample {
        id: "A020986",
        text: "r(0) = 1; r(2*n) = r(n); r(4*n+1) = r(n); r(4*n+3) = -r(2*n+1); a = partial_sums(r)",
        offset: 0,
        terms: [1, 2, 3, 2, 3, 4, 3, 4, 5, 6, 7, 6, 5, 4, 5, 4, 5, 6, 7, 6],
    },
    Sample {
        id: "A002487",
        text: "a(0) = 0; a(1) = 1; a(2*n) = a(n); a(2*n+1) = a(n) + a(n+1)",
        offset: 0,
        terms: [0, 1, 1, 2, 1, 3, 2, 3, 1, 4, 3, 5, 2, 5, 3, 4, 1, 5, 4, 7],
    },
    Sample {
        id: "A123737",
        text: "s(n) = 1 - 2*(floor(n*sqrt(2)) mod 2) for n >= 1; a = partial_sums(s)",
        offset: 1,
        terms: [-1, 0, 1, 0, -1, 0, -1, -2, -1, 0, -1, 0, 1, 0, -1, 0, 1, 0, 1, 2],
    },
];
