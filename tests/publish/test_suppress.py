import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from episurvey.publish.suppress import Cell, cells_to_hide


def cube(interior):
    """Every cell and margin, with the interior cells that it sums."""
    members = {}
    for place in np.ndindex(*(size + 1 for size in interior.shape)):
        mask = np.zeros(interior.shape)
        mask[tuple(slice(None) if i == 0 else i - 1 for i in place)] = 1
        members[Cell("", frozenset((str(axis), str(i)) for axis, i in enumerate(place) if i))] = (
            mask.ravel()
        )
    return {cell: int(mask @ interior.ravel()) for cell, mask in members.items()}, members


@given(
    arrays(
        int,
        array_shapes(min_dims=1, max_dims=3, max_side=4),
        elements=st.sampled_from([0, 0, 1, 3, 6, 9, 40]),
        fill=st.nothing(),
    )
)
def test_no_small_count_is_a_combination_of_published_ones(interior):
    counts, members = cube(interior)
    small = [cell for cell, count in counts.items() if 0 < count < 5]
    hidden = cells_to_hide(counts, small, 5)
    shown = np.array(
        [np.zeros(interior.size)] + [members[cell] for cell in counts if cell not in hidden]
    )
    rank = np.linalg.matrix_rank(shown)
    assert hidden >= set(small)
    assert bool(hidden) == bool(small)
    assert all(np.linalg.matrix_rank(np.vstack([shown, members[cell]])) > rank for cell in small)


@pytest.mark.parametrize(
    ("parts", "expected"), [([2, 30, 9, 0], [2, 9]), ([1, 1, 7, 8], [1, 1, 7]), ([3, 4, 8], [3, 4])]
)
def test_the_cheapest_further_cells_go(parts, expected):
    counts, _ = cube(np.array(parts))
    hidden = cells_to_hide(counts, [cell for cell, count in counts.items() if 0 < count < 5], 5)
    assert sorted(counts[cell] for cell in hidden) == expected
