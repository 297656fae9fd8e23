"""The Lee-Pomeransky and Baikov polynomials, with legs merged and factors split."""
