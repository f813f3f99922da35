# A row of Table 1 of Betti, Panizzut and Telen. For their fields, add --field 9716633 or --field rational.
name: Gr(3,6) with 6 solutions
variety:
  grassmannian: [3, 6]
equations:
  - schubert: [3, 5, 6]
    times: 3
  - schubert: [2, 5, 6]
    times: 3
expect: {solutions: 6}
