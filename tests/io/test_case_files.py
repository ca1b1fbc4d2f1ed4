import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import structfrag as sf
from structfrag.io.overrides import parse_assignment
from tests.walls import SHARED, WALL_FILE, problem

TEXT = WALL_FILE.read_text(encoding="utf-8")


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "case.toml"
    path.write_bytes(text.encode(encoding))
    return sf.read_case(path)


def changed(*assignments):
    return sf.read_case(WALL_FILE, dict(map(parse_assignment, assignments)))


def test_a_case_file_builds_the_same_objects_as_python():
    case = sf.read_case(WALL_FILE)
    assert case.problem() == problem(load=sf.Triangular(rate=100))
    assert case.fragility == sf.Kernel(samples=10_000, seed=1)


@pytest.mark.skipif(not SHARED.exists(), reason="no shared cases beside the checkout")
def test_the_shared_wall_is_the_example_wall():
    example = attrs.evolve(sf.read_case(WALL_FILE), title="")
    assert sf.read_case(SHARED / "cases" / "wall.toml") == example


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_endings_make_no_difference(tmp_path, encoding, newline):
    text = TEXT.replace("Simply supported", "Mur à Bessans,").replace('0 MPa"', '0 N/mm²"')
    assert read(tmp_path, text.replace("\n", newline), encoding) == read(tmp_path, text)


def test_a_file_that_mixes_utf_8_and_windows_1252_reads_whole(tmp_path):
    mixed = (
        TEXT.replace("Simply supported wall", "Røros Zürich").encode().replace(b"\xc3\xb8", b"\xf8")
    )
    (tmp_path / "case.toml").write_bytes(mixed)
    assert sf.read_case(tmp_path / "case.toml").title.startswith("Røros Zürich")


def test_random_paths_need_no_quotes(tmp_path):
    assert read(tmp_path, TEXT.replace('"member.length"', "member.length")) == changed()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"8 m"', "8 m", r'line \d+.*Put the value in quotes: "8 m"'),
        ("0.0035", "0,0035", 'Put the value in quotes: "0,0035"'),
        ('"8 m"', "“8 m”", "straight quotes"),
        ('"8 m"', "[4, 8]", "single number"),
        ('"8 m"', "true", "single number"),
        ('"8 m"', "9" * 5000, "too many digits"),
        ('"8 m"', "[" * 5000 + "]" * 5000, "nested deeper"),
        ('"8 m"', "[" * 20 + "]" * 20, "nested deeper"),
        ("length =", "a." * 100_000 + "b =", "nested deeper"),
        ("format = 1", "format = 1" + " " * 20_000_000, "larger than the limit"),
        ("format = 1", "format = 2", "Upgrade structfrag"),
        ('"30 GPa"', '"33.000 N/mm²"', "modulus.*ambiguous.*Write 33000"),
        ('"20 cm"', "20", 'Did you mean "20 cm"'),
        ('"30 GPa"', "30000", 'Did you mean "30000 MPa"'),
        ('ratio = "0.4 %" ', "ratio = 0.4 ", 'Did you mean "0.4 %"'),
        ("0.0035", "3.5", 'Did you mean "3.5 ‰"'),
        ('"0.1 kPa/s"', "6", 'Did you mean "6 kPa/s".*write "6 Pa/s"'),
        (
            'length" = { type = "normal", cov = 0.05',
            'length" = { type = "normal", cov = 5',
            '"5 %"',
        ),
        ('type = "sdof"', 'type = "os.system"', "not a known member"),
        ('type = "sdof"', "", r"member\.type: is missing. Choose from: .*sdof"),
        ("[fragility]", "[fragilty]", 'Did you mean "fragility"'),
        ("samples = 10000", "samples = 1e12", "whole number from 2 to 50,000,000"),
        ("[random]", '[random]\nmember.length = { type = "normal", cov = 0.1 }', "given twice"),
    ],
    ids=lambda text: text[:25],
)
def test_a_fault_gets_one_message_with_its_mend(tmp_path, old, new, message):
    assert old in TEXT
    with pytest.raises(sf.InputError, match=f"case.toml: .*{message}") as caught:
        read(tmp_path, TEXT.replace(old, new))
    assert "\n" not in str(caught.value)


def test_all_faults_are_reported_at_once():
    with pytest.raises(sf.InputError) as caught:
        changed("member.length=8 kPa", "member.section.steel.strength=-1", "fragility.sed=1")
    fields = {line.split(": ")[1].split(" = ")[0] for line in str(caught.value).splitlines()}
    assert fields == {"member.length", "member.section.steel.strength", "fragility.sed"}


