"""The jobs on offer. An entry here gives a route, its OpenAPI and, with a `group`, a page."""

from dataclasses import replace

from seiscode.codes.registry import DEFAULT_CODE, schema_for
from seiscode.jobs.audit.run import AuditOptions
from seiscode.jobs.export.run import ExportOptions
from seiscode.jobs.history.options import HistoryOptions, PushoverOptions
from seiscode.jobs.motion.options import (
    NewmarkHallOptions,
    OscillatorOptions,
    RecordOptions,
    SpectrumOptions,
)
from seiscode.jobs.motion.report.newmark_hall import newmark_hall_report
from seiscode.jobs.motion.report.oscillator import oscillator_report
from seiscode.jobs.motion.report.record import record_report
from seiscode.jobs.motion.report.spectra import spectrum_report
from seiscode.jobs.record_files import (
    study_newmark_hall,
    study_oscillator,
    study_records,
    study_spectra,
)
from seiscode.jobs.suite.run import MatchOptions, SelectOptions
from seiscode.service import results
from seiscode.service.job import Job, Upload
from seiscode.service.jobs import batch, building, calc, compare, etabs, form, shaking, suite
from seiscode.service.jobs.records import Reading, on_records, reported, with_reading

_BUILDINGS, _MOTION, _ETABS = "More on a building", "Ground motion", "ETABS and STAAD"
_BUILDING = Upload(
    "building", "Building", "A workbook, TOML or JSON.", is_building=True, example="office.xlsx"
)
_RECORDS = Upload(
    "record",
    "Records",
    "PEER, COSMOS, PESMOS and other agencies' files, or plain columns.",
    many=True,
    example="elcentro_1940_ns.csv",
)
_EXPORTS = Upload(
    "export", "ETABS tables", "Workbooks of one model.", many=True, example="etabs_export.xlsx"
)
_SETTINGS = replace(
    _BUILDING, required=False, note="Gives whichever settings are left blank.", example=""
)
_TARGET = replace(_BUILDING, required=False, note="Its code spectrum is the target.")
_TARGET_OPTIONS = ("zone", "soil", "importance", "period_s")
_SITE = ("town", "zone", "soil", "importance", "system", "period_formula", "plan_x_m", "plan_y_m")

_STOREY = {"repeat": 6, "height_m": 3.5, "weight_kN": 2576}
_STOREY |= {f"stiffness_{d}_kN_per_m": 586926 for d in "xy"} | {"strength_x_kN": 2000}
_OFFICE = {
    "name": "Office, Delhi",
    "site": {"zone": "IV", "soil": "rock"},
    "structure": {"system": "rc_smrf", "importance": 1.0, "period_formula": "rc_frame"},
    "storeys": [_STOREY],
}
_PULSE = {
    "record": {"name": "pulse.txt", "text": "0\n0.1\n0.2\n0.1\n0\n-0.1\n-0.2\n-0.1\n0\n0\n"},
    "dt_s": 0.05,
    "units": "g",
}

