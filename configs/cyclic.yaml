# The cyclic 5-roots. An index past 5 must wrap round, so the list holds the unknowns twice.
variables: [x_1..x_5]
let: {y: [x_1, x_2, x_3, x_4, x_5, x_1, x_2, x_3, x_4]}
equations: [{for: k in 1..4, each: ["sum(prod(y[j + l], l, 0, k - 1), j, 1, 5)"]}, "prod(x[j], j, 1, 5) = 1"]
expect: {solutions: 70, real: 10, proved: true}
