"""Python has whatever TypeScript has. The names come from the running engine, not from the generator's input."""

import inspect
import re
import subprocess
import sys
import typing

import jedi
import pytest

import gaugebook as gb

SURVEY = """
const { FLUENT_METHODS } = load('./dist/kernel/engine/operations/methods.js')
const { METHODS } = load('./dist/kernel/engine/operations')
const { LEFT_OUT } = load('./dist/kernel/python/generate/surface.js')
const entries = Object.keys(load('./package.json').exports).filter((entry) => !entry.endsWith('.json'))
const record = new gb.ObservationRecord({ datetimes: [0], dataValues: [1] }, { name: 'a' })
const instances = { Record: record, Select: record.select, SelectedPoints: record.select.all(),
  Station: new gb.Station([record]), Table: new gb.Table([]) }
const membersOf = (value) => [...Object.keys(value), ...Object.getOwnPropertyNames(Object.getPrototypeOf(value))]
return {
  methods: FLUENT_METHODS, operations: METHODS, leftOut: [...Object.values(LEFT_OUT).flat(), 'constructor', 'toJSON'],
  exports: Object.fromEntries(entries.map((at) => [at.slice(2), Object.keys(load('gaugebook' + at.slice(1)))])),
  members: Object.fromEntries(Object.entries(instances).map(([name, value]) => [name, membersOf(value)])),
}
"""


def plain(name):
    return name.replace("_", "").lower()


def test_every_operation_export_and_member_is_there(in_node):
    survey = in_node(SURVEY)
    owners = {"select": gb.Select, "selection": gb.SelectedPoints, "record": gb.Record}
    assert {method["method"] for method in survey["methods"]} == set(survey["operations"])
    for method in survey["methods"]:
        (own,) = (
            value for name, value in vars(owners[method["receiver"]]).items() if plain(name) == plain(method["name"])
        )
        declared = [plain(parameter["name"]) for parameter in method["parameters"] + method["options"]]
        parameters = list(inspect.signature(own).parameters.values())[1:]
        assert sorted(plain(parameter.name) for parameter in parameters) == sorted(declared), method["name"]
        assert all(parameter.annotation is not parameter.empty for parameter in parameters)
        assert own.__doc__

    def lacking(owner, names):
        present = {plain(name) for name in dir(owner)}
        return [name for name in names if plain(name) not in present and name not in survey["leftOut"]]

    for entry, names in survey["exports"].items():
        assert lacking(gb if entry in ("", "engine") else getattr(gb, entry), names) == [], entry
    for name, members in survey["members"].items():
        # TypeScript's private methods are on the prototype too.
        assert lacking(getattr(gb, name), members) in ([], ["indexOf"]), name


def test_help_is_in_pythons_words():
    assert "time_zone: 'str | None' = None" in str(inspect.signature(gb.read_series))
    assert "gb.read_series(" in gb.read_series.__doc__
    assert re.search(r"\bday_first\n +Whether", gb.read_series.__doc__)
    assert 'longer_than=[1, "h"]' in gb.Record.fill_gaps.__doc__
    functions = [value for owner in (gb, gb.Record, gb.Select, gb.SelectedPoints) for value in vars(owner).values()]
    docs = "\n".join(function.__doc__ or "" for function in functions if inspect.isfunction(function))
    assert re.findall(r"await |const |=>|timeZone|[Rr]esolves to|ObservationRecord", docs) == []
    for example in re.findall(r">>> (.*)", docs):
        compile(example, "example", "exec")


def test_tab_completes_after_a_filter(temp):
    completions = jedi.Interpreter("temp.select.above(30).inter", [{"temp": temp}]).complete()
    assert [completion.name for completion in completions] == ["interpolate"]
    for method in vars(gb.Select).values():
        if inspect.isfunction(method):
            assert typing.get_type_hints(method)["return"] is gb.SelectedPoints


def test_a_misspelled_option_is_refused():
    with pytest.raises(TypeError, match="timezone"):
        gb.read_series("data/simulated-creek.csv", timezone="UTC")


def test_importing_starts_nothing_and_loads_no_library():
    check = "import gaugebook, sys; print(gaugebook._process.running(), {'numpy', 'anywidget'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "None set()"
