"""From a DXF file to closed contours."""
