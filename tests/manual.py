"""Carrying out a page of the manual."""

import os
import re
import subprocess

from studies import PROGRAM


def code_blocks(text):
    return re.findall(r"```(\w+)\n(.*?)```", text, re.S)


def play(text, folder, cluster=False, **variables):
    """Write the page's named TOML files, run its commands, and find its text in their output."""
    path = f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}"
    environment, printed = os.environ | {"PATH": path} | variables, ""
    for language, code in code_blocks(text):
        if language == "toml" and (name := re.match(r"# (?:add to )?(\S+\.toml)", code)):
            with (folder / name[1]).open("a", encoding="utf-8") as file:
                file.write(code)
        elif (
            language == "sh" and not code.startswith("make") and (cluster or "--slurm" not in code)
        ):
            done = subprocess.run(
                ["sh", "-ec", code], cwd=folder, env=environment, capture_output=True, text=True
            )
            assert done.returncode == 0, done.stderr
            printed = " ".join(done.stdout.split())
        elif language == "text":
            assert [line for line in code.splitlines() if line not in printed] == []
