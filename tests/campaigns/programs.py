"""A generated program, run in the simulator and in rs274."""

from support.random_programs import disagreement, random_program


def try_seed(seed):
    is_accepted, fault = disagreement(random_program(seed))
    assert not fault, fault
    return ["the same path" if is_accepted else "both refuse"]
