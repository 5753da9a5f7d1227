"""A ship's stern panels, fenders and machinery parts, a few lines each."""

from hullwatch.equipment.results import (
    BerthResult,
    EquipmentResults,
    MachineryResult,
    SternPanelResult,
)
from hullwatch_cli.render.figures import due_text
from hullwatch_cli.render.terminal import band_text, say


def print_equipment(results: EquipmentResults) -> None:
    """Prints nothing for a ship without equipment. The notes come with the assessment's own."""
    items = [
        *(_stern_panel(panel) for panel in results.stern_panels),
        *(_berth(berth) for berth in results.berths),
        *(_part(part) for part in results.parts),
    ]
    if items:
        say()
        say("Equipment", "bold")
    for title, text in items:
        say(title, indent=2)
        say(text, indent=4)


def _stern_panel(panel: SternPanelResult) -> tuple[str, str]:
    gauged = "Not gauged"
    if panel.gauged_mm is not None:
        gauged = f"Gauged {panel.gauged_mm:.2f} mm on {panel.gauged_on}"
    if panel.is_gauged_below or panel.thickness_mm.p50 < panel.required_mm:
        outlook = "under it now"
    elif panel.below_on:
        outlook = f"forecast under it in {panel.below_on.year}"
    else:
        outlook = "above it throughout the forecast"
    return (
        f"Stern panel {panel.member}: needs {panel.required_mm:.2f} mm, {outlook}",
        f"{gauged}; today {band_text(panel.thickness_mm)} mm. Frequency over blade rate: "
        f"{panel.dry_ratio:.1f} dry, {panel.wet_ratio:.1f} wet.",
    )


def _berth(berth: BerthResult) -> tuple[str, str]:
    text = (
        f"{berth.rated_energy_knm:g} kNm, {berth.age_years:.1f} years old. Yearly probability of "
        f"overload {berth.fender_annual_pf:.1e}"
    )
    if berth.hull_annual_pf is not None:
        text += f", of hull damage {berth.hull_annual_pf:.1e}"
    if berth.best:
        text += (
            f". Least cost: {berth.best.rated_energy_knm:g} kNm, replaced every "
            f"{berth.best.replace_every_years} years"
        )
    return f"Fenders at {berth.id}: {due_text(berth.due)}", f"{text}."


def _part(part: MachineryResult) -> tuple[str, str]:
    reliability = part.reliability_at_overhaul
    at_overhaul = "unknown" if reliability is None else f"{reliability:.3f}"
    if part.hours_at_target is not None and part.running_hours >= part.hours_at_target:
        outlook = "under its target now"
    elif part.due:
        outlook = f"under its target from {part.due}"
    else:
        outlook = (
            "too few records to tell" if reliability is None else "on target until the overhaul"
        )
    pattern = f"{part.weibull.pattern.label} failure" if part.weibull else "no Weibull fit"
    return (
        f"{part.id}: {outlook}",
        f"About {part.running_hours:,.0f} h run. Reliability {at_overhaul} at the overhaul "
        f"({due_text(part.next_overhaul)}), target {part.reliability_target:g}; {pattern} "
        f"({part.exchanged} of {part.records} exchanged).",
    )
