"""Running one building under several codes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from seiscode.analysis.pipeline import design_building
from seiscode.analysis.provenance import InputFile, Provenance
from seiscode.analysis.result import DesignResult
from seiscode.building import description
from seiscode.building.schema import given_values
from seiscode.codes.registry import canonical_code, schema_for
from seiscode.errors import InputError, Key, Problem, gather
from seiscode.inputs.building_file import BuildingFile, parse_building, read_building
from seiscode.inputs.buildings.documents import parse_keys
from seiscode.inputs.buildings.keyed import read_keys
from seiscode.inputs.buildings.reading import Reading
from seiscode.inputs.source import Source
from seiscode.inputs.tables.reader import is_workbook
from seiscode.inputs.tables.text import decode_text
from seiscode.jobs.compare.result import CodeComparison, compare_codes

MOST_CODES = 24

_OF_THE_CODE = ("format_version", "code", "structure", "analysis")
_NOT_COMPARED = ("comparison", "records", "spectrum")
_OF_THE_BUILDING = tuple(
    key for key in description.Building.model_fields if key not in _OF_THE_CODE
)
_CARRIED = {
    "structure": description.Structure.model_fields,
    "analysis": description.Analysis.model_fields,
}


def run_compare(
    file: BuildingFile, codes: Sequence[str] = (), others: Sequence[Source] = ()
) -> CodeComparison:
    """The building under its own code, under each of `codes`, and under each of `others`.

    `codes` are other editions that read the same site and structure. Every other code brings its
    own in `others`: no zone or soil is ever converted.
    """
    own = file.building.code
    editions = [name for name in dict.fromkeys(map(canonical_code, codes)) if name != own]
    if not (editions or others):
        raise InputError(
            f"there is nothing to compare {own} with. Name another edition with --code, or give "
            "another code's inputs with --with."
        )
    if 1 + len(editions) + len(others) > MOST_CODES:
        raise InputError(f"at most {MOST_CODES} codes can be compared at once.")
    given = {k: v for k, v in given_values(file.building).items() if k not in _NOT_COMPARED}
    problems: list[Problem] = []
    notes = list(file.notes)
    found = [gather(problems, _edition, file, given, name) for name in (own, *editions)]
    found += (gather(problems, _other_code, file, given, other, notes) for other in others)
    if problems:
        raise InputError(*problems)
    results = [result for result in found if result]
    files = [InputFile(source.name, source.sha256) for source in (*file.sources, *others)]
    if not file.sources:
        files += (r.provenance.files[0] for r in results)
    return compare_codes(results, Provenance(tuple(dict.fromkeys(files)), tuple(notes)))


def _edition(file: BuildingFile, given: Mapping[str, Any], name: str) -> DesignResult:
    # Editions that share a site may still mean different things by one key, such as R.
    if schema_for(name) is not schema_for(file.building.code):
        raise InputError(
            f"{name} needs its own site and structure, as those of {file.building.code} are never "
            f'converted. Put code = "{name}", [site] and [structure] in a small file, and give it '
            "with --with."
        )
    try:
        return design_building(parse_building({**given, "code": name}).building)
    except InputError as error:
        bare = InputError(*(Problem(p.cause, key=p.key) for p in error.problems))
        raise _under(name, file.locate(bare)) from None


def _other_code(
    file: BuildingFile, given: Mapping[str, Any], other: Source, notes: list[str]
) -> DesignResult:
    name, (keys, lines) = other.name, _keys(other, notes)
    if not isinstance(keys, Mapping) or not keys.get("code"):
        raise InputError(Problem('name the code, as in code = "EN1998-1:2004".', name))
    if extra := [key for key in keys if key in _OF_THE_BUILDING]:
        cause = (
            f"leave out {', '.join(extra)}. The building is described once, in its own file; this "
            "one holds the code, [site], [structure] and [analysis]."
        )
        raise InputError(Problem(cause, name))
    merged = {**{k: v for k, v in given.items() if k in _OF_THE_BUILDING}, **keys}
    for section, common in _CARRIED.items():
        if isinstance(own := keys.get(section, {}), Mapping):
            carried = {k: v for k, v in given.get(section, {}).items() if k in common}
            merged[section] = {**carried, **own}
    reading = Reading(name)
    building = read_keys(merged, reading, None, lines)
    notes += reading.notes

    def locate(problem: Problem) -> Problem:
        if problem.key[:1] and problem.key[0] in _OF_THE_BUILDING:
            return file.locate(InputError(problem)).problems[0]
        return reading.locate(problem)

    try:
        return design_building(building)
    except InputError as error:
        raise _under(building.code, InputError(*map(locate, error.problems))) from None


def _keys(source: Source, notes: list[str]) -> tuple[object, Mapping[Key, int]]:
    if is_workbook(source):
        notes.append(f"{source.name}: only its code, site, structure and analysis are used.")
        values = given_values(read_building(source).building)
        return {k: v for k, v in values.items() if k not in _OF_THE_BUILDING}, {}
    return parse_keys(source, decode_text(source))


def _under(code: str, error: InputError) -> InputError:
    return InputError(*(replace(p, cause=f"under {code}, {p.cause}") for p in error.problems))
