"""The compartment under which a finding is listed."""

from hullwatch.alerts.finding import Finding, Rule


def compartment_of(finding: Finding) -> str:
    """Return its location or, for a defect, the compartment with which `Defect.location` starts."""
    is_defect = finding.rule is Rule.DEFECT
    return finding.location.rpartition(", defect ")[0] if is_defect else finding.location
