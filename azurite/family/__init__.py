"""Momenta, kinematics, denominators, sectors and integrals. It knows neither files nor Singular.

Read `family` first, for what a user builds, then `forms`, for what every algorithm starts from.
"""
