"""The text of every installed script: hand over to the pack's own Python.

The dialog may name any Python 3, so this keeps to old syntax and to the standard library.
"""

import os
import sys

DESCRIPTION = ""


def launch() -> None:
    # The host asks this four times before every job, and waits. So the answer is kept here.
    if sys.argv[1:] in (["-g"], ["--getpar"]):
        print(DESCRIPTION)
        return
    import json

    folder, name = os.path.split(os.path.realpath(__file__))
    prefix = os.path.dirname(os.path.dirname(folder))
    try:
        with open(os.path.join(prefix, "install.json")) as file:
            record = json.load(file)
        python = os.path.join(prefix, record["python"])
        script = os.path.join(prefix, record["scripts"], os.path.basename(folder), name)
        # -I keeps out the host's PYTHONPATH, which may hold another Python's NumPy.
        command = [python, "-I", script] + sys.argv[1:]
        if os.name == "nt":  # There, exec would start a new process and end this one.
            import subprocess

            sys.exit(
                subprocess.call(command, stdin=sys.stdin, stdout=sys.stdout, stderr=sys.stderr)
            )
        os.execv(python, command)
    except (OSError, ValueError, KeyError) as error:
        sys.exit("isofreq in {} cannot start ({}): install it again".format(prefix, error))


if __name__ == "__main__":
    launch()
