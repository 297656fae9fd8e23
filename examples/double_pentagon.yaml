# The massless non-planar five-point family: 108 masters, 9 of them in the top sector.
name: double_pentagon
loop_momenta: [l1, l2]
external_momenta: [p1, p2, p3, p4]
kinematics:
  p1^2: 0
  p1*p2: s12/2
  p1*p3: -(s12 + s23 - s45)/2
  p1*p4: -(s15 - s23 + s45)/2
  p2^2: 0
  p2*p3: s23/2
  p2*p4: (s15 - s23 - s34)/2
  p3^2: 0
  p3*p4: s34/2
  p4^2: 0
propagators:
  - l1^2
  - (l1+p1)^2
  - (l1+p1+p2)^2
  - l2^2
  - (l2+p3)^2
  - (l2+p3+p4)^2
  - (l1-l2+p1+p2)^2
  - (l1-l2-p3-p4)^2
  - (l1-l2)^2
  - (l1+p3)^2
  - (l2+p1)^2
top_sectors: [[1, 2, 3, 4, 5, 6, 7, 8]]
