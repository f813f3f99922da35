# A Bott-Samelson variety by its word. The variables are t1, t2 and t3.
name: Bott-Samelson variety of a word
variety:
  bott_samelson: {word: [1, 2, 1], multiplicities: [1, 1, 1]}
equations:
  - random: 1
    times: 3
methods: [khovanskii, algebraic]
expect: {solutions: 15, proved: true}
