"""What a server is started with, and its limits."""

import ipaddress
import os
from dataclasses import dataclass, field

MAX_FILES = 100
MAX_FIELDS = 200


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _default_workers() -> int:
    return min(max((os.cpu_count() or 1) - 1, 2), 8)


@dataclass(frozen=True)
class Settings:
    workers: int = field(default_factory=_default_workers)
    """For heavy work. Half as many again are kept for quick checks."""
    time_limit_s: float = 120.0
    upload_bytes: int = 20_000_000
    upload_time_s: float = 120.0
    token: str | None = field(default=None, repr=False)
    hosts: frozenset[str] | None = frozenset()
    """The names to answer to besides those of loopback. None is any."""
    prefix: str = ""

    @property
    def quick_workers(self) -> int:
        return max(self.workers // 2, 1)

    @property
    def all_bodies_bytes(self) -> int:
        """The most that all requests' bodies together may take."""
        return self.upload_bytes * 4 * (self.workers + 1)
