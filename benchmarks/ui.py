"""A warm preview, from the request to the last byte of its answer, against the command-line post."""

import itertools
import json
import subprocess
import urllib.request

from timing import GEARCAM, fastest, report

with subprocess.Popen([*GEARCAM, "ui", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
    address, edits = server.stdout.readline().strip(), itertools.count()
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def preview(teeth):
        """Each differs from the last, as it does while somebody types."""
        fields = {"gear.module": "4", "gear.teeth": str(teeth), "gear.backlash": str(next(edits) / 1000)}
        body = json.dumps({"fields": fields | {"cut.machine": "fanuc-wedm"}}).encode()
        assert json.load(direct.open(f"{address}api/preview", body))["contours"]

    try:
        post = [*GEARCAM, "post", "-m4", "-z25", "--machine=fanuc-wedm", "-o", "gear.nc"]
        posted, small, large = fastest(7, post, lambda: preview(25), lambda: preview(500))
    finally:
        server.terminate()
report("a preview of m4 z25 over the post", small / posted, "<= 0.2", f"{small:.3f} s")
report("a preview of m4 z500 over the same", large / posted, "<= 1", f"{large:.3f} s")
