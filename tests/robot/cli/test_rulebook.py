from scoring.rulebook import builtin_names, load_rulebook, parse_rulebook
from tests.robot.cli.running import robot


def test_the_built_in_rulebooks_are_listed():
    assert [line.split()[0] for line in robot("rulebook").stdout.splitlines()] == builtin_names()


def test_a_file_is_put_into_words(tmp_path):
    (tmp_path / "m2.toml").write_text('extends = "rsgb-general"\n[scoring]\nmultipliers = "M2"')
    assert "The multipliers are: large squares" in " ".join(
        robot("rulebook", tmp_path / "m2.toml").stdout.split()
    )


def test_toml_can_be_copied_and_what_it_extends_can_be_read():
    assert parse_rulebook(robot("rulebook", "rsgb-ukac", "--toml").stdout) == load_rulebook("rsgb-ukac")
    assert "uk_regions = true" in robot("rulebook", "_rsgb", "--toml").stdout


def test_a_years_dates():
    assert (
        "2024-09-07 14:00  2024-09-08 14:00  2024-09-16"
        in robot("rulebook", "iaru-r1-145", "--year", 2024).stdout
    )
    assert "The organiser gives the dates." in robot("rulebook", "rsgb-general", "--year", 2024).stdout
    assert "2024-11-02 14:00" in robot("rulebook", "--year", 2024).stdout


def test_a_mistake_is_reported_whatever_is_asked_for(tmp_path):
    (tmp_path / "bad.toml").write_text('extends = "iaru-r1-145"\n[checking]\ntime_tolerance = "ten"')
    for options in ((), ("--toml",), ("--year", 2024)):
        result = robot("rulebook", tmp_path / "bad.toml", *options)
        assert (result.exit_code, result.stdout) == (2, "")
        assert result.stderr.startswith("checking.time_tolerance: 'ten' is not allowed")


def test_the_examples_are_listed_apart_and_print_as_built_in_ones_do():
    assert "example-nac " in robot("rulebook", "--examples").stdout
    assert (
        "2027-01-05 18:00  2027-01-05 22:00  145 MHz"
        in robot("rulebook", "example-nac", "--year", "2027").stdout
    )
