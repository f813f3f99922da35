# The steady states of a Duffing oscillator. Bezout and the mixed volume give 9; the variety has degree 5.
# The leading term is the one of least weight.
name: Duffing oscillator
variables: [t1, t2]
variety:
  basis: [1, t1, t2, t1*(t1^2 + t2^2), t2*(t1^2 + t2^2)]
  weight: [0, -1]
equations:
  - 1 + 3*t1 + 5*t2 + 7*t1*(t1^2 + t2^2)
  - 11 + 13*t1 + 17*t2 + 19*t2*(t1^2 + t2^2)
expect: {solutions: 5, real: 1, proved: true}
