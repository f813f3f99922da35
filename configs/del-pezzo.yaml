# Two general cubic forms on the quintic del Pezzo surface: the plane cubics through four points.
# Two of the points are finite. They solve every equation, and are listed apart as the base locus.
name: Cubics on a del Pezzo surface
variables: [t1, t2]
variety:
  basis: [t1 - t2, t2^2 - t2, t1*t2 - t2, t1^2 - t2, t1*t2^2 - t2, t1^2*t2 - t2]
equations:
  - random: 3
    times: 2
expect: {solutions: 45, proved: true}
