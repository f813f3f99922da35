# A toric degeneration that comes from no weight (Burr, Sottile and Walker, Example 9).
# The variety is the fibre at t = 1.
name: Quasi-symmetry model
variety:
  coordinates: [p12, p21, p23, p32, p13, p31]
  family:
    - (1 + t + t^2)*(p12*p23*p31 - p21*p32*p13) + t*(p12*p23*p13 + p12*p32*p31 + p21*p23*p31 - p12*p32*p13 - p21*p23*p13 - p21*p32*p31)
equations:
  - coefficients: [-15, 3, -16, 19, 1, 14]
  - coefficients: [-12, 16, 12, 17, -2, 26]
  - coefficients: [4, 4, -7, 1, -19, 17]
  - coefficients: [9, -2, -25, -1, -9, 6]
methods: [toric-two-step, algebraic]
expect: {solutions: 3, real: 3, proved: true}
