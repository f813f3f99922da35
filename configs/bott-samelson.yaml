# Three hyperplane sections of a Bott-Samelson threefold in P^7, from Burr, Sottile and Walker.
# The basis is Khovanskii, and the solver finds the weight that shows it.
name: Bott-Samelson threefold
variables: [x, y, z]
variety:
  basis: [1, x, y, z, x*z, y*z, x*(x*z + y), y*(x*z + y)]
equations:
  - coefficients: [1, 1, 1, 1, 1, 1, 1, 1]
  - coefficients: [1, -2, 3, -4, 5, -6, 7, -8]
  - coefficients: [2, 3, 5, 7, 11, 13, 17, 19]
expect: {solutions: 6, real: 4, proved: true}