def test_set_changes_adds_and_removes():
    case = changed(
        "member.length=6 m",
        "member.integrator=newmark",
        "member.integrator.time_step=1 ms",
        "load.rate=",
        "load.duration=2",
        "random.member.length.cov=10 %",
        'random."member.section.width"=',
        'random.member.section.axis_distance={type="lognormal", std="5 mm"}',
    )
    assert (case.member.length, case.member.integrator) == (6, sf.Newmark(time_step=1e-3))
    assert case.load == sf.Triangular(duration=2)
    assert case.random["member.length"] == sf.Normal(cov=0.1)
    assert case.random["member.section.axis_distance"] == sf.Lognormal(std=0.005)
    assert "member.section.width" not in case.random


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("member.length", "PATH=VALUE"),
        ("member.lenght=", "does not set it"),
        ("member.length.x=1", "is a value"),
        ('random.member.length.std="4 kPa"', "wrong dimension"),
    ],
)
def test_a_bad_assignment_is_refused(assignment, message):
    with pytest.raises(sf.InputError, match=message):
        changed(assignment)


def test_tables_that_are_left_out_have_defaults():
    assert changed("load=").load == sf.Static()
    assert changed("fragility=").fragility == sf.Kernel()
    assert changed("fragility=", "random=").fragility is None


def test_faults_in_every_table_are_reported_with_those_of_the_wall():
    with pytest.raises(sf.InputError) as caught:
        changed(
            "member.section.thickness=20 kg",
            'random."member.section.thicknes"={type="normal", cov=0.1}',
            'random.member.section.width={type="normal", std="1 kPa"}',
            'correlation=[{between=["member.length", "member.width"], coefficient=2}]',
            'load={type="impact", rise=0.5, drop=0.5, fall=0.5, plateau=0.1}',
            'risk={solve_for="member.length", lower="1 s", upper="9 m"}',
            'sweep={"member.length"=[]}',
            "notes=3",
        )
    assert {line.split(": ")[1].split(" = ")[0] for line in str(caught.value).splitlines()} == {
        *("member.section.thickness", 'random."member.section.thicknes"'),
        *('random."member.section.width".std', "correlation.between", "correlation.coefficient"),
        *("load.fall", "load.rate", "risk.lower", "hazard", "notes", 'sweep."member.length"'),
    }


def test_each_fault_of_a_sweep_is_reported_once():
    with pytest.raises(sf.InputError) as caught:
        changed('sweep={"member.length"=["4 kg", "5 m"], "fragility.seed"=[-1, 1, 2]}')
    assert len(str(caught.value).splitlines()) == 2


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"sdof"', '"SDOF"'),
        ('"simple"', '" Simple"'),
        ("length = ", "length\xa0=\u202f"),
        ("samples = 10000", 'samples = "10 000"'),
        ('"0.4 %" ', '"0,4 %" '),
        ('"0.4 %" ', '"1/250" '),
        ('"30 MPa"', '"30.000 N/mm²"'),
        ('"0.1 kPa/s"', '"0.1kPa/s"'),
    ],
)
def test_a_value_as_people_type_it(tmp_path, old, new):
    assert old in TEXT
    assert read(tmp_path, TEXT.replace(old, new)) == changed()


def test_a_windows_path_works_or_is_explained(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "new.csv").write_text("maximum [m]\n1\n2\n")
    table = '[snowfall]\ntype = "maxima"\nfile = {}'.format
    assert list(read(tmp_path, table(r"'data\new.csv'")).snowfall.maxima) == [1, 2]
    for written in (r'"data\new.csv"', r'"my\data.csv"'):
        with pytest.raises(sf.InputError, match="rite /"):
            read(tmp_path, table(written))


def test_a_mesh_of_too_many_fibres_is_refused_when_it_is_read():
    layer = sf.Slice(material=changed().member.section.steel, width=1, thickness=0.001)
    with pytest.raises(sf.InputError, match="limit of 1,000"):
        sf.LayeredSection(width=1, layers={str(i): layer for i in range(1001)})
    shape = sf.LayeredSection(width=1, layers={str(i): layer for i in range(26)})
    with pytest.raises(sf.InputError, match="at most 50,000,000"):
        sf.FibreBeam(section=shape, length=8, elements=2000, layers=1000)


@given(
    start=st.integers(0, len(TEXT)),
    cut=st.integers(0, 12),
    typed=st.text(alphabet=st.sampled_from([*"\"'=[]{}.,#\\\n -+e019%mé\0"]), max_size=4),
)
@settings(max_examples=150)
def test_any_slip_gives_a_case_or_a_message_that_names_the_file(
    tmp_path_factory, start, cut, typed
):
    folder = tmp_path_factory.getbasetemp()
    try:
        outcome = read(folder, TEXT[:start] + typed + TEXT[start + cut :]).sources[0]
    except sf.InputError as error:
        outcome = str(error)
    assert all("case.toml" in line for line in outcome.splitlines())
