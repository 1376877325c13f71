"""Every route, as every role, as the administrator of another institution and as a visitor.

The routes are found in the URL configuration, so a new page is walked without being named here.
"""

from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

import pytest
from django.apps import apps
from django.contrib.auth.backends import ModelBackend
from django.template import Template
from django.test import Client
from django.utils import timezone

from authority.operations.relate_records import add_relation
from cataloguing.models import Comment, Unit
from cataloguing.models.accessions import Accession
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_accession_files import add_accession_files
from cataloguing.operations.edit_accessions import save_accession
from cataloguing.operations.record_disposals import record_disposal
from core.accounts import rights
from core.accounts.rights import SYSTEM
from core.history.trash import trash_for
from core.models import ChangeSet, Institution, Job, Role, Term, User
from core.operations.site import change_site
from exports.formats.documents.reading import read_pasted
from exports.operations.work_on_lists import begin_list
from konvolut.backup.rotation import make_backup
from tests.conservation import box_with, note_on
from tests.jobs import run_pending
from tests.konvolut.routes import all_routes, filled_in, rolled_back
from tests.makers import add_teamwork, described, link, make_record, make_unit
from tests.portraits import portray
from tests.scans import attach, stored
from tests.stacks import make_box, make_place

INTERNAL, CONFIDENTIAL = "Interna", "Schenkergeheimnis"
"""The first marks internal descriptions, the second accessions and contacts."""

FRAME = ("core/_header.html", "cataloguing/editor/_every_page.html")
ACCESSIONS = ("Accession", "Contact", "AccessionFile", "Disposal")
DESCRIPTIONS = ("Unit", "Attachment", "WorkState", "Box", "StoragePlace", "ConservationNote")
RECORDS = ("Record", "Relation", "Portrait")
SETTINGS = ("Institution", "Membership", "Site", "Term")
UNTOUCHED_BY = {
    "visitor": (*DESCRIPTIONS, *ACCESSIONS, *RECORDS, *SETTINGS, "Delivery", "Job", "ChangeSet"),
    Role.READER: (*DESCRIPTIONS, *ACCESSIONS, *RECORDS, *SETTINGS, "ChangeSet"),
    Role.TRAINEE: (*ACCESSIONS, *SETTINGS),
    Role.AUTHORITY_EDITOR: (*ACCESSIONS, "Membership", "Site"),
    Role.ARCHIVIST: ("Membership", "Site", "Term"),
    Role.ADMINISTRATOR: ("Site",),
    "outsider": (*DESCRIPTIONS, *ACCESSIONS, "Institution", "Membership", "Site", "Delivery", "Portrait"),
}
WATCHED = {name for names in UNTOUCHED_BY.values() for name in names}
HIDDEN_FROM = {
    "visitor": (INTERNAL, CONFIDENTIAL),
    "outsider": (INTERNAL, CONFIDENTIAL),
    **dict.fromkeys((Role.READER, Role.TRAINEE, Role.AUTHORITY_EDITOR), (CONFIDENTIAL,)),
}


class Visit(NamedTuple):
    address: str
    typed: dict
    takes_get: bool = True
    takes_post: bool = True

    def by(self, client, query):
        """A method that the view refuses to the operator is refused to all."""
        sent = [(client.get, query)] * self.takes_get + [(client.post, self.typed)] * self.takes_post
        responses = [send(self.address, data) for send, data in sent]
        for response in responses:
            response.body = response.getvalue().decode(errors="replace")  # a stream can be read only once
        return responses


