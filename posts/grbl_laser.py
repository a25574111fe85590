"""GRBL in laser mode."""

from gearcam.nc import LaserPost


class GrblLaser(LaserPost):
    pads_codes = False

    def setup_notes(self) -> list[str]:
        return [*super().setup_notes(), "needs laser mode: setting 32 = 1"]

    def modes(self) -> None:
        super().modes()
        self.line("G94")
