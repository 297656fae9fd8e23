"""Rational functions over Q from their values at points modulo primes.

Read `rational` first. It finds degrees on `curves`, then the `denominators`, then the numerators as `polynomials`,
and `lifting` turns their residues into fractions.
"""
