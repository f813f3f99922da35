# A row of Table 1 of Betti, Panizzut and Telen. For their fields, add --field 9716633 or --field rational.
name: Gr(3,6) with 21 solutions
variety:
  grassmannian: [3, 6]
equations:
  - schubert: [3, 5, 6]
    times: 7
  - schubert: [2, 5, 6]
    times: 1
expect: {solutions: 21}
