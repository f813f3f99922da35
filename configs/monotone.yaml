# The monotone conjecture (Ruffo, Sivan, Soprunova and Sottile) on Fl(2,3;5): all 12 flags are real while the
# points for E_2 come before those for E_3. The point s moves through those of the other kind.
name: The monotone conjecture
parameters:
  s: [-1, 1.5, 2.5, 3.5, 5]
variety:
  flags: {dimensions: [2, 3], ambient: 5}
equations:
  - {partition: [1], of: 2, osculating: [-4, -3, -2, s]}
  - {partition: [1], of: 3, osculating: [1, 2, 3, 4]}
expect: {solutions: 12, proved: true}
