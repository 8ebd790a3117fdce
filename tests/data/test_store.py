import pandas as pd
import pytest

from endogrowth.data.store import Store, write_atomically


def test_a_table_comes_back_as_it_went_in(tmp_path):
    table = pd.DataFrame({"label": ["NA", "01"], "year": pd.array([1, None], "Int64")})
    store = Store(tmp_path)
    pd.testing.assert_frame_equal(store.table(store.put(table)), table)
    assert store.put(table.copy()) == store.put(table) != store.put(table[:1])


def test_work_is_recalled_only_while_all_its_outputs_are_whole(tmp_path):
    store, key = Store(tmp_path), "a" * 64
    assert store.recall(key) is None
    digests = store.remember(key, {"one": b"1", "two": b"2"})
    assert store.recall(key) == digests
    (tmp_path / digests["two"]).write_bytes(b"3")
    assert store.recall(key) is None
    assert store.recall(key) != store.remember(key, {"one": b"1", "two": b"2"}) == store.recall(key)


def test_pruning_spares_what_is_in_use_and_what_is_not_ours(tmp_path):
    store = Store(tmp_path)
    kept, _ = store.put(b"kept"), store.put(b"dropped")
    (tmp_path / "mine.json").write_text("")
    store.prune({kept})
    assert {path.name for path in tmp_path.iterdir()} == {kept, "mine.json"}


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "file"
    write_atomically(path, b"old")
    with pytest.raises(TypeError):
        write_atomically(path, "not bytes")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]
