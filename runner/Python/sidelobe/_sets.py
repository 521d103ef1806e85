"""Calls that need no store: sets, cells, comparisons and pictures."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _calls
from ._errors import BadInput
from ._results import Correlation, Picture, Record, Records
from ._sequences import Sequences, Source


def _ask(command: str, subject: Source, keywords: Mapping[str, Any]) -> Records:
    words = _calls.start(command)
    words.add_subject(subject, keywords)
    return _calls.run(words).records


def families(name: str | None = None) -> Records:
    """The built-in families, or one of them, with parameters, rules and claims.

    >>> "gold" in [family.name for family in sl.families()]
    True
    """
    words = _calls.start("families")
    words.words += [name] if name else []
    return _calls.run(words).records


def generate_all(subject: Source, /, **keywords: Any) -> list[Sequences]:
    """Each set of a sweep.

    >>> [codes.shape for codes in sl.generate_all("gold", n=sl.sweep(5, 7))]
    [(33, 31), (129, 127)]
    """
    words = _calls.start("sets")
    words.add_subject(subject, keywords)
    reply = _calls.run(words)
    is_family = not words.files and not os.path.isabs(words.words[2])
    return [Sequences(line, rows, is_family) for line, rows in zip(reply.records, reply.arrays, strict=True)]


def generate(subject: Source, /, **keywords: Any) -> Sequences:
    """One set: a family's member, a definition's, a file's, or the one that a search found.

    Zadoff-Chu's sequence of odd length is ``exp(-pi i u t (t + 1) / N)``:

    >>> t = np.arange(7)
    >>> np.allclose(sl.generate("zadoff-chu", N=7, u=2), np.exp(-1j * np.pi * 2 * t * (t + 1) / 7))
    True
    """
    sets = generate_all(subject, **keywords)
    if len(sets) != 1:
        raise BadInput(f"the sweep gives {len(sets)} sets; join them with as_set=True, or call generate_all")
    return sets[0]


def correlate(subject: Source, /, **keywords: Any) -> Correlation:
    """Every cell of one pair, the origin too: ``AF(i, j; d) = sum over t of x_i(t) conj(x_j(t + d))``.

    ``pair`` is ``(0, 0)`` by default. ``aperiodic``, ``odd``, ``complementary`` and ``hamming`` choose the sum, and
    ``zone`` its delays and Doppler shifts. ``out`` also writes the values to a file.

    >>> delays, values = sl.correlate([1, 1, -1], aperiodic=True)
    >>> delays.tolist(), values.real.tolist()
    ([-2, -1, 0, 1, 2], [-1.0, 0.0, 3.0, 0.0, -1.0])
    """
    if keywords.get("out") is not None:
        # The command prints no cells when it writes them.
        _ask("correlate", subject, keywords)
    cells = [record.to_dict() for record in _ask("correlate", subject, {**keywords, "out": None})]
    return Correlation(
        delays=np.array([cell["delay"] for cell in cells]),
        values=np.array([complex(cell["re"], cell["im"]) for cell in cells]),
        dopplers=np.array([cell.get("doppler", 0) for cell in cells]),
        offsets=np.array([cell.get("offset", 0) for cell in cells]),
        delays2=np.array([cell.get("delay2", 0) for cell in cells]),
        exact=[cell.get("exact") for cell in cells],
    )


def compare(subject: Source, with_: Source, /, **keywords: Any) -> Records:
    """For each row, whether it is ``equal`` to the reference's, ``equivalent`` or ``different``.

    Equivalent means ``row(t) = exp(2 pi i phase) ref(t + shift)``, after any reversal and conjugation.

    >>> table = np.asarray(sl.generate("gps-l1ca", prn=[1, 2]))
    >>> table[1, 500] *= -1
    >>> [row.relation for row in sl.compare(table, sl.subject("gps-l1ca", prn=[1, 2]))]
    ['equal', 'different']
    """
    return _ask("compare", subject, {"with_": with_, **keywords})


def identify(subject: Source, /, **keywords: Any) -> Records:
    """Names each row, with the ``chance`` that a random row matches as well. ``among`` gives the candidates.

    >>> [row] = sl.identify(np.asarray(sl.generate("zadoff-chu", N=139, u=17)))
    >>> row.subject, row["u"]
    ('zadoff-chu', 17)
    """
    return _ask("identify", subject, keywords)


def check(
    records: Iterable[Mapping[str, Any]] | str | os.PathLike[str], /, inputs: Sequence[Source] = (), **keywords: Any
) -> Records:
    """Decides each record's claim again, by another route. ``inputs`` are the arrays and files that they are about.

    >>> [result.confirmed for result in sl.check(sl.verify([1, 1, 1, -1], "perfect"), inputs=[[1, 1, 1, -1]])]
    [True]
    """
    words = _calls.start("check")
    if isinstance(records, str | os.PathLike):
        words.words.append(os.path.abspath(records))
    else:
        given = [records] if isinstance(records, Record) else records
        lines = [json.dumps(record.to_dict() if isinstance(record, Record) else record) for record in given]
        words.words.append(words.attach("records", "jsonl", "\n".join(lines).encode()))
    if isinstance(inputs, str | os.PathLike | np.ndarray | Sequences):
        raise BadInput("inputs must be a list of arrays, paths and definitions")
    for source in inputs:
        name = words.subject("inputs", source, {})[0]
        words.words += ["--input", name] if name in words.files or os.path.isabs(name) else []
    words.add_keywords(keywords)
    return _calls.run(words).records


def plot(kind: str, subject: Source, /, *, format: str = "png", **keywords: Any) -> Picture:
    """Draws ``correlation``, ``ambiguity``, ``pairs``, ``spectrum`` or ``tightness``, as ``png`` or ``svg``.

    >>> sl.plot("ambiguity", "laz-c", p=7).content[1:4]
    b'PNG'
    """
    if format not in ("png", "svg"):
        raise BadInput(f"format must be png or svg, got {format!r}")
    words = _calls.start("plot")
    words.words += [kind, "--out", f"picture.{format}"]
    words.add_subject(subject, keywords)
    return Picture(_calls.run(words, outputs=[f"picture.{format}"]).files[f"picture.{format}"][0], format)