class World:
    """One of each thing, at one institution."""

    def __init__(self, institution, collection):
        self.institution = institution
        self.operator = Client()
        self.operator.force_login(User.objects.create_superuser("operator"))
        record, other = make_record("Muster, Erna"), make_record("Muster, Max")
        add_relation(record, "spouse", other, by=SYSTEM)
        hidden = add_collection(institution, described(f"{INTERNAL} Bestand", shelfmark="NL 2"), by=SYSTEM)
        folder, target = (make_unit(hidden, f"{INTERNAL} {n}", "file", audience="internal") for n in (1, 2))
        letter = make_unit(folder, f"{INTERNAL} Brief", actors=[link(record, "Verfasser")])
        public = make_unit(collection, "Offener Brief", actors=[link(record, "Verfasser")])
        delete_units([make_unit(folder, f"{INTERNAL} Entwurf")], by=SYSTEM)
        last_change = ChangeSet.objects.first()
        values = {"content": f"{CONFIDENTIAL} Kiste", "terms": CONFIDENTIAL, "branch_pks": [folder.pk]}
        values |= {"use_conditions": f"{INTERNAL} Auflage", "term_end": timezone.localdate()}
        accession = save_accession(Accession(institution=institution), values, by=SYSTEM, new_contact=CONFIDENTIAL)
        (contract,) = add_accession_files(accession, [stored(CONFIDENTIAL.encode(), CONFIDENTIAL)], by=SYSTEM)
        returned = {"kind": "return", "is_whole": False, "what": CONFIDENTIAL, "recipient": CONFIDENTIAL}
        disposal = record_disposal(accession, by=SYSTEM, date=timezone.localdate(), **returned)
        portrait = portray(record, institution, name=INTERNAL, credit=INTERNAL)
        attach(hidden, name=f"{INTERNAL}.jpg")
        add_teamwork(f"{INTERNAL} Frage", [hidden, public], [record])
        box = make_box(collection, 1, make_place(institution, f"{INTERNAL} Regal"))
        note = note_on(box_with(folder, "1"), f"{INTERNAL} Schaden")
        old_list = begin_list(read_pasted(f"1 {INTERNAL} Akte"), INTERNAL, hidden, {}, by=SYSTEM)
        change_site(by=SYSTEM, logo=b"GIF89a")
        self.operator.post(f"/lieferungen/bestand/{collection.pk}/kalliope/")
        self.operator.post(f"/lieferungen/bestand/{hidden.pk}/full/")
        run_pending()
        assert {job.state for job in Job.objects.all()} == {"done"}

        things = [
            institution,
            hidden,
            folder,
            record,
            last_change,
            trash_for(SYSTEM).get(),
            accession,
            accession.contact,
        ]
        things += [Term.objects.filter(vocabulary="roles").first(), Job.objects.first(), User.objects.first()]
        things += [apps.get_model(name).objects.first() for name in ("exports.Delivery", "authority.Relation")]
        things += [contract, disposal, portrait, box, box.place, note, note.box, old_list]
        things.append(Comment.objects.first())
        self.numbers = list(dict.fromkeys(thing.pk for thing in things if thing))
        self.words = {
            "any": [letter.identifier, public.identifier, collection.identifier, record.identifier],
            "name": ["roles", make_backup("manual").name],
            "kind": ["unit", "person"],
            "target": ["kalliope", "tectonics", "beacon"],
        }
        self.query = {
            "units": letter.pk,
            "target": target.pk,
            "alle": 1,
            "q": INTERNAL[:-1] + "*",
            "record": [record.pk, other.pk],
        }

    def visit_of(self, route):
        """The first address at which the operator finds something, the form that it shows, and the methods it takes."""
        for address in route.addresses(self.numbers, self.words):
            with rolled_back():
                page = self.operator.get(address, self.query)
                answer = self.operator.post(address, self.query) if page.status_code == 405 else page
                if answer.status_code != 404:
                    typed = self.query | filled_in(page)
                    is_read_only = answer is page and self.operator.post(address, typed).status_code == 405
                    return Visit(address, typed, page.status_code != 405, not is_read_only)
        return None

    def rows(self):
        """What belongs to another institution is left out."""
        found = {}
        for model in (model for model in apps.get_models() if model.__name__ in WATCHED):
            rows = model._base_manager.order_by("pk")
            if model is Institution:
                rows = rows.filter(pk=self.institution.pk)
            elif model is not Job and model is not ChangeSet and hasattr(model, "institution"):
                rows = rows.filter(institution=self.institution)
            found[model.__name__] = list(rows.values_list())
        return found


@pytest.fixture
def world(institution, collection, settings, tmp_path, monkeypatch):
    settings.KONVOLUT_HOME = tmp_path
    # None of these bears on rights, and each would cost time in every one of the many requests.
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.signed_cookies"
    settings.MIDDLEWARE = [name for name in settings.MIDDLEWARE if not name.startswith("whitenoise")]
    drawn = {}

    def render(template, context):
        """Spares the test client's copy of each context. The frame is the same on every page that one user sees."""
        if template.name not in FRAME:
            return template.nodelist.render(context)
        if (key := (template.name, str(context.get("user")))) not in drawn:
            drawn[key] = template.nodelist.render(context)
        return drawn[key]

    monkeypatch.setattr(Template, "_render", render)
    return World(institution, collection)