_JOBS = (
    Job(
        "check",
        "Check a building",
        "Analyse a building and check it. The reply is results.json.",
        building.check,
        uploads=(_BUILDING,),
        result=results.DesignResults,
        formats=("json",),
        example=_OFFICE,
        body_is_building=True,
        quick=True,
    ),
    Job(
        "design",
        "Design a building",
        "The report and workbook of a building, compared with any records.",
        building.design,
        Reading,
        (_BUILDING, replace(_RECORDS, required=False)),
        results.DesignResults,
        example=_OFFICE,
        body_is_building=True,
        quick=True,
    ),
    Job(
        "convert",
        "Convert a building",
        "The same building as JSON, as TOML or as an input workbook.",
        building.convert,
        uploads=(_BUILDING,),
        result=None,
        formats=("json", "toml", "xlsx"),
        example=_OFFICE,
        body_is_building=True,
        quick=True,
    ),
    Job(
        "template",
        "Blank workbook",
        "A building workbook to fill in, with units, notes and drop-down lists.",
        building.template,
        building.TemplateOptions,
        formats=("xlsx",),
        example={"code": DEFAULT_CODE},
    ),
    Job(
        "compare",
        "Compare codes",
        "Set codes and editions side by side for one building.",
        compare.compare,
        compare.CompareOptions,
        (
            _BUILDING,
            Upload("with", "Other codes", "Each one's code, site and structure.", False, True),
        ),
        group=_BUILDINGS,
        example={"building": _OFFICE, "code": ["IS1893:2002"]},
        live=False,
    ),
    Job(
        "history",
        "Time history",
        "Shake a building with records, linear or with yielding storeys.",
        shaking.history,
        with_reading(HistoryOptions),
        (
            _BUILDING,
            _RECORDS,
            Upload("second", "Records across", "One for each record, in order.", False, True),
        ),
        results.HistoryResults,
        group=_BUILDINGS,
        first=("direction", "scale", "nonlinear", "damping"),
        example={"building": _OFFICE, **_PULSE},
        live=False,
    ),
    Job(
        "pushover",
        "Pushover",
        "A building's capacity curve and performance point.",
        shaking.pushover,
        PushoverOptions,
        (_BUILDING,),
        group=_BUILDINGS,
        example={"building": _OFFICE},
    ),
    Job(
        "batch",
        "Sweep",
        "One building in several zones, soils or systems, or several buildings at once.",
        batch.batch,
        batch.BatchOptions,
        (replace(_BUILDING, many=True),),
        results.BatchResults,
        ("json", "xlsx"),
        group=_BUILDINGS,
        example={"building": _OFFICE, "zones": ["III", "IV"]},
        live=False,
    ),
    Job(
        "record",
        "Record",
        "Measure a ground record, and correct or filter it.",
        on_records(RecordOptions, study_records, record_report),
        with_reading(RecordOptions),
        (_RECORDS,),
        results.RecordResults,
        group=_MOTION,
        example=_PULSE,
    ),
    Job(
        "spectrum",
        "Record spectra",
        "Elastic and inelastic spectra of a record or a suite.",
        on_records(SpectrumOptions, study_spectra, spectrum_report),
        with_reading(SpectrumOptions),
        (_RECORDS,),
        results.SpectrumResults,
        group=_MOTION,
        first=("periods_s", "damping", "ductility", "rotd"),
        featured="(?i)spectr",
        example=_PULSE | {"periods_s": [0.1, 0.5, 1]},
    ),
    Job(
        "newmark-hall",
        "Newmark-Hall",
        "A smooth design spectrum from the ground's peaks.",
        lambda options, _: reported(newmark_hall_report(study_newmark_hall(options))),
        NewmarkHallOptions,
        result=results.SpectrumResults,
        group=_MOTION,
        first=("damping", "percentile", "ductility"),
        example={"pga_g": 0.5, "periods_s": [0.1, 0.5, 1]},
    ),
    Job(
        "oscillator",
        "Oscillator",
        "One oscillator's history, loop and energy under a record.",
        on_records(OscillatorOptions, study_oscillator, oscillator_report),
        with_reading(OscillatorOptions),
        (_RECORDS,),
        results.RecordResults,
        group=_MOTION,
        first=("damping", "ductility", "ry", "yield_g"),
        featured="^(?!The record)",
        example=_PULSE | {"period_s": 0.5},
    ),
    Job(
        "select",
        "Select records",
        "Choose and scale a suite of records to a target spectrum.",
        suite.select,
        with_reading(SelectOptions),
        (_RECORDS, _TARGET),
        group=_MOTION,
        first=(*_TARGET_OPTIONS, "count", "pairs"),
        live=False,
    ),
    Job(
        "match",
        "Match records",
        "Match records to a target spectrum by adding wavelets.",
        suite.match,
        with_reading(MatchOptions),
        (_RECORDS, _TARGET),
        group=_MOTION,
        first=(*_TARGET_OPTIONS, "tolerance"),
        live=False,
    ),
    Job(
        "audit",
        "ETABS audit",
        "Check a model's exported tables against the code.",
        etabs.audit,
        AuditOptions,
        (_EXPORTS, _SETTINGS),
        results.Checked,
        group=_ETABS,
        first=_SITE,
        like=schema_for(DEFAULT_CODE),
    ),
    Job(
        "import",
        "ETABS import",
        "Turn a model's exported tables into a building file.",
        etabs.import_,
        AuditOptions,
        (_EXPORTS, _SETTINGS),
        results.ImportResults,
        ("json", "xlsx", "toml"),
        group=_ETABS,
        first=_SITE,
        like=schema_for(DEFAULT_CODE),
    ),
    Job(
        "export",
        "Export spectra",
        "Spectra and storey forces for ETABS, SAP2000 and STAAD.",
        etabs.export,
        ExportOptions,
        (
            replace(_BUILDING, required=False, note="For its code spectra and storey forces."),
            replace(_RECORDS, label="Record", required=False, many=False),
            Upload("table", "Your own spectrum", "Periods and accelerations.", required=False),
        ),
        results.ExportResults,
        ("json", "zip"),
        group=_ETABS,
        first=("pga_g", "damping", "ductility"),
        example={"pga_g": 0.36},
    ),
)
JOBS = {job.name: job for job in (*_JOBS, *calc.JOBS)}

_TEXT = Upload("text", "Pasted text")
PAGE_JOBS = {
    "open": Job(
        "open", "", "", form.open_file, uploads=(_BUILDING,), formats=("json",), quick=True
    ),
    "paste": Job(
        "paste", "", "", form.paste, form.PasteOptions, (_TEXT,), formats=("json",), quick=True
    ),
}
"""These serve the pages, and are no part of the API."""
