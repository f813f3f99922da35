# The lines that meet four given lines in space. Each flag gives two points of its line.
name: Four lines
variety:
  grassmannian: [2, 4]
equations:
  - partition: [1]
    flag: [[-7, 49, 54, -73], [-87, 44, -40, 2]]
  - partition: [1]
    flag: [[98, -18, -91, -2], [-60, 23, -58, -94]]
  - partition: [1]
    flag: [[-54, 15, 54, -1], [76, 3, -24, 78]]
  - partition: [1]
    flag: [[-6, -28, 34, -99], [38, 10, -12, -75]]
expect: {solutions: 2, real: 2, proved: true}
