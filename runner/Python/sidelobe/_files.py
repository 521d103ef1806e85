"""Arrays and found sets as the files in memory that a call hands over."""

import io
import json
from typing import Any

import numpy as np

from ._errors import BadInput
from ._results import Record, Records


def is_list(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def npy(name: str, source: Any) -> bytes:
    try:
        array = np.asarray(source)
    except ValueError:
        raise BadInput(f'{name} has rows of different lengths; each="row" takes them one by one') from None
    if array.dtype.kind not in "biufc" or array.ndim == 0:
        raise BadInput(f"{name} must be a name, a path, a definition, or an array of numbers of at most 64 bits")
    if array.dtype.kind == "f" and isinstance(source, list | tuple):
        # NumPy turns a list of large integers into floats without a word, and so would lose their last digits.
        items = np.asarray(source, dtype=object).ravel()
        if any(isinstance(item, int) and int(float(item)) != item for item in items):
            raise BadInput(f"{name} has an integer that fits neither a 64-bit integer array nor a float")
    stream = io.BytesIO()
    np.lib.format.write_array(stream, array.reshape(1, -1) if array.ndim == 1 else array, allow_pickle=False)
    return stream.getvalue()


def unequal_rows(name: str, source: Any) -> bytes | None:
    """Rows of different lengths fit no array, so they go as lines of text with every digit."""
    if not isinstance(source, list | tuple) or not all(map(is_list, source)) or len(set(map(len, source))) < 2:
        return None
    rows = [np.load(io.BytesIO(npy(name, row))).ravel() for row in source]
    if not all(len(row) for row in rows):
        raise BadInput(f"{name} has an empty row")
    lines = [
        " ".join(format(item, "d" if row.dtype.kind in "biu" else ".17e") for item in row.tolist()) for row in rows
    ]
    return "\n".join(lines).encode()


def found_set(name: str, source: Record | Records) -> bytes:
    records = [source] if isinstance(source, Record) else source
    if len(records) != 1:
        raise BadInput(f"{name} is {len(records)} records; choose the one whose set is meant")
    if records[0].set is None:
        raise BadInput(f"{name} is a record without a set; only a search that holds has one")
    return json.dumps(records[0].set.to_dict()).encode()
