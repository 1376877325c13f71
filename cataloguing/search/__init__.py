"""Search over units, for the editor and for the public.

The index maps each term to a compressed bitmap of units, in an ordinary table. Both databases therefore give the same
hits, and counting a facet among a million hits is one intersection.
"""
