"""Cuts a line where it crosses 180 degrees, so that a map program does not draw it around the globe (RFC 7946)."""

import math

Position = list[float]


def cut_at_antimeridian(path: list[Position]) -> list[list[Position]]:
    """The parts of a line of longitudes and latitudes. Each leg goes the shorter way around."""
    parts = [path[:1]]
    for lon, lat in path[1:]:
        last_lon, last_lat = parts[-1][-1]
        edge = math.copysign(180, last_lon)
        if abs(lon - last_lon) <= 180:
            parts[-1].append([lon, lat])
        elif abs(lon) == 180:
            # A site on the line itself lies on both sides, and takes the one that the truck comes from.
            parts[-1].append([edge, lat])
        else:
            crossing = last_lat + (lat - last_lat) * (edge - last_lon) / (lon + 2 * edge - last_lon)
            if last_lon != edge:
                parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing], [lon, lat]])
    # A route that starts on the line and leaves to the other side has a first part of one point, which is no line.
    return parts[1:] if len(parts) > 1 and len(parts[0]) == 1 else parts
