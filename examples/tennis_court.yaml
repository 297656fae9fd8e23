# The other planar three-loop four-point family: 41 masters.
name: tennis_court
loop_momenta: [l1, l2, l3]
external_momenta: [p1, p2, p3]
kinematics:
  p1^2: 0
  p1*p2: s/2
  p1*p3: -(s + t)/2
  p2^2: 0
  p2*p3: t/2
  p3^2: 0
propagators:
  - l1^2
  - (l1+p1)^2
  - (l2+p1)^2
  - (l2+p1+p2)^2
  - l3^2
  - (l3+p1+p2)^2
  - (l3+p1+p2+p3)^2
  - (l1-l2)^2
  - (l2-l3)^2
  - (l1-l3)^2
  - (l1+p1+p2)^2
  - (l1+p1+p2+p3)^2
  - l2^2
  - (l2+p1+p2+p3)^2
  - (l3+p1)^2
top_sectors: [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]]
