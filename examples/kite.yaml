# The two-loop kite with three massive lines: 8 masters. It contains the elliptic sunrise.
name: kite
loop_momenta: [l1, l2]
external_momenta: [p]
kinematics:
  p^2: s
propagators:
  - l1^2 - m2
  - l2^2
  - (l1-l2)^2 - m2
  - (l1-p)^2
  - (l2-p)^2 - m2
top_sectors: [[1, 2, 3, 4, 5]]
