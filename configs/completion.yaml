# Example 23 of Burr, Sottile and Walker. For this weight the space is no Khovanskii basis, and subduction
# adds generators of degrees 2 and 3.
name: A basis that needs completion
variables: [x, y]
variety:
  basis: [x*y - y^2 + x - y, x^2 - y^2 + 4*x - 4*y, y^3 - 6*y^2 + 5*y + 12, x*y^2 - 6*y^2 - x + 6*y + 12, x^2*y - 6*y^2 - 4*x + 9*y + 12, x^3 - 6*y^2 - 13*x + 18*y + 12]
  weight: [-6, -5]
equations:
  - coefficients: [-20, -9, 10, -22, 10, 22]
  - coefficients: [13, -9, -28, 12, 12, -6]
methods: [khovanskii, algebraic]
expect: {solutions: 5, real: 3, proved: true}
