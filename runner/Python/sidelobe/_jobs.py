"""Calls that are jobs: in this process, on a store or on a cluster."""

import os
from typing import Any

from . import _calls, _process
from ._calls import Progress
from ._results import Records
from ._sequences import Source
from ._words import Words


def _run(words: Words, progress: Progress, claims: tuple[str, ...] = ()) -> Records:
    for claim in claims:
        words.add_keywords({"claim": claim})
    return _calls.run(words, stores=words.is_stored, progress=progress).records


def verify(subject: Source, /, *claims: str, progress: Progress = None, **keywords: Any) -> Records:
    """Proves or refutes claims about a set, or about each set of a sweep. With none, a family's own are checked.

    ``peak(ZX, ZY) <= X`` says that ``abs(AF(i, j; d, v)) <= X`` wherever ``abs(d) < ZX`` and ``abs(v) < ZY``, except
    at each row's origin. Any other keyword is an option of ``sidelobe verify``, or else a parameter. Nothing is
    stored unless ``store`` names a file. ``progress`` turns the line of progress on or off, or receives it.

    >>> [record] = sl.verify([1, 1, 1, -1, 1], "aperiodic-peak(L) <= 1")
    >>> record.verdict, record.evidence
    ('holds', 'proof')
    >>> [record] = sl.verify(np.array([[0, 1, 2], [0, 2, 2]]), "cross-zero-zone(L)", alphabet=3)
    >>> record.verdict, record.witness.i, record.witness.j
    ('refuted', 0, 1)
    """
    words = _calls.start("verify")
    words.add_subject(subject, keywords)
    return _run(words, progress, claims)


def analyze(subject: Source, /, *, progress: Progress = None, **keywords: Any) -> Records:
    """The sharpest claims that hold: zero zones and peaks. The last record has the figures of merit.

    The merit factor is ``L^2 / (2 sum over d > 0 of abs(C(d))^2)``:

    >>> round(sl.analyze("barker", N=13, aperiodic=True)[-1].merit_factor, 2)
    14.08
    """
    words = _calls.start("analyze")
    words.add_subject(subject, keywords)
    return _run(words, progress)


def search(*claims: str, progress: Progress = None, **keywords: Any) -> Records:
    """Finds a set that meets the claims and has the least ``minimize``, or proves that there is none.

    The search is exhaustive unless ``seconds`` or ``rounds`` is given. A record can be a subject.
    Barker's codes have ``abs(C(d)) <= 1`` at every delay but 0:

    >>> [record] = sl.search(length=13, minimize="aperiodic-peak(L)")
    >>> record.value, record.optimal, sl.generate(record).shape
    (1, True, (1, 13))
    """
    words = _calls.start("search")
    words.add_keywords(keywords)
    return _run(words, progress, claims)


def results(subject: str | os.PathLike[str] | None = None, **keywords: Any) -> Records:
    """Stored records, by ``verdict``, ``property``, ``job`` or ``where``, from ``store`` or the command's own store.

    >>> _ = sl.verify("laz-c", p=range(3, 8), store="lab.db")
    >>> [(record["p"], record.claim) for record in sl.results(verdict="refuted", store="lab.db")]
    [(3, 'distinct')]
    """
    words = _calls.start("results")
    is_path = isinstance(subject, os.PathLike) or (subject is not None and os.path.isfile(subject))
    words.add_keywords({"subject": os.path.abspath(subject) if subject and is_path else subject, **keywords})
    return _calls.run(words).records


class Cluster:
    """A connection to a cluster, whose methods are the functions of the same names. :func:`connect` makes one."""

    def __init__(self, gateways: str, tls: str | os.PathLike[str] | None, patience: int | None) -> None:
        self._place: dict[str, Any] = {"cluster": gateways, "tls": tls, "patience": patience}
        self.results(limit=1)

    def verify(self, subject: Source, /, *claims: str, **keywords: Any) -> Records:
        return verify(subject, *claims, **self._place, **keywords)

    def analyze(self, subject: Source, /, **keywords: Any) -> Records:
        return analyze(subject, **self._place, **keywords)

    def search(self, *claims: str, **keywords: Any) -> Records:
        return search(*claims, **self._place, **keywords)

    def results(self, subject: str | os.PathLike[str] | None = None, **keywords: Any) -> Records:
        return results(subject, **self._place, **keywords)

    def close(self) -> None:
        """Closes the connection. The cluster keeps its records."""
        list(_process.current().call({"disconnect": self._place["cluster"]}, {}))

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def connect(gateways: str, /, tls: str | os.PathLike[str] | None = None, patience: int | None = None) -> Cluster:
    """Connects to a cluster at ``HOST:PORT[,HOST:PORT]...``. ``tls`` is the folder of its certificates.

    ``patience`` is how many seconds to wait for a cluster that is silent.

    >>> sl.connect("a cluster")
    Traceback (most recent call last):
    sidelobe.BadInput: cluster= must be HOST:PORT[,HOST:PORT]..., but has 'a cluster'
    """
    return Cluster(gateways, tls, patience)
