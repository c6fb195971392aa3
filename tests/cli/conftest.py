import json

import pytest

from upsell_teach.cli import main


@pytest.fixture
def command(capsys):
    """Run the command line, and give what it printed: an object with --json, or else text."""

    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        out, err = capsys.readouterr()
        if status:
            assert out == ""
            return err
        return json.loads(out) if "--json" in arguments else out

    return run
