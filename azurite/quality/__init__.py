"""Whether a list of integrals is a basis (`check`), and exchanging masters for preferred or better ones.

Both are one problem: a change of basis. Say that the search found the masters M1 and M2 in some sector, and the user
would rather have the integral I. On the sector's maximal cut, I = a M1 + b M2.

- If b is not 0, then I can take the place of M2, since M2 = (I - a M1)/b. That is an *exchange*. A list is a basis
  just if exchanges bring all of its integrals in, and all of the search's masters out.
- If a denominator of a or b mixes d with the kinematics, as s d - 4 m² does, the basis is *bad*: every reduction to it
  will have that factor. An exchange for an I that has it in the denominator of b removes it.

So all that is needed are the coefficients of some integrals on the masters, at one random kinematic point modulo a
prime, as functions of d. They form a *table*, with a row for each integral and a column for each master. Equal sectors
share a table. So do those that a relation between sectors links; the sectors of one table are a *group*. A *selection*
is the choice of masters in all groups, with the reason why each other integral of the list was left out.

Read `coefficients` first: `ReductionTable.exchanged` makes one exchange, and `exchange` chooses which. `tables` fills
the tables, by jobs that `one_class` does. `selection` sorts a list, and `stand_ins` decides what cuts leave open. The
two uses are `check`, and `other_masters` for ``--prefer`` and ``--improve``.
"""
