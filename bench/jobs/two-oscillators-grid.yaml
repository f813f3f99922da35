# Two Duffing oscillators with a spring between them, over the frequency and the force. The equations are slow rates.
parameters:
  w: {from: 0.7, to: 1.69, points: 100}
  F: {from: 0.01, to: 0.5, points: 50}
variables: [u1, v1, u2, v2]
let: {k1: 1 - w^2 + 3/4*(u1^2 + v1^2), k2: 1.2 - w^2 + 1/2*(u2^2 + v2^2)}
equations:
  - k1*v1 - 0.06*w*u1 - 0.15*v2
  - F - k1*u1 - 0.06*w*v1 + 0.15*u2
  - k2*v2 - 0.05*w*u2 - 0.15*v1
  - 0.15*u1 - k2*u2 - 0.05*w*v2
