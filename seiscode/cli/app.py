"""The list of commands. Each is made from its job when it is asked for, to start quickly."""

from typing import Any

import click

from seiscode.cli.serve import serve
from seiscode.errors import suggest
from seiscode.jobs.table import COMMANDS, job_named
from seiscode.version import __version__


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*COMMANDS, *self.commands]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return self.commands.get(cmd_name)
        from seiscode.cli.command import JobCommand

        return JobCommand(job_named(cmd_name))

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        names = self.list_commands(ctx)
        if args[0] not in names and not args[0].startswith("-"):
            ctx.fail(f"No such command {args[0]!r}. {suggest(args[0], names)}")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        own = [(name, command.help or "") for name, command in self.commands.items()]
        with formatter.section("Commands"):
            formatter.write_dl([*COMMANDS.items(), *own])


@click.group(cls=_Commands, commands=[serve])
@click.version_option(__version__, message="seiscode %(version)s", help="Show the version.")
def app() -> None:
    """Seismic design to IS 1893: a building in, a report and a workbook out.

    Start with `seiscode demo`.
    """
