# The massless one-loop box: 3 masters, the box and two bubbles.
name: box
loop_momenta: [l1]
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
  - (l1+p1+p2)^2
  - (l1+p1+p2+p3)^2
top_sectors: [[1, 2, 3, 4]]
