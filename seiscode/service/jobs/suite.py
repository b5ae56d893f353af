"""Selecting records, and matching them to a target."""

from dataclasses import replace
from typing import Any

from seiscode.inputs.building_file import BuildingFile
from seiscode.jobs.motion.report.files import Report
from seiscode.jobs.suite import run as suite
from seiscode.service.job import Given, Product
from seiscode.service.jobs.building import building_in
from seiscode.service.jobs.records import only, records_in, reported


def select(options: Any, given: Given) -> Product:
    records = records_in(given.all("record"), options)
    result = suite.run_select(only(suite.SelectOptions, options), records, _target(given))
    return _product(result, suite.selection_document, suite.selection_data)


def match(options: Any, given: Given) -> Product:
    records = records_in(given.all("record"), options)
    result = suite.run_match(only(suite.MatchOptions, options), records, _target(given))
    return _product(result, suite.matching_document, suite.matching_data)


def _target(given: Given) -> BuildingFile | None:
    source = given.one("building")
    return building_in(source, given) if source else None


def _product(result: suite.Selection | suite.Matching, document: Any, data: Any) -> Product:
    report = Report(
        lambda for_workbook: document(result, for_workbook), lambda: data(result), tuple
    )
    return replace(reported(report), write=lambda folder: suite.write_suite(result, folder))
