# A row of Table 2 of Betti, Panizzut and Telen: lines that meet 3 quartic curves and 1 conics in P^3.
name: Chow forms with 256 solutions
variety:
  grassmannian: [2, 4]
equations:
  - meets: {random: [2, 2]}
    times: 3
  - meets: {random: [2, 1]}
    times: 1
expect: {solutions: 256}
