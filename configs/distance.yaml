# The points of a plane quartic that are nearest to (2, 1/3), and farthest from it.
name: Distance to a quartic
critical: (x - 2)^2 + (y - 1/3)^2
equations: [x^4 + y^4 = 3*x*y + 1]
expect: {solutions: 16, real: 2, proved: true}
