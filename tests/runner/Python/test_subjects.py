import pickle

import numpy as np
import pytest

import sidelobe as sl

CUBIC = """
parameters = ["p"]
length = "p"
size = "p"
alphabet = "p"
exponent = "t^3 + n * t"
"""


def test_large_integers_stay_exact():
    big = 2**60
    row = np.array([big, big, big, -big])
    assert [record.verdict for record in sl.verify(row, "perfect")] == ["holds"]
    row[0] += 1
    [record] = sl.verify(row, "perfect")
    assert (record.verdict, record.evidence) == ("refuted", "proof")
    assert np.array_equal(sl.generate(row), [row])
    assert sl.verify(sl.generate(row), "perfect")[0].verdict == "refuted"


def test_a_list_that_numpy_would_round_is_refused():
    with pytest.raises(sl.BadInput, match="subject has an integer"):
        sl.verify([2**63 + 1, -1, 1, 1], "perfect")


@pytest.mark.parametrize("layout", [np.asfortranarray, lambda a: a.astype(">i2"), lambda a: np.repeat(a, 2, 1)[:, ::2]])
def test_a_row_is_a_sequence_in_any_layout(layout):
    tall = np.array([[1, 2], [3, -4], [5, 6]])
    assert np.array_equal(sl.generate(layout(tall)), tall)


def test_cells_agree_with_numpy():
    random = np.random.default_rng(5)
    rows = random.integers(-9, 10, (2, 12)) + 1j * random.integers(-9, 10, (2, 12))
    delays, values = sl.correlate(rows, pair=(0, 1), aperiodic=True)
    assert delays.tolist() == list(range(-11, 12))
    assert np.array_equal(values, np.correlate(rows[0], rows[1], "full")[::-1])


def test_a_generated_set_is_the_same_subject_again(tmp_path, monkeypatch):
    (tmp_path / "cubic.toml").write_text(CUBIC)
    monkeypatch.chdir(tmp_path)
    subjects = [sl.subject(CUBIC, p=7), sl.subject("cubic.toml", p=7), sl.generate(CUBIC, p=7)]
    subjects.append(np.asarray(subjects[-1]))
    assert [sl.verify(each, "cross-peak(L) == sqrt(7)")[0].verdict for each in subjects] == ["holds"] * 4
    assert sl.verify(sl.generate("golay", N=8))[0].verdict == "holds"
    assert sl.generate(sl.generate([[1 + 2j, 3, -1j]])).values.tolist() == [[1 + 2j, 3, -1j]]


@pytest.mark.parametrize(("alphabet", "amplitude"), [(5, "2"), (7, "t % 3"), (100003, "2 + 2 * (t % 2)")])
def test_amplitudes_come_back_exact_and_at_their_scale(alphabet, amplitude):
    text = f'length = "8"\nsize = "1"\nalphabet = "{alphabet}"\nexponent = "77 * t^5"\namplitude = "{amplitude}"'
    codes = sl.generate(text)
    assert np.allclose(codes, codes.amplitudes * np.exp(2j * np.pi * codes.exponents / codes.alphabet))
    direct, again = sl.analyze(text)[-1], sl.analyze(codes)[-1]
    assert (again.claim, again.evidence, again.scale) == (direct.claim, "proof", None)
    assert [result.confirmed for result in sl.check(again, inputs=[codes])] == [True]


def test_the_set_that_a_search_found_is_a_subject():
    found = sl.search(length=11, minimize="aperiodic-peak(L)")
    claims = ["aperiodic-peak(L) <= 1", "perfect"]
    assert [record.verdict for record in sl.verify(found, claims)] == ["holds", "refuted"]
    assert [row.relation for row in sl.compare(np.asarray(sl.generate(found)), found[0])] == ["equal"]


def test_rows_taken_from_a_family_keep_their_labels():
    taken = sl.generate("gps-l1ca", prn=[3, 7], take=[1])
    assert [row.relation for row in sl.compare(taken, sl.subject("gps-l1ca", prn=[3, 7]))] == ["equal"]


@pytest.mark.parametrize("scale", [1, 1j, 0.3 + 0.1j, 2**50])
def test_each_row_may_have_its_own_length(scale):
    rows = [np.array(row) * scale for row in ([0, 1, 2, 3, -4], [7, -1], [1, 5, -2])]
    alone = [sl.verify(row, "aperiodic-zero-zone(2)", values=True)[0].witness for row in rows]
    together = [record.witness for record in sl.verify(rows, "aperiodic-zero-zone(2)", each="row", values=True)]
    assert [each.magnitude for each in together] == pytest.approx([each.magnitude for each in alone])


