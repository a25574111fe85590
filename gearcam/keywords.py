"""The keywords of each verb. The schema checks them at run time, and keywords.pyi gives a type checker each one."""

from typing import TypedDict


class Keywords(TypedDict, total=False):
    pass


CorrectKeywords = DirectKeywords = MapKeywords = OptimizeKeywords = SizeKeywords = GearTable = JobTable = Keywords
