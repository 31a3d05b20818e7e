"""Age bands that contain other bands, and codes for bands that look like ages."""

from collections.abc import Collection, Mapping
from itertools import pairwise

OPEN = 999  # the last age of a band such as 65+
Band = tuple[int, int]


def label(band: Band) -> str:
    return f"{band[0]}+" if band[1] == OPEN else f"{band[0]}-{band[1]}"


def wider_bands(bands: Collection[Band]) -> tuple[set[Band], Band | None]:
    """The bands that contain others, and the first band at fault, if any.

    A band is at fault if it overlaps another in part, or if the finest bands in it leave a gap.
    """
    wider = {a for a in bands for b in bands if a != b and a[0] <= b[0] and b[1] <= a[1]}
    finest = sorted(set(bands) - wider)
    for one, other in pairwise(finest):
        if other[0] <= one[1]:
            return wider, other
    for first, last in sorted(wider):
        inside = [band for band in finest if first <= band[0] and band[1] <= last]
        reaches = inside[-1][1] == last or (
            last == OPEN and inside[-1] == finest[-1] and inside[-1][1] >= 85
        )
        has_gap = any(one[1] + 1 < other[0] for one, other in pairwise(inside))
        if inside[0][0] != first or not reaches or has_gap:
            return wider, (first, last)
    return wider, None


def guess_bands(ages: Collection[int], totals: Collection[int]) -> Mapping[int, str] | None:
    """For single ages that lie too far apart to be years: the bands that they probably name."""
    codes = sorted(set(ages) - set(totals))
    gaps = {after - before for before, after in pairwise(codes)}
    if (
        len(codes) < 3
        or min(gaps) < 4
        or not (all(c % 5 == 0 for c in codes[:-1]) or all(c % 5 == 4 for c in codes[:-1]))
    ):
        return None
    if codes[0] % 5:
        names = [f"{before + 1}-{code}" for before, code in pairwise([-1, *codes])]
    else:
        names = [*(f"{code}-{after - 1}" for code, after in pairwise(codes)), f"{codes[-1]}+"]
    return dict(zip(codes, names, strict=True)) | dict.fromkeys(totals, "all")
