# The critical points of the distance from (2, 1/3) to a plane quartic; l is the Lagrange multiplier.
name: Nearest point
variables: [x, y, l]
equations:
  - x^4 + y^4 - 3*x*y - 1
  - x - 2 - 4*l*x^3 + 3*l*y
  - y - 1/3 - 4*l*y^3 + 3*l*x
expect: {solutions: 16, real: 2}
