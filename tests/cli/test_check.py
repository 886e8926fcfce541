from tests import town


def test_the_status_says_whether_a_rule_is_broken(tmp_path):
    sites = town.saved(town.street(1, 2), tmp_path)
    town.rounds(v1="ab").to_csv(tmp_path / "rounds.csv", index=False)
    good = town.run("check", sites, **town.options(plan=tmp_path / "rounds.csv", time_limit=5))
    assert good.exit_code == 0
    assert "Profit 56.00" in good.stdout
    assert "No rule is broken." in good.stdout
    assert "--time-limit has no effect on a check" in good.stderr
    bad = town.run("check", sites, **town.options(plan=tmp_path / "rounds.csv", capacity=50))
    assert bad.exit_code == 1
    assert "Vehicle 1, stop 2: trip 1 is over capacity" in bad.stdout
    assert town.run("check", sites, **town.options(plan=tmp_path / "gone.csv")).exit_code == 2
