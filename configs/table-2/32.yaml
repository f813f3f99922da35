# A row of Table 2 of Betti, Panizzut and Telen: lines that meet 0 quartic curves and 4 conics in P^3.
name: Chow forms with 32 solutions
variety:
  grassmannian: [2, 4]
equations:
  - meets: {random: [2, 1]}
    times: 4
expect: {solutions: 32}
