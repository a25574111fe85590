"""A verdict in rows."""

from gearcam.report.text import Rows, figure
from gearcam.strength.verdict import Safety, Verdict


def life_text(hours: float | None) -> str:
    return "unlimited" if hours is None else "none" if not hours else f"{float(f'{hours:.3g}'):,g} h"


def verdict_rows(verdict: Verdict, gear: Safety, mate: Safety) -> list[Rows]:
    factors, is_whole = verdict.factors, None not in (gear.root, mate.root)
    answer = "strong enough" if verdict.holds else "NOT strong enough" if is_whole else "not known for the roots"
    loads = f"K_A {factors.application:.2f}, K_V {factors.dynamic:.2f}, K_Hb {factors.flank_face:.2f}"
    loads += f", K_Fb {factors.root_face:.2f}, K_Ha {factors.flank_transverse:.2f}, K_Fa {factors.root_transverse:.2f}"
    opening: Rows = [
        ("verdict", f"{answer}, by ISO 6336"),
        ("life", life_text(verdict.hours)),
        ("greatest torque", f"{float(f'{verdict.greatest_torque:.4g}'):g} N m, limited by {verdict.limited_by}"),
    ]
    names = {"root breakage": "root", "pitting": "flank", "yield in the fillet": "yielding"}
    safeties: Rows = [
        (label, *(figure(getattr(each, key), 2) for each in (gear, mate))) for label, key in names.items()
    ]
    return [
        opening,
        [("safety against", "gear", "mate"), *(row for row in safeties if row[1:] != ("-", "-"))],
        [
            ("load factors", loads),
            *(("" if index else "assumed", text) for index, text in enumerate(verdict.assumptions)),
        ],
    ]