def client_of(who, make_user, elsewhere):
    client = Client(raise_request_exception=False)
    if who != "visitor":
        client.force_login(make_user(Role.ADMINISTRATOR, who, elsewhere) if who == "outsider" else make_user(who))
    return client


def faults_in(who, route, response):
    text = response.body
    if response.status_code >= 500:
        yield f"status {response.status_code}"
    yield from (f"shows “{word}”" for word in HIDDEN_FROM.get(who, ()) if word in text)
    if who == "visitor" and not route.is_public and not response.get("Location", "").startswith("/anmelden/"):
        yield "does not ask for a login"
    is_kept_out = who not in ("visitor", "outsider", Role.ADMINISTRATOR) and route.pattern.startswith("verwaltung/")
    if is_kept_out and response.status_code not in (403, 404, 405):
        yield "opens the administration"


def audiences():
    return dict(Unit.stored.values_list("pk", "audience"))


@dataclass
class Outcome:
    responses: list
    rights_asked: set
    changed: list = field(default_factory=list)
    withdraws: bool = False


class Walk:
    """Roles differ only in their rights. Two that agree on each right that a visit asks about share its outcome."""

    def __init__(self, world, clients, monkeypatch):
        self.world, self.clients, self.asked = world, clients, set()
        self.before, self.published = world.rows(), audiences()
        self.granted = dict(rights._RIGHTS)
        monkeypatch.setattr(rights, "_RIGHTS", {role: Noting(held, self.asked) for role, held in self.granted.items()})

    def outcomes(self, visit):
        found = {}
        for who in self.clients:
            alike = (outcome for other, outcome in found.items() if self.agree(who, other, outcome.rights_asked))
            found[who] = next(alike, None) or self.outcome(who, visit)
        return found

    def agree(self, one, other, asked):
        return {one, other} <= self.granted.keys() and not asked & (self.granted[one] ^ self.granted[other])

    def outcome(self, who, visit):
        self.asked.clear()
        with rolled_back() as writes:
            outcome = Outcome(visit.by(self.clients[who], self.world.query), set(self.asked))
            if writes:
                outcome.changed = [name for name, rows in self.world.rows().items() if rows != self.before[name]]
                outcome.withdraws = not self.published.items() <= audiences().items()
        return outcome


@dataclass
class Noting:
    held: set
    asked: set

    def __contains__(self, right):
        self.asked.add(right)
        return right in self.held


def test_no_route_fails_leaks_or_changes_what_the_role_may_not(world, make_user, monkeypatch):
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderes Archiv")
    clients = {who: client_of(who, make_user, elsewhere) for who in UNTOUCHED_BY}
    accounts = {user.pk: user for user in User.objects.prefetch_related("memberships")}
    monkeypatch.setattr(ModelBackend, "get_user", lambda _backend, pk: copy(accounts[pk]))  # spares two queries
    routes = {route.pattern: route for route in all_routes() if route.pattern != "abmelden/"}.values()
    walk, faults = Walk(world, clients, monkeypatch), []
    unreached = writing = showing = 0
    for route in routes:
        if (visit := world.visit_of(route)) is None:
            visit = Visit(next(route.addresses(world.numbers, world.words)), world.query)
            unreached += 1
        outcomes = walk.outcomes(visit)
        for who, outcome in outcomes.items():
            found = [fault for response in outcome.responses for fault in faults_in(who, route, response)]
            found += [f"changes {name}" for name in outcome.changed if name in UNTOUCHED_BY[who]]
            if who in (Role.TRAINEE, Role.AUTHORITY_EDITOR) and outcome.withdraws:
                found.append("deletes, publishes or withdraws")
            faults += [f"{who} at {visit.address}: {fault}" for fault in found]
        writing += "ChangeSet" in outcomes[Role.ADMINISTRATOR].changed
        showing += any(faults_in("outsider", route, outcomes[Role.ADMINISTRATOR].responses[0]))
    assert not faults, "\n".join(faults)
    # The walk proves something only while it reaches nearly all routes, and can show and change things.
    assert unreached < len(routes) / 8
    assert writing >= 10
    assert showing >= 10
