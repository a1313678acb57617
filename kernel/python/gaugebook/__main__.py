"""The `gaugebook` command, which is the TypeScript one run by the Node that pip installed."""

import os
import signal
import subprocess
import sys

from ._installation import node_command


def main() -> None:
    """Runs the command with this process's arguments, and never returns."""
    command = [*node_command("dist/kernel/cli/main.js"), *sys.argv[1:]]
    env = {**os.environ, "GAUGEBOOK_PYTHON": sys.executable}
    if sys.platform != "win32":
        # Node takes this process's place, so that Jupyter's signals reach the TypeScript kernel itself.
        os.execve(command[0], command, env)
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command, env=env))


if __name__ == "__main__":
    main()
