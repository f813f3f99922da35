# The planes in P^5 that meet nine general planes. `instance` picks the random flags, and `khomotopy expand`
# writes them out. With --instances 1000 the solver counts the real solutions of that many.
name: Nine planes in Gr(3,6)
variety:
  grassmannian: [3, 6]
equations:
  - partition: [1]
    times: 9
instance: 1
expect: {solutions: 42, proved: true}
