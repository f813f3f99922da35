# Where a genetic toggle switch has two stable states. --report draws the map.
name: Toggle switch
parameters:
  a: {from: 0.1, to: 5, points: 50}
  b: {from: 0.1, to: 5, points: 12}
variables: [u, v]
stability: true
equations:
  - a/(1 + v^2) - u
  - b/(1 + u^2) - v
expect: {solutions: 5, proved: true}
