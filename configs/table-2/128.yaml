# A row of Table 2 of Betti, Panizzut and Telen: lines that meet 2 quartic curves and 2 conics in P^3.
name: Chow forms with 128 solutions
variety:
  grassmannian: [2, 4]
equations:
  - meets: {random: [2, 2]}
    times: 2
  - meets: {random: [2, 1]}
    times: 2
expect: {solutions: 128}
