"""The jobs that the server offers, each with what it declares of its route."""

from seiscode.jobs.job import Job, Route
from seiscode.jobs.table import all_jobs
from seiscode.service.form_actions import FORM_ACTIONS

JOBS = {job.name: job for job in all_jobs() if job.route}
PAGE_JOBS = JOBS | FORM_ACTIONS
"""Under /web, where the forms' own actions are too. It is no part of the API."""
BUILDING_FORM = next(job for job in JOBS.values() if job.form and not job.form.group)


def route_of(job: Job) -> Route:
    assert job.route, "only a job with a route is served"
    return job.route
