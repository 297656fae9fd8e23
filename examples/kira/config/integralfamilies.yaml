# A one-loop box with a heavy quark in the loop.
integralfamilies:
  - name: "box"
    loop_momenta: [l]
    top_level_sectors: [b1111]
    propagators:
      - ["l", "m^2"]
      - ["l+p1", "m^2"]
      - ["l+p1+p2", "m^2"]
      - ["l-p4", "m^2"]
