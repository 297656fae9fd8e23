# Fully massive four-loop vacuum integrals, with a planar and a non-planar top sector: 19 masters.
name: vacuum_four_loop
loop_momenta: [k1, k2, k3, k4]
external_momenta: []
kinematics: {}
propagators:
  - k1^2-m2
  - k2^2-m2
  - k3^2-m2
  - k4^2-m2
  - (k1-k4)^2-m2
  - (k2-k4)^2-m2
  - (k3-k4)^2-m2
  - (k1-k2)^2-m2
  - (k1-k3)^2-m2
  - (k1-k2-k3)^2-m2
top_sectors: [[1, 2, 3, 4, 5, 6, 7, 8, 9], [2, 3, 4, 5, 6, 7, 8, 9, 10]]
