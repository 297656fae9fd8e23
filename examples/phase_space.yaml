# A two-particle phase-space integral, in which lines 1 and 2 are cut: 2 masters.
name: phase_space
loop_momenta: [r]
external_momenta: [k, p, pRec]
kinematics:
  k^2: 0
  k*p: -t/2
  k*pRec: (s+t)/2
  p^2: 0
  p*pRec: (s-s4)/2
  pRec^2: s4
propagators:
  - r^2
  - (pRec-r)^2
  - (k-r)^2
  - (p-k+r)^2
top_sectors: [[1, 2, 3, 4]]
cut: [1, 2]
