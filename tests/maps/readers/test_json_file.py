"""Reading JSON piece by piece gives what the standard parser gives."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from burstfront.errors import LimitExceeded
from burstfront.maps.limits import Limits
from burstfront.maps.readers import json_file
from tests.maps.files import with_file

TEXT = st.text('a"\\[]{},: é', max_size=6)
VALUES = st.recursive(
    st.none() | st.integers(-(2**70), 2**70) | st.floats(allow_nan=False) | TEXT,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=12,
)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.dictionaries(TEXT, VALUES, max_size=4), st.integers(1, 40), st.sampled_from([None, 1]))
def test_any_object_in_blocks_of_any_size(document, block, indent):
    def check(path):
        read = json_file.JsonFile(path, path.parent, Limits(), [])
        for name, value in document.items():
            assert read.get(name) == value
            if isinstance(value, list):
                assert [item for batch in read.batches(name) for item in batch] == value

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(json_file, "_BLOCK", block)
        with_file(json.dumps(document, indent=indent), check)


@pytest.mark.parametrize(
    ("start", "item", "words"),
    [
        ('{"features":[', "{},", "10 units"),
        ('{"nodes":[', "{},", "10 units"),
        ('{"objects":{"a":{"geometries":[', "{},", "10 units"),
        ('{"features":[{"geometry":{"coordinates":[[', "[0,0],", "100 vertices"),
    ],
)
def test_a_limit_is_met_before_the_end_of_the_file(start, item, words):
    limits = Limits(units=10, vertices=100)
    with pytest.raises(LimitExceeded, match=words):
        with_file(
            start + item * 200, lambda path: json_file.JsonFile(path, path.parent, limits, [])
        )
