"""The benchmarks' own commands."""

import pytest

from benchmarks import cook_tuning, cooks, windows


@pytest.mark.parametrize("benchmark", [cooks, cook_tuning, windows])
def test_says_why_it_skips_without_the_logs(benchmark, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(benchmark, "DATA", tmp_path / "absent")
    monkeypatch.setattr("sys.argv", ["benchmark"])
    assert not benchmark.main()
    assert "not part of the project" in capsys.readouterr().out
