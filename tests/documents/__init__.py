"""Old finding aids that are made from the EAD samples, each with its key, and the measure for a proposal.

    made = made_list(shared, "margin.pdf")  # from tests.documents.lists, whose LISTS names them all
    result = score(made)                    # from tests.documents.scoring
    assert result.share >= 0.95, result.misses_as_text()

`python -m tests.documents --help` prints scores and misses, and writes the files.
"""
