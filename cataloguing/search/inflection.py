"""The forms of a German word, so that `Briefe` finds `Brief`. The index holds words as they stand."""

from functools import lru_cache

import Stemmer

_ENDINGS = ("", "e", "em", "en", "ens", "er", "ern", "ers", "es", "n", "s", "se", "sen", "ses")
# Folding drops an `e` after these vowels (Frauen, neuer), and the stemmer leaves an `s` after them (Fotos).
_VOWELS, _AFTER_VOWELS = ("a", "o", "u"), ("", "n", "s")
_SHORTEST_BASE = 3


@lru_cache(maxsize=2048)
def forms_of(word: str) -> frozenset[str]:
    if not word.isalpha():
        return frozenset([word])
    stem = Stemmer.Stemmer("german", 0).stemWord  # one for each call, as they are not safe to share between threads
    bases = [
        base
        for ending in _ENDINGS
        if word.endswith(ending) and len(base := word.removesuffix(ending)) >= _SHORTEST_BASE
    ]
    forms = {base + ending for base in bases for ending in _ENDINGS if stem(base + ending) == stem(word)}
    for base in bases:
        if len(base) > _SHORTEST_BASE and base.endswith(_VOWELS) and word.removeprefix(base) in _AFTER_VOWELS:
            forms.update(base + ending for ending in _AFTER_VOWELS)
    return frozenset(forms | {word})
