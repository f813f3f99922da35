# Lines that meet three lines and a twisted cubic, which is no complete intersection.
name: Lines that meet a twisted cubic
variety:
  grassmannian: [2, 4]
equations:
  - schubert: [2, 4]
    flag: [[8, 5, -8, -1], [4, -7, -6, 6]]
  - schubert: [2, 4]
    flag: [[3, -6, -8, 7], [6, -7, 2, -4]]
  - schubert: [2, 4]
    flag: [[1, 5, 9, -1], [7, 7, -3, -1]]
  - meets: [x0*x2 - x1^2, x1*x3 - x2^2, x0*x3 - x1*x2]
expect: {solutions: 6, real: 2, proved: true}
