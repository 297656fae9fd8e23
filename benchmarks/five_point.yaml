# The three massless two-loop five-point families.
kinematics:
  {p1^2: 0, p2^2: 0, p3^2: 0, p4^2: 0, p5^2: 0,
   (p1+p2)^2: s12, (p2+p3)^2: s23, (p3+p4)^2: s34, (p4+p5)^2: s45, (p1+p5)^2: s15}
families:
  - name: pentagon_box
    edges: [[a, 1], [1, 2], [2, 3], [3, b], [b, 4], [4, 5], [5, a], [a, b]]
    legs: {p1: 1, p2: 2, p3: 3, p4: 4, p5: 5}
  - name: hexagon_box
    edges: [[a, 1], [1, 2], [2, 3], [3, b], [b, 4], [4, a], [b, 5], [5, a]]
    legs: {p1: 1, p2: 2, p3: 3, p4: 4, p5: 5}
  - name: double_pentagon
    edges: [[a, 1], [1, 2], [2, b], [b, 3], [3, 4], [4, a], [b, 5], [5, a]]
    legs: {p1: 1, p2: 2, p3: 3, p4: 4, p5: 5}
