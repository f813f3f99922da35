"""The ratios to the peers as an SVG bar chart, on a logarithmic scale."""

import math
from xml.sax.saxutils import escape

LEFT, DECADE, ROW = 330, 110, 24


def chart(ratios: dict[str, float]) -> str:
    height = ROW * (len(ratios) + 2)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{height}" font-family="sans-serif" '
             'font-size="13">', '<rect width="100%" height="100%" fill="white"/>']
    for power in range(4):
        x = LEFT + DECADE * power
        parts.append(f'<path d="M{x} 8V{height - ROW}" stroke="#ccd"/>'
                     f'<text x="{x}" y="{height - 8}" text-anchor="middle">{10 ** power}×</text>')
    for row, (label, ratio) in enumerate(ratios.items(), 1):
        width, y = max(DECADE * math.log10(ratio), 1), ROW * row
        parts.append(f'<text x="{LEFT - 8}" y="{y}" text-anchor="end">{escape(label)}</text>'
                     f'<rect x="{LEFT}" y="{y - 12}" width="{width:.0f}" height="15" fill="#2563c9"/>'
                     f'<text x="{LEFT + width + 6:.0f}" y="{y}">{ratio:.3g}</text>')
    return "\n".join([*parts, "</svg>\n"])
