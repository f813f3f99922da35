# A basis may hold rational functions. Their poles are no solutions.
name: Rational functions
variables: [x, y]
variety:
  basis: [1, x/(1 + y^2), y]
equations:
  - coefficients: [-2, 1, 0]
  - coefficients: [-3, 0, 1]
expect: {solutions: 1}
