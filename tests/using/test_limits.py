"""Past each stated limit there is a refusal that names it. benchmarks/limits.py measures how soon."""

from pathlib import Path

import pytest
from support.too_large import CASES


@pytest.mark.parametrize("case", CASES)
def test_input_past_a_limit_is_refused(cli, case):
    name, content, command, words = CASES[case]
    Path(name).write_bytes(content())
    done = cli(command.format(name))
    Path(name).unlink()
    assert done.code in (1, 2) and words in done.err
