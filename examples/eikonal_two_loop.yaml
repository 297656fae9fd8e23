# Two heavy sources with linear propagators, as in post-Minkowskian gravity: 20 masters.
name: eikonal_two_loop
loop_momenta: [k1, k2]
external_momenta: [u1, u2, q]
kinematics:
  u1^2: 1
  u1*u2: y
  u1*q: 0
  u2^2: 1
  u2*q: 0
  q^2: -mq2
propagators:
  - 2*k1*u1
  - -2*k1*u2
  - -2*k2*u1
  - 2*k2*u2
  - k1^2
  - k2^2
  - (k1+k2-q)^2
  - (k1-q)^2
  - (k2-q)^2
top_sectors: [[1, 2, 3, 4, 5, 6, 7], [2, 3, 5, 6, 7, 8, 9]]
