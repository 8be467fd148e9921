"""The report as one HTML page that needs no other file, and no network."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from WaveguideRouter.fabrication.curves import Trace, colour, group_plot, signal_plots
from WaveguideRouter.fabrication.parts import bracket_mass
from WaveguideRouter.fabrication.report import (
    Report,
    Table,
    assembly_table,
    groups_table,
    parts_table,
    units_table,
    wall_tables,
)
from WaveguideRouter.files.plots import svg_plot
from WaveguideRouter.files.scene.bodies import DisplayBody
from WaveguideRouter.files.scene.viewer import viewer, viewer_scripts
from WaveguideRouter.model.gauge import Gauge

_FOLDED_FROM = 12  # lines of a list
_UNFOLD = """<script>addEventListener("beforeprint", () => {
for (const list of document.querySelectorAll("details")) list.open = true})</script>"""
_STYLE = """
body{font:15px/1.45 system-ui,sans-serif;color:#1d2430;background:#fff;max-width:1040px;
 margin:2em auto;padding:0 1em;overflow-wrap:anywhere}
h1{margin-bottom:.1em}h2{margin-top:1.6em;border-bottom:1px solid #d5dae2}h3{margin-bottom:0}
.note{color:#5a6475;font-size:13px}
.totals{display:flex;flex-wrap:wrap;gap:.6em;margin:1em 0}
.totals div{background:#f1f4f8;border-radius:6px;padding:.5em 1em;flex:1;white-space:nowrap}
.totals b{display:block;font-size:20px}
details{border-left:4px solid;padding:.4em 1em;margin:.7em 0}summary{font-weight:600}
.bad{border-color:#c62828;background:#fdeeee}.warning{border-color:#d99400;background:#fff8e6}
.table{border-color:#d5dae2}
table{border-collapse:collapse;width:100%;font-size:13px;font-variant-numeric:tabular-nums}
th{position:sticky;top:0;background:#e6ebf2;overflow-wrap:normal}
th,td{padding:.25em .6em;text-align:left;vertical-align:top;border-bottom:1px solid #e6ebf2}
td{overflow-wrap:normal}td.long{overflow-wrap:anywhere;min-width:9em}
.number{text-align:right}td.number{white-space:nowrap}tr:target{background:#fff3c4}tr{scroll-margin-top:4em}
i{display:inline-block;width:.8em;height:.8em;margin-right:.5em;border-radius:2px}
svg{width:100%;height:auto;font-size:13px}svg text{fill:#1d2430}
svg path{fill:none;stroke-linejoin:round}
svg .grid{stroke:#dfe4ea}svg .working{stroke:#1d2430;stroke-dasharray:4 3}
svg .limit{stroke:#c62828;stroke-dasharray:8 4;stroke-width:1.5}
.curve:hover path{stroke:#000;stroke-width:3}
canvas{display:block;width:100%;aspect-ratio:3/2;outline:1px solid #d5dae2;touch-action:none}
div.controls{display:flex;flex-wrap:wrap;gap:.5em 1.5em;align-items:center;margin:.6em 0}
select{max-width:16em}figure{margin:0 6%}#picked{min-height:1.45em;margin:.5em 0}
#sheets,#viewer:not(.ready)>:not(#picked){display:none}
@media print{body{margin:0;font-size:12px;print-color-adjust:exact}
 .controls,div.controls{display:none}
 #sheets{display:block}h2,h3{break-after:avoid}figure,canvas,svg,tr{break-inside:avoid}
 th{position:static}table{font-size:9px}th,td{padding:.2em .4em}.totals b{font-size:15px}}
"""


def page(report: Report, title: str, bodies: Sequence[DisplayBody], model: bytes) -> str:
    """`model` is the GLB file of the bodies."""
    rules, walls = report.problem.loss, report.problem.walls
    body = [
        f"<h1>{escape(title)}</h1>",
        f'<p class="note">{escape(rules.material.name.capitalize())}, roughness '
        f"{rules.roughness:g} µm, {rules.per_bend:g} dB per bend, {rules.per_flange:g} dB per "
        "mated flange. Built-in sizes and materials are nominal: confirm them with the "
        "supplier.</p>",
        _totals(report),
        _list("bad", "Broken rules: these waveguides get no fabrication files", report.violations),
        _list("bad", "Without a route", [f"{o.name}: {o.reason}" for o in report.unrouted]),
        _list("warning", "Warnings", report.warnings),
        f"<h2>Harness</h2>{viewer(bodies, walls, title)}" if bodies else "",
        "<h2>Signal over the band</h2>",
        '<p class="note">Simulated for the nominal shape. Flange misalignment and tolerances are '
        "left out, and add reflections. Red dashes are limits, and black ones mark the working "
        "frequency.</p>",
        *_plots(report),
        *_groups(report),
        "<h2>Waveguides</h2>",
        _waveguides(report),
        "<h2>Parts</h2>",
        '<p class="note">S is a straight in mm; H, E and T are bends and twists in degrees. '
        "A bracket's length is its height.</p>",
        _parts(report),
        *_assembly(report),
        _UNFOLD,
        viewer_scripts(bodies, walls, model) if bodies else "",
    ]
    head = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head><body>"
    )
    text = "\n".join([head, *filter(None, body), "</body></html>\n"])
    return text.encode(errors="replace").decode()  # a title from a file name may not be Unicode


def _totals(report: Report) -> str:
    entries, brackets = report.entries, report.hardware.brackets
    mass = sum(entry.mass for entry in entries)
    mass += sum(bracket_mass(bracket, report.problem.loss.material) for bracket in brackets)
    valid = sum(entry.valid for entry in entries)
    totals = {
        "valid waveguides": f"{valid} of {len(entries) + len(report.unrouted)}",
        "length": f"{sum(entry.route.true_length for entry in entries) / 1000:.2f} m",
        "parts": str(sum(len(entry.parts) for entry in entries)),
        "brackets": str(len(brackets)),
        "covered units": f"{report.assembly.covered} of {len(report.assembly.removals)}",
        "mass": f"{mass / 1000:.3f} kg",
        "highest loss": f"{max((entry.loss.total for entry in entries), default=0):.3f} dB",
    }
    if entries:
        totals["least return loss"] = f"{min(e.signal.return_loss for e in entries):.1f} dB"
    cards = "".join(f"<div><b>{value}</b>{name}</div>" for name, value in totals.items())
    return f'<div class="totals">{cards}</div>'


def _list(kind: str, heading: str, lines: Sequence[object]) -> str:
    if not lines:
        return ""
    items = "".join(f"<li>{escape(str(line))}</li>" for line in lines)
    return (
        f'<details class="{kind}"{" open" * (len(lines) < _FOLDED_FROM)}>'
        f"<summary>{heading} ({len(lines)})</summary><ul>{items}</ul></details>"
    )


def _plots(report: Report) -> Iterator[str]:
    by_gauge: dict[Gauge, list[Trace]] = {}
    for number, e in enumerate(report.entries):
        trace = Trace(number, e.connection, e.route, e.fitting)
        by_gauge.setdefault(e.connection.gauge, []).append(trace)
    for gauge, traces in by_gauge.items():
        yield f"<h3>{escape(gauge.name)}, cut-off {gauge.cut_off:.3f} GHz</h3>"
        yield from map(svg_plot, signal_plots(traces, report.problem.loss))


def _groups(report: Report) -> Iterator[str]:
    if not report.groups:
        return
    kelvin = f"{report.problem.loss.temperature_difference:g} K"
    yield (
        '<h2>Groups</h2><p class="note">The spread is the most by which two members differ in '
        "phase, apart from set offsets. The drifts are what may be added to it if one member is "
        f"{kelvin} warmer than the rest, and if all become {kelvin} warmer.</p>"
    )
    rows = []
    for name, kind, members, low, high, *rest in groups_table(report)[1]:
        length, spread, tolerance, turned, _, one, common = rest
        band = f"{low:.4g}" if low == high else f"{low:.4g}–{high:.4g}"
        figures = f"{length:.3f}", f"{spread:.2f}", tolerance or "", f"{one:.2f}", f"{common:.2f}"
        cells = _cells("td", (name, kind)) + _cells("td", (members, turned), "long")
        rows.append(f"<tr>{cells}{_cells('td', (band, *figures), 'number')}</tr>")
    header = (
        *("GHz", "Lengths differ, mm", "Spread, °", "Allowed, °"),
        *("Drift, one warmer, °", "Drift, all warmer, °"),
    )
    words = _cells("th", ("Group", "Matched in", "Members", "Turned over"))
    yield _table(words + _cells("th", header, "number"), rows)
    numbers = {entry.name: number for number, entry in enumerate(report.entries)}
    for group in report.groups:
        if plot := group_plot(group, numbers):
            yield svg_plot(plot)


def _waveguides(report: Report) -> str:
    header = (
        *("Length, mm", "Bends", "Parts", "Brackets", "Mass, g", "GHz", "Wall loss, dB"),
        *("Total loss, dB", "Budget, dB", "Electrical length, °"),
        *("Return loss, dB", "Phase, °", "Delay, ns"),
    )
    rows = []
    for number, e in enumerate(report.entries):
        budget = e.connection.loss_budget
        figures = (
            *(f"{e.route.true_length:.1f}", e.route.turns, e.part_count),
            *(len(report.hardware.brackets_of(e.name)), f"{e.mass:.1f}", f"{e.loss.frequency:.4g}"),
            *(f"{e.loss.wall:.4f}", f"{e.loss.total:.4f}", "" if budget is None else f"{budget:g}"),
            *(f"{e.loss.electrical_length:.1f}", f"{e.signal.return_loss:.1f}"),
            *(f"{e.signal.phase:.1f}", "{:.3f}–{:.3f}".format(*e.signal.delay)),
        )
        name = f'<i style="background:{colour(number)}"></i>{escape(e.name)}'
        rows.append(
            f'<tr id="w{number}"><td class="long">{name}{" <b>(invalid)</b>" * (not e.valid)}</td>'
            f"{_cells('td', [e.connection.gauge.name])}{_cells('td', figures, 'number')}</tr>"
        )
    return _table(_cells("th", ("Name", "Gauge")) + _cells("th", header, "number"), rows)


def _parts(report: Report) -> str:
    rows, table = [], parts_table(report)[1]
    has_orders = any(row[-1] for row in table)
    for item, kind, quantity, gauge, flange, length, mass, *words, order in table:
        called = gauge if kind == "waveguide" else f"{gauge or ''} {kind}".strip()
        cells = _cells("td", (item, called, flange or "", *[order or ""] * has_orders))
        cells += _cells("td", (quantity, f"{length:.1f}", f"{mass:.1f}"), "number")
        rows.append(f"<tr>{cells}{_cells('td', words, 'long')}</tr>")
    header = _cells("th", ("Item", "Kind", "Flange", *["Order number"] * has_orders))
    header += _cells("th", ("Quantity", "Length, mm", "Mass, g"), "number")
    return _table(header + _cells("th", ("Shape", "Used in")), rows)


def _assembly(report: Report) -> Iterator[str]:
    steps, removals = report.assembly.steps, report.assembly.removals
    if any(step.drivers for step in steps):
        blocked = sum(bool(step.blocked_by) for step in steps)
        note = "In this order a driver reaches every screw."
        if blocked:
            note = f"Waveguides with a screw that is out of reach in this order: {blocked}."
        yield f'<h2>Order of assembly</h2><p class="note">{note}</p>'
        header = ("Step", "Waveguide", "Screws", "Fit it before", "Blocked by")
        yield _folded("Steps", header, assembly_table(report))
    if removals:
        yield '<h2>Replacing a unit</h2><p class="note">These waveguides must come off.</p>'
        titles = ("Unit", "Count", "Its own", "Over it", "Blocking screws", "Order of removal")
        yield _folded("Units", titles, units_table(report))
    if walls := wall_tables(report):
        yield (
            '<h2>Drilling</h2><p class="note">The middle of each bracket&#x27;s foot, from the '
            "first corner of the wall&#x27;s outline. x runs along its first edge.</p>"
        )
        for wall, table in walls.items():
            yield _folded(wall, ("Item", "x, mm", "y, mm", "Angle, °", "Holds"), table)


def _folded(heading: str, header: Sequence[str], table: Table) -> str:
    rows = [f"<tr>{_cells('td', row)}</tr>" for row in table[1]]
    return (
        f'<details class="table"{" open" * (len(rows) < _FOLDED_FROM)}><summary>{escape(heading)} '
        f"({len(rows)})</summary>{_table(_cells('th', header), rows)}</details>"
    )


def _cells(tag: str, values: Iterable[object], kind: str = "") -> str:
    opening = f'<{tag} class="{kind}">' if kind else f"<{tag}>"
    return "".join(f"{opening}{escape(str(value))}</{tag}>" for value in values)


def _table(header: str, rows: list[str]) -> str:
    return "\n".join([f"<table><thead><tr>{header}</tr></thead><tbody>", *rows, "</tbody></table>"])
