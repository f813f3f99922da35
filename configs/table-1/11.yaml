# A row of Table 1 of Betti, Panizzut and Telen. For their fields, add --field 9716633 or --field rational.
name: Gr(3,6) with 11 solutions
variety:
  grassmannian: [3, 6]
equations:
  - schubert: [3, 5, 6]
    times: 5
  - schubert: [2, 5, 6]
    times: 2
expect: {solutions: 11}
