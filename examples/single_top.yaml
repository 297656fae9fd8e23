# A double box of single-top production, with two masses: 63 masters. Its default basis has bad denominators.
name: single_top
loop_momenta: [l1, l2]
external_momenta: [p1, p2, q2]
kinematics:
  p1^2: 0
  p1*p2: s/2
  p1*q2: (-m12 + s + t)/2
  p2^2: 0
  p2*q2: -t/2
  q2^2: 0
propagators:
  - l1^2
  - l2^2
  - (-l1+p1)^2
  - (-l2+p2)^2
  - (-l1+p1+p2-q2)^2 - m12
  - (-l1+l2+p1)^2
  - (-l1+l2+p1-q2)^2 - m22
  - (l1-q2)^2
  - (l2-p1-p2)^2
top_sectors: [[1, 2, 3, 4, 5, 6, 7]]
