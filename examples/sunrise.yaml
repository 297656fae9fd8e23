# The two-loop sunrise with equal masses, the simplest elliptic integral: 3 masters.
# The two numerators that complete the family are appended.
name: sunrise
loop_momenta: [l1, l2]
external_momenta: [p]
kinematics:
  p^2: s
propagators:
  - l1^2 - m^2
  - l2^2 - m^2
  - (l1+l2+p)^2 - m^2
