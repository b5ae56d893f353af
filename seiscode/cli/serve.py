"""The web calculator and the HTTP API."""

import click


@click.command(context_settings={"show_default": True})
@click.option("--host", default="127.0.0.1", metavar="ADDRESS", help="Where to listen.")
@click.option(
    "--port", default=8000, type=click.IntRange(0, 65535), metavar="N", help="0 takes any free one."
)
@click.option(
    "--token",
    envvar="SEISCODE_TOKEN",
    show_envvar=True,
    help="What users must give. Needed beyond loopback.",
)
@click.option("--no-token", is_flag=True, help="Listen beyond loopback without a token.")
@click.option(
    "--allow-host",
    multiple=True,
    metavar="NAME",
    help="A name that users reach it by. May be repeated.",
)
@click.option("--prefix", metavar="PATH", help="The path that a proxy serves it under.")
@click.option(
    "--workers", type=click.IntRange(1, 64), metavar="N", help="Processes for heavy work."
)
@click.option(
    "--timeout",
    default=120,
    type=click.IntRange(1, 86_400),
    metavar="S",
    help="Stop a request's work after this.",
)
@click.option(
    "--max-upload",
    default=20,
    type=click.IntRange(1, 250),
    metavar="MB",
    help="The largest request.",
)
def serve(
    host: str,
    port: int,
    token: str | None,
    no_token: bool,
    allow_host: tuple[str, ...],
    prefix: str | None,
    workers: int | None,
    timeout: int,
    max_upload: int,
) -> None:
    """Serve the web calculator and the HTTP API."""
    from seiscode.service import run
    from seiscode.service.settings import Settings, is_loopback

    run.check_access(is_loopback(host), token, no_token)
    names = frozenset(name.lower() for name in allow_host)
    settings = Settings(
        workers=workers or Settings().workers,
        time_limit_s=timeout,
        upload_bytes=max_upload * 1_000_000,
        token=token,
        hosts=names if names or is_loopback(host) else None,
        prefix=run.checked_prefix(prefix or ""),
    )
    run.serve(host, port, settings)
