# A row of Table 2 of Betti, Panizzut and Telen: lines that meet 1 quartic curves and 3 conics in P^3.
name: Chow forms with 64 solutions
variety:
  grassmannian: [2, 4]
equations:
  - meets: {random: [2, 2]}
    times: 1
  - meets: {random: [2, 1]}
    times: 3
expect: {solutions: 64}
