# A planar arm with links of lengths 3 and 2 is to reach the point (a, b): elbow up, and elbow down.
name: Robot arm
parameters: {a: 4, b: 1}
variables: [shoulder, elbow]
equations:
  - 3*cos(shoulder) + 2*cos(shoulder + elbow) = a
  - 3*sin(shoulder) + 2*sin(shoulder + elbow) = b
expect: {solutions: 2, real: 2, proved: true}
