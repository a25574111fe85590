"""The form, from the schema; and the jobs to start from."""

from collections.abc import Iterator
from typing import Any

from gearcam.forms import Kind
from gearcam.job.edit import all_keys
from gearcam.machine.cut import processes_of
from gearcam.machine.machine_file import load_machine
from gearcam.ui.workbench import Workbench

# The keys that matter first, in the trade's words. All the others are folded away.
_FIRST = {
    "gear": {
        "teeth": "Teeth",
        "module": "Module, mm",
        "diametral_pitch": "or diametral pitch",
        "pressure_angle": "Pressure angle",
        "over_pins": "Size over pins",
        "face_width": "Thickness",
        "bore": "Bore",
        "keyway": "Keyway",
    },
    "mate": {"teeth": "Teeth of its mate"},
    "rack": {
        "teeth": "Teeth",
        "module": "Module, mm",
        "diametral_pitch": "or diametral pitch",
        "height": "Back to pitch line",
        "face_width": "Thickness",
    },
    "spline": {"designation": "As on the drawing", "face_width": "Thickness"},
    "sprocket": {"chain": "Chain", "teeth": "Teeth", "face_width": "Thickness", "bore": "Bore"},
    "clock": {
        "module": "Module, mm",
        "teeth": "Teeth",
        "mate_teeth": "Teeth of its mate",
        "face_width": "Thickness",
        "bore": "Bore",
    },
    "profile": {
        "file": "Drawing",
        "face_width": "Thickness",
        "layers": "Layers to cut",
        "opening": "It is a die opening",
    },
    "plate": {"size": "Plate, X and Y", "face_width": "Thickness", "parts": "Parts"},
    "cut": {
        "machine": "Machine",
        "stock_material": "Material",
        "tool_diameter": "Cutter diameter",
        "offsets": "Wire offsets",
        "tabs": "Holding tabs",
        "power": "Laser power",
    },
    "load": {"power": "Power, kW", "speed": "Speed, rpm", "hours": "Life, hours"},
    "material": {"grade": "Steel grade"},
    "inspect": {"pin_diameter": "Pin diameter"},
    "pair": {},
}
_WIRE = {"cut.machine": "fanuc-wedm"}
_ROUTER = {"cut.machine": "grbl", "cut.stock_material": "plywood", "cut.tool_diameter": "2", "cut.tabs": "4"}
_GEAR = {"gear.teeth": "24", "gear.module": "3", "gear.face_width": "10"}
_PINIONS = "[{ gear = { module = 1.5, teeth = 18, bore = 8 }, count = 6 }]"
STARTS = {
    "Spur gear": _GEAR | {"gear.bore": "16", "gear.keyway": "din6885"} | _WIRE,
    "Gear pair": _GEAR
    | {"gear.teeth": "20", "gear.face_width": "30", "mate.teeth": "41"}
    | {"load.power": "7.5", "load.speed": "950", "material.grade": "16MnCr5"}
    | _WIRE
    | {"cut.offsets": "0.213, 0.148"},
    "Spoked wheel": _GEAR
    | {"gear.teeth": "48", "gear.face_width": "6", "gear.bore": "8", "gear.spokes": "5"}
    | _ROUTER,
    "Ring gear": _GEAR | {"gear.teeth": "40", "gear.internal": "true", "gear.outside_diameter": "150"} | _WIRE,
    "Rack": {"rack.teeth": "8", "rack.module": "3", "rack.height": "18", "rack.face_width": "6"} | _ROUTER,
    "Spline": {
        "spline.designation": "DIN 5480 N 30x2x14x9H",
        "spline.face_width": "20",
        "spline.outside_diameter": "45",
    }
    | _WIRE,
    "Sprocket": {"sprocket.chain": "08B", "sprocket.teeth": "17", "sprocket.face_width": "7", "sprocket.bore": "20"}
    | _WIRE,
    "Clock wheel": {"clock.module": "1.5", "clock.teeth": "48", "clock.mate_teeth": "8", "clock.face_width": "2"}
    | {"clock.bore": "6", "clock.spokes": "4"}
    | _WIRE,
    "Plate of parts": {"plate.size": "125, 90", "plate.face_width": "10", "plate.parts": _PINIONS} | _WIRE,
}


def form_of(bench: Workbench) -> dict[str, Any]:
    machines = {name: load_machine(name) for name in bench.machines}
    return {
        "fields": list(_fields()),
        "machines": {name: {"process": each.process, "about": each.description} for name, each in machines.items()},
        "starts": STARTS,
    }


def _fields() -> Iterator[dict[str, Any]]:
    for table, first in _FIRST.items():
        own = {path.partition(".")[2]: key for path, key in all_keys().items() if path.rpartition(".")[0] == table}
        for name in dict.fromkeys([*first, *own]):
            key = own[name]
            yield {
                "path": f"{table}.{name}",
                "table": table,
                "label": first.get(name, name.replace("_", " ").capitalize()),
                "isFirst": name in first,
                "help": key.help,
                "default": key.default_text,
                "isLength": key.is_length and not key.choices,
                "isLong": bool(key.rows),
                "choices": ["true", "false"] if key.takes(Kind.SWITCH) else key.choices,
                "isClosed": all(form.kind in (Kind.SWITCH, Kind.CHOICE) for form in key.forms),
                "processes": processes_of(name) if table == "cut" else None,
            }
