# The response u cos(wt) + v sin(wt) of a driven Duffing oscillator. The equations are the slow rates of change of u and v,
# by averaging. Between two folds there are three real branches, of which two are stable; --report draws them.
name: Frequency response of a Duffing oscillator
parameters:
  w: {from: 0.5, to: 2, points: 301}
variables: [u, v]
stability: true
equations:
  - (1 - w^2)*v - 0.1*w*u + 3/4*v*(u^2 + v^2)
  - 1/4 - (1 - w^2)*u - 0.1*w*v - 3/4*u*(u^2 + v^2)
expect: {solutions: 3, proved: true}
