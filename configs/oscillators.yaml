# Two coupled oscillators. Each equation comes from the space of its block: 25 paths, where Bezout needs 81.
name: Coupled oscillators
variables: [u1, v1, u2, v2]
variety:
  blocks:
    - [1, u1, v1, u2, v2, u1*(u1^2 + v1^2), v1*(u1^2 + v1^2)]
    - [1, u1, v1, u2, v2, u2*(u2^2 + v2^2), v2*(u2^2 + v2^2)]
equations:
  - coefficients: [5, 16, 18, -5, -17, -22, 16]
    block: 1
  - coefficients: [21, 12, -5, -7, -5, -29, 28]
    block: 1
  - coefficients: [19, 27, 6, 8, 11, 4, -2]
    block: 2
  - coefficients: [28, 6, 7, -4, -30, 10, 4]
    block: 2
methods: [khovanskii, algebraic]
expect: {solutions: 25, real: 1, proved: true}
