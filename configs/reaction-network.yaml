# Mass action for 2X + Y -> 3X, X -> Y and Y -> X, with the total amount conserved.
# All three steady states are positive, so the network is bistable.
name: A bistable reaction network
parameters: {k1: 1, k2: 10, k3: 1, total: 6}
variables: [x, y]
equations:
  - k1*x^2*y - k2*x + k3*y
  - x + y = total
expect: {solutions: 3, real: 3, proved: true}
