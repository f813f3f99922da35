# A planar arm with links of lengths 3 and 2 is to reach the point (a, b).
# The unknowns are the cosine and sine of each link's angle: elbow up, and elbow down.
name: Robot arm
parameters: {a: 4, b: 1}
variables: [c1, s1, c2, s2]
equations:
  - c1^2 + s1^2 = 1
  - c2^2 + s2^2 = 1
  - 3*c1 + 2*c2 = a
  - 3*s1 + 2*s2 = b
expect: {solutions: 2, real: 2}
