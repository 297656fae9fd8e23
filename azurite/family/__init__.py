"""Momenta, kinematics, denominators, sectors and integrals, with the algebra they are written in."""
