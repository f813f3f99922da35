# The map has degree 6: each point of the variety pulls back to six values of the variables.
name: Symmetric polynomials
variables: [x, y, z]
variety:
  basis: [1, x + y + z, x*y + x*z + y*z, x*y*z]
equations:
  - coefficients: [27, 14, -29, 22]
  - coefficients: [-17, -26, 8, 16]
  - coefficients: [-2, -22, 11, 6]
methods: [khovanskii, algebraic]
expect: {solutions: 6, real: 0, proved: true}
