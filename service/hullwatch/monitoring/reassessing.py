"""One reassessment: load the history, assess it, and store the result, alerts and messages."""

from hullwatch import __version__
from hullwatch.assessment.assess import assess, outlook_of
from hullwatch.assessment.life_cycle import reconcile
from hullwatch.condition.outlook import Outlook
from hullwatch.config import digest
from hullwatch.monitoring.announcing import announce_changes, register_targets
from hullwatch.monitoring.copies import find_copies
from hullwatch.monitoring.histories import load_history
from hullwatch.monitoring.service import Service
from hullwatch.store import alerts, assessments, jobs, priors, ships
from hullwatch.store.assessments import AssessmentEntry, Inputs
from hullwatch.store.wastage import pack_wastage


def load_outlook(service: Service, imo: str) -> tuple[Outlook, Inputs]:
    """Fit the ship as her records stand now. Nothing is stored."""
    with service.database.read() as connection:
        revision, history = load_history(connection, imo)
        prior = priors.prior_for_ship(connection, imo)
        survey_ids = tuple(survey.id for survey in history.surveys if survey.id)
        copies = find_copies(service, connection, imo, survey_ids, history.aliases)
    inputs = Inputs(
        ship_revision=revision,
        surveys=survey_ids,
        repairs=tuple(repair.id for repair in history.repairs if repair.id),
        prior_version=prior.version if prior else None,
        settings=service.config.assessment_settings,
        version=__version__,
        merges=tuple(merge.id for merge in history.merges if merge.id),
        copies=tuple(sorted({copy.other_survey for copy in copies})),
    )
    return outlook_of(history, service.today(), service.config, prior, copies), inputs


def reassess(service: Service, claim: jobs.Claim) -> bool:
    """False if a newer result was stored meanwhile, and this one dropped."""
    outlook, inputs = load_outlook(service, claim.imo)
    assessment = assess(outlook, service.config)
    wastage = pack_wastage(assessment.wastage)
    # Changing any of these withdraws the old basis, which lets a forecast alert resolve.
    basis = [inputs.ship_revision, inputs.prior_version, inputs.settings, inputs.version]
    unplaced = [f"basis {digest([*basis, *inputs.merges])}", *(f"copy {n}" for n in inputs.copies)]
    facts = assessment.evidence | dict.fromkeys(unplaced, frozenset[str]())
    register_targets(service)
    with service.database.write() as connection:
        ships.lock_ship(connection, claim.imo)
        if not jobs.complete(connection, claim):
            return False
        now = service.now()
        entry = AssessmentEntry(now, digest(inputs.settings), assessment.summary)
        assessments.save_assessment(
            connection, claim.imo, inputs, entry, assessment.detail, wastage
        )
        unresolved = alerts.unresolved_alerts(connection, claim.imo)
        for transition in reconcile(unresolved, assessment.findings, facts):
            alerts.apply_transition(connection, claim.imo, transition, frozenset(facts), now)
        announce_changes(service, connection, claim.imo)
    return True
