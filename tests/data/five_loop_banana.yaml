# Six masses: 57 masters in the top sector, which keeps Singular busy for minutes, and six products of tadpoles.
loop_momenta: [a, b, c, d, e]
external_momenta: [p]
kinematics: {p^2: s}
propagators: [a^2-m1, b^2-m2, c^2-m3, d^2-m4, e^2-m5, (a+b+c+d+e+p)^2-m6]
