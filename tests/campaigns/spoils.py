"""One word or line of a sound program is spoiled. If it still passes, rs274 and a grid of heights must agree."""

from support.spoiling import false_pass


def try_seed(seed):
    passed, objection = false_pass(seed)
    assert not objection, objection
    return ["passed, and the judge agrees" if passed else "failed"]
