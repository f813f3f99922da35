# The response u cos(wt) + v sin(wt) of a driven Duffing oscillator, by harmonic balance.
# Between two folds there are three real branches; --report draws them.
name: Frequency response of a Duffing oscillator
parameters:
  w: {from: 0.5, to: 2, points: 301}
variables: [u, v]
equations:
  - (1 - w^2)*u + 0.1*w*v + 3/4*u*(u^2 + v^2) - 1/4
  - (1 - w^2)*v - 0.1*w*u + 3/4*v*(u^2 + v^2)
expect: {solutions: 3}
