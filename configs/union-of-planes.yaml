# Gr(2,5) by its equations, with a weight that degenerates it to five linear spaces.
name: A special fibre that is a union
variety:
  coordinates: [p12, p13, p14, p15, p23, p24, p25, p34, p35, p45]
  ideal:
    - p12*p34 - p13*p24 + p14*p23
    - p12*p35 - p13*p25 + p15*p23
    - p12*p45 - p14*p25 + p15*p24
    - p13*p45 - p14*p35 + p15*p34
    - p23*p45 - p24*p35 + p25*p34
  weight: [-1, -4, -9, -16, -1, -4, -9, -1, -4, -1]
equations:
  - coefficients: [-13, 16, -8, 16, 3, 26, -5, -2, -7, 16]
  - coefficients: [5, 2, -9, 18, 14, -15, -3, -26, -5, -22]
  - coefficients: [-21, 30, -19, 15, 16, 30, -28, 2, -30, -14]
  - coefficients: [-28, -27, -3, -26, 2, -13, -1, 15, 23, -10]
  - coefficients: [-9, -10, -18, -24, -30, 29, -28, -13, 15, 12]
  - coefficients: [1, 5, 19, 7, 1, -15, 19, 26, 9, 7]
methods: [toric-two-step, algebraic]
expect: {solutions: 5, real: 3}
