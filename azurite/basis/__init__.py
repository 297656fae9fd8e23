"""Settling one sector, and searching all of them."""
