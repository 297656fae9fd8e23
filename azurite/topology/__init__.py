"""Scaleless sectors, symmetries and their momentum maps, and graphs."""
