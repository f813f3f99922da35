# Lines in P^4 that meet six planes which osculate the rational normal curve. All of them are real.
name: Osculating flags on Gr(2,5)
variety:
  grassmannian: [2, 5]
equations:
  - schubert: [3, 5]
    osculating: [-3, -2, -1, 1, 2, 3]
expect: {solutions: 5, real: 5, proved: true}
