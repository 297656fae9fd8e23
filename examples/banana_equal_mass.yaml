# The three-loop banana with equal masses, whose maximal cut is a K3 period: 4 masters.
name: banana_equal_mass
loop_momenta: [l1, l2, l3]
external_momenta: [p]
kinematics:
  p^2: s
propagators:
  - l1^2 - m2
  - l2^2 - m2
  - l3^2 - m2
  - (l1+l2+l3+p)^2 - m2
  - (l1-l2)^2
  - (l1-l3)^2
  - (l2-l3)^2
  - (l1+p)^2
  - (l2+p)^2
top_sectors: [[1, 2, 3, 4]]