def test_a_second_subject_is_read_only_with_the_keywords_that_were_given(tmp_path):
    assert [row.relation for row in sl.compare([0, 1, 2, 2], [0, 1, 2, 2], alphabet=3)] == ["equal"]
    (tmp_path / "row.txt").write_text("0 1 2 2\n")
    with pytest.raises(sl.BadInput, match="ambiguous"):
        sl.compare(sl.generate([0, 1, 2, 2], alphabet=3), tmp_path / "row.txt")


def test_cells_have_their_second_shift():
    cells = sl.correlate([0, 1, 2], alphabet=3, hamming=True, zone=(1, 2))
    assert dict(zip(cells.offsets.tolist(), cells.values.real.tolist(), strict=True)) == {-1: 0, 0: 3, 1: 0}
    assert sl.correlate([1, 1, -1, 1], shape=(2, 2), zone=(1, 2)).delays2.tolist() == [-1, 0, 1]
    assert sl.analyze("barker", N=13, zone=range(2, 5))[-1].claim.startswith("peak([2..4])")


def test_ranges_sweep_and_lists_are_vectors():
    table = sl.verify("laz-c", p=range(3, 12)).to_pandas()
    assert sorted(set(table["p"])) == [3, 5, 7, 11]
    assert table["bound.ratio"].max() > 1
    assert sl.generate("gps-l1ca", prn=[3, 7]).labels == ["PRN 3", "PRN 7"]
    assert [record["N"] for record in sl.verify("zadoff-chu", "perfect", N=range(9, 4, -2), u=1)] == [9, 7, 5]


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: sl.verify("gold", n=5, doppler_steps=0), "doppler_steps"),
        (lambda: sl.verify([[1, -1]], "perfect", code_size=3), "code_size"),
        (lambda: sl.verify([0, 1, 2, 1], "perfect"), "alphabet="),
        (lambda: sl.verify([1.0, np.nan], "perfect"), "subject"),
        (lambda: sl.verify([[1, 2], [3]], "perfect"), "subject"),
        (lambda: sl.verify("gold", n=5, store=3), "store must be a path"),
        (lambda: sl.generate(sl.search("perfect", length=6)), "subject is a record without a set"),
        (lambda: sl.search(from_=[[0, 1, 2]], size=1, minimize="peak(L)"), "from_=sl.subject"),
        (lambda: sl.verify("gold", n=5, quick="yes"), "quick"),
        (lambda: sl.verify("gold", n=range(0)), "n sweeps"),
        (lambda: sl.verify("gold", n=5, colour=1), "colour"),
        (lambda: sl.generate("gold", n=range(5, 8)), "as_set=True"),
    ],
)
def test_bad_input_names_the_python_argument(call, name):
    with pytest.raises(ValueError, match=name) as fault:
        call()
    assert isinstance(fault.value, sl.BadInput)
    assert "--" not in str(fault.value) and ".npy" not in str(fault.value)


def test_only_a_named_store_keeps_records(tmp_path):
    sl.verify("barker", N=7)
    assert sl.results("barker") == []
    sl.verify([1, 1, 1, -1], "perfect", store=tmp_path / "lab.db")
    [again] = sl.verify([1, 1, 1, -1], "perfect", store=tmp_path / "lab.db")
    assert again.cached
    assert [record.id for record in sl.results(store=tmp_path / "lab.db")] == [again.id]


def test_one_array_does_not_make_the_records_of_another_old(tmp_path):
    rows = [[1, 1, -1], [1, 1, 1, -1]]
    for row in rows:
        sl.verify(row, "perfect", store=tmp_path / "lab.db")
    stored = sl.results(store=tmp_path / "lab.db")
    assert [record.get("old") for record in stored] == [None, None]
    assert [result.confirmed for result in sl.check(stored, inputs=rows)] == [True, True]


def test_records_display_as_text_and_can_be_pickled(tmp_path):
    path = tmp_path / "<b>.txt"
    path.write_text("+++-\n")
    records = sl.verify(path, "perfect")
    assert "&lt;b&gt;" in records._repr_html_() and "<b>" not in records._repr_html_() + records[0]._repr_html_()
    assert pickle.loads(pickle.dumps(records)) == records
    assert sl.plot("correlation", path, format="svg")._repr_svg_().count("<svg") == 1


def test_correlate_gives_the_cells_that_it_writes(tmp_path):
    delays, values = sl.correlate([1, 1, -1], aperiodic=True, out=tmp_path / "cells.npy")
    assert (delays.tolist(), values.tolist()) == ([-2, -1, 0, 1, 2], [-1, 0, 3, 0, -1])
    assert np.array_equal(np.load(tmp_path / "cells.npy"), [values])


def test_one_sequence_of_pairs_is_not_taken_for_many_of_one_entry():
    assert np.array_equal(sl.generate([[[1, 2], [3, 0], [0, -1]]], pairs=True), [[1 + 2j, 3, -1j]])
