# A four-bar whose opposite bars are equal moves as a parallelogram, or crossed. --report draws both motions.
name: Parallelogram linkage
variables: [x1, y1, x2, y2]
components: true
equations:
  - x1^2 + y1^2 = 4
  - (x2 - 5)^2 + y2^2 = 4
  - (x2 - x1)^2 + (y2 - y1)^2 = 25
expect: {solutions: 0}
