# A double box of top-pair production, with an elliptic sector: 44 masters. Its maximal cuts show one more.
name: top_pair_box
loop_momenta: [k1, k2]
external_momenta: [p1, p2, p3]
kinematics:
  p1^2: 0
  p1*p2: s/2
  p1*p3: (m2-s-t)/2
  p2^2: 0
  p2*p3: (-m2+t)/2
  p3^2: m2
propagators:
  - (k1+p2)^2-m2
  - k1^2-m2
  - (k1+p2+p1)^2-m2
  - (k1+k2)^2-m2
  - k2^2
  - (k2-p1-p2)^2
  - (k2+p3)^2-m2
  - (k1+p2-p3)^2-m2
  - (k2-p2+p3)^2
top_sectors: [[1, 2, 3, 4, 5, 6, 7]]
