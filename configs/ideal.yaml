# The Bott-Samelson threefold by its equations, with a weight whose initial ideal is toric
# (Burr, Sottile and Walker, Example 10).
name: An ideal with a weight
variety:
  coordinates: [x0, x1, x2, x3, x4, x5, x6, x7]
  ideal:
    - x1*x3 - x0*x4
    - x2*x3 - x0*x5
    - x1*x2 - x0*x6 + x1*x4
    - x2^2 - x0*x7 + x3*x6 - x4^2
    - x2*x6 - x1*x7
    - x2*x5 - x3*x7 + x4*x5
    - x1*x5 - x3*x6 + x4^2
    - x2*x4 - x1*x5
    - x5*x6 - x4*x7
  weight: [-2, -1, -1, -1, 0, 0, 0, 0]
equations:
  - coefficients: [1, 1, 1, 1, 1, 1, 1, 1]
  - coefficients: [1, -2, 3, -4, 5, -6, 7, -8]
  - coefficients: [2, 3, 5, 7, 11, 13, 17, 19]
methods: [toric-two-step, algebraic]
expect: {solutions: 6, real: 4}
