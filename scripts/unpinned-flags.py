#!/usr/bin/env python3
"""Names the commands, flags and values in the command's help that tests/released/commands.txt lacks.

Usage: unpinned-flags.py INTONE
"""

import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path


def help_of(*command: str) -> str:
    return subprocess.run([sys.argv[1], *command, "-h"], check=True, capture_output=True, text=True).stdout


def offered(command: str) -> Iterator[str]:
    """Each `--flag`, `-f` and `--flag=value` in a command's help."""
    flag = ""
    for line in help_of(command).splitlines():
        if names := re.match(r" +(?:(-\w), )?(--?\w[\w-]*)", line):
            flag = names[2]
            yield from filter(None, names.groups())
        if values := re.search(r"\[possible values: (.*?)\]", line):
            yield from (f"{flag}={value}" if flag else value for value in values[1].split(", "))


pinned: dict[str, set[str]] = defaultdict(set)
for line in (Path(__file__).resolve().parent.parent / "tests/released/commands.txt").read_text().splitlines():
    if line and not line.startswith(" "):
        command = line.split()[0]
    for word in line.split():
        pinned[command] |= {word, word.split("=")[0]}

commands = re.findall(r"^  (?!help )(\w[\w-]*) ", help_of(), re.MULTILINE)
missing = [f"{command} {word}" for command in commands for word in offered(command) if word not in pinned[command]]
sys.exit("\n".join(missing) or None)
