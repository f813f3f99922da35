# A row of Table 2 of Betti, Panizzut and Telen: lines that meet 4 quartic curves and 0 conics in P^3.
name: Chow forms with 512 solutions
variety:
  grassmannian: [2, 4]
equations:
  - meets: {random: [2, 2]}
    times: 4
expect: {solutions: 512}
